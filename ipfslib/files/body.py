"""Which rows of a table are jobs, and which are totals, headings or footnotes."""

import re

from ..problem.words import listed
from .amounts import amount_of
from .grid import Cell, filled, quoted, text_of
from .request import Request
from .table import Column, Table
from .vocabulary import TOTALS, key, words


def keep_jobs(
    table: Table, job: Column | None, times: list[Column], dates: list[Column], request: Request
) -> None:
    """Take the other rows out of the table, and say which they were."""

    def name_in(row: list[Cell]) -> str:
        return text_of(row[job.index]) if job else ""

    def has(row: list[Cell], columns: list[Column]) -> bool:
        return any(row[column.index] != "" for column in columns)

    timed = {n for n, row in table.rows.items() if any(amount_of(row[c.index]) for c in times)}
    shapes = {_shape(name_in(table.rows[number])) for number in timed}
    last = max(timed, default=0)
    skipped = {number: text_of(filled(row)[0]) for number, row in table.titles.items()}
    for number, row in list(table.rows.items()):
        name, first = name_in(row), text_of(filled(row)[0])
        if first.startswith("#") and re.match(r"#+(\s|$)", first) and _shape(name) not in shapes:
            other = True
        elif number not in timed:
            resembles = name != "" and _shape(name) in shapes and key(name) not in TOTALS
            sparse = len(filled(row)) <= (1 if number < last else 2) or not has(row, times + dates)
            other = bool(timed) and sparse and not resembles
            if other and name and (len(filled(row)) > 1 or " " not in name):
                request.caution(f"Row {number} ({quoted(name)}) has no times, and was left out.")
        elif key(name or first) in TOTALS:
            undated = not has(row, dates)
            other = undated or number == last or _adds_up(table, number, times)
            if other and not undated and not _adds_up(table, number, times):
                request.caution(f"Row {number} ({quoted(first)}) was left out as a total.")
        elif TOTALS.intersection(words(name or " ".join(map(text_of, row)))):
            other = (bool(dates) and not has(row, dates)) or _adds_up(table, number, times)
        else:
            unlike = not name or (bool(dates) and not has(row, dates))
            other = number == last and unlike and _adds_up(table, number, times)
        if other:
            skipped[number] = first
            del table.rows[number]
    if not table.rows:
        raise table.error(table.header_row, None, "there are no jobs below the header row.")
    if skipped:
        rows = [f"{number} ({quoted(text)})" for number, text in skipped.items()]
        request.facts.append(f"Skipped rows: {listed(rows, 6)}")
    if table.grid.hidden_rows:
        request.caution("Rows that are hidden or filtered out in the workbook were read too.")


def _shape(name: str) -> str:
    return re.sub(r"\d+", "9", name) if re.search(r"\d", name) else "a" * (" " not in name)


def _adds_up(table: Table, total: int, times: list[Column]) -> bool:
    """Whether a row holds the sums of the two or more rows above it."""
    above = [row for number, row in table.rows.items() if number < total]
    sums = [sum(_rough(row[column.index]) for row in above) for column in times]
    stated = [_rough(table.rows[total][column.index]) for column in times]
    return len(above) > 1 and all(abs(a - b) <= 1e-6 * abs(a) for a, b in zip(sums, stated))


def _rough(cell: Cell) -> float:
    try:
        return float(text_of(cell).replace(",", "."))
    except ValueError:
        return float("nan")
