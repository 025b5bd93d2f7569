"""A table of times whose first row holds no words: it has numbered headers, or none."""

import math
from itertools import islice

from ipfslib.files.cells.amounts import amount_of, rough_size
from ipfslib.files.cells.cell import Cell, filled, text_of
from ipfslib.files.orders import labels
from ipfslib.files.orders.routes import hold_routes
from ipfslib.files.request import Request
from ipfslib.files.tables.header_row import table_below, table_without_header
from ipfslib.files.tables.table import Grid, Table

_CODE_TO_TIME = 10  # an order's number is at least this many times as large as any time


def table_of_numbers(grid: Grid, request: Request) -> Table | None:
    """The table that starts at the first row of numbers, or None if there is no such table."""
    widest = max((len(filled(row)) for row in grid.rows.values()), default=0)
    with_numbers = [
        number
        for number, row in grid.rows.items()
        if any(map(amount_of, row)) and len(filled(row)) >= min(widest, 2)
    ]
    if not with_numbers:
        return None
    table = table_without_header(grid, with_numbers[0])
    if len(table.rows) > 1 and _starts_with_numbered_header(table):
        corner = text_of(table.cell(with_numbers[0], table.first_column))
        if corner and not _is_heading(corner):
            request.note(
                f"Row {with_numbers[0]} was taken as the headers, since its numbers count up. "
                "If they are times, put a row of headers above them."
            )
        return table_below(grid, with_numbers[0])
    has_only_times = all(map(amount_of, filled(table.rows[with_numbers[0]])[1:]))
    return table if has_only_times else None


def with_made_up_headers(table: Table) -> Table:
    """M1, M2 and so on, for a table with a row per job and no headers."""
    columns = [column for column in table.columns if any(map(amount_of, table.cells(column)))]
    if columns and columns[0] == table.first_column and holds_names(table):
        first, *columns = columns
        table = table.with_headers({first: "Job"})
    headers = [f"M{count}" for count in range(1, len(columns) + 1)]
    if len(columns) % 2 == 0 and len(table.rows) > 2 and hold_routes(table, columns[::2]):
        pairs = range(1, len(columns) // 2 + 1)  # of a machine and a time
        headers = [f"{word}{count}" for count in pairs for word in ("Route ", "M")]
    return table.with_headers(dict(zip(columns, headers)))


def holds_names(table: Table) -> bool:
    """Whether the first column of a table without headers holds names, positions or codes."""
    column = table.first_column
    texts = table.texts(column)
    are_words = 2 * sum(1 for text in texts if amount_of(text)) < len(texts)
    if are_words or (len(texts) > 2 and labels.are_positions(texts)):
        return True
    if not all(map(str.isdecimal, texts)) or len(set(texts)) < max(len(texts), 2):
        return False
    others = [cell for row in table.rows.values() for cell in row[column.index + 1 :]]
    largest_time = max(map(rough_size, filter(amount_of, others)), default=math.inf)
    return min(map(rough_size, texts)) > max(_CODE_TO_TIME * largest_time, 999)


def lists_operations(table: Table) -> bool:
    """Whether its three columns are every job with every machine, and a time."""
    rows = [filled(row) for row in table.rows.values()]
    if any(len(row) != 3 for row in rows):
        return False
    jobs, machines = {row[0] for row in rows}, {row[1] for row in rows}
    pairs = {(row[0], row[1]) for row in rows}
    return min(len(jobs), len(machines)) > 1 and len(jobs) * len(machines) == len(rows) == len(
        pairs
    )


def _starts_with_numbered_header(table: Table) -> bool:
    first, second = islice(table.rows.values(), 2)
    corner, *names = [text_of(cell) for cell in table.cells(table.first_column)]
    numbers = _numbers_in(first)
    if _is_heading(corner):
        return True
    if corner == "":  # which may also be a time that was left out
        return labels.are_positions(numbers) or labels.are_positions(names) or holds_names(table)
    if labels.counts_up(_numbers_in(second)):
        return False  # counting is nothing special in this table
    if amount_of(corner):
        return len(numbers) > 2 and labels.are_positions(numbers)
    is_first_name = all(labels.in_a_series([corner, names[0]]))
    return len(numbers) > 1 and labels.are_positions(numbers) and not is_first_name


def _is_heading(corner: str) -> bool:
    return labels.heads_machines(corner) or labels.is_sure(corner.split("/")[0], "job")


def _numbers_in(row: list[Cell]) -> list[str]:
    return [text_of(cell) for cell in row if amount_of(cell)]
