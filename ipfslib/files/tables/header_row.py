"""Finding the header row of a grid, and with it the table."""

import re
from itertools import islice, pairwise

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import Cell, filled, text_of
from ipfslib.files.cells.dates import is_date
from ipfslib.files.cells.headers import key, match_role, split_unit, unit_named
from ipfslib.files.cells.vocabulary import ORDER_ROLES
from ipfslib.files.limits import MOST_CELLS, MOST_COLUMNS, MOST_MACHINES
from ipfslib.files.tables.table import Column, Grid, Rows, Table

_ROWS_SEARCHED = 100
_CELLS_SEARCHED = 300  # of each row

# A row scores a point as a header for each of its cells, and these on top.
_POINTS_PER_ROLE = 3
_POINTS_FOR_VALUES_BELOW = 3  # a title may use a header's words, but no times follow it


def find_table(grid: Grid) -> Table:
    if not grid.rows:
        raise ValueError(f"{grid.place} is empty. It needs a header row, then a row per job.")
    header_row = _find_header_row(grid)
    if header_row is None:
        raise ValueError(
            f"{grid.place}: no header row was found. The table needs a row that names its "
            'columns, such as "job, release, due, Cutting, Welding", and then a row per job.'
        )
    return table_below(grid, header_row)


def table_below(grid: Grid, header_row: int) -> Table:
    rows = _of_equal_width(grid)
    headers, last_header_row = _headers(rows, header_row)
    body = {
        number: row
        for number, row in rows.items()
        if number > last_header_row and row != rows[header_row]  # printouts repeat the header
    }
    table = Table(
        grid,
        columns=[Column.headed(index, text) for index, text in enumerate(headers)],
        rows=body,
        titles={number: row for number, row in rows.items() if number < header_row},
        header_row=header_row,
    )
    table.require_rows()
    return table


def table_without_header(grid: Grid, first_row: int) -> Table:
    rows = _of_equal_width(grid)
    return Table(
        grid,
        columns=[Column.headed(index, "") for index in range(len(rows[first_row]))],
        rows={number: row for number, row in rows.items() if number >= first_row},
        titles={number: row for number, row in rows.items() if number < first_row},
        header_row=None,
    )


def has_header(grid: Grid) -> bool:
    """Whether the row that is most like a header is one, and no mere title or footnote."""
    header_row = _find_header_row(grid) if grid.rows else None
    if header_row is None:
        return False
    header = filled(grid.rows[header_row])
    below = [filled(row) for number, row in grid.rows.items() if number > header_row]
    if grid.is_from_pandas or not below:
        return grid.is_from_pandas
    # Spaces split a title too, but seldom into as many words as there are columns.
    is_split_title = grid.delimiter == " " and all(
        len(row) not in (1, len(header), len(header) + 1) and all(map(_is_value, row))
        for row in below
    )
    is_title = len(header) == 1 and len(below[0]) > 2
    return not (is_title or is_split_title)


def _find_header_row(grid: Grid) -> int | None:
    top = dict(islice(grid.rows.items(), _ROWS_SEARCHED))
    scores = {number: _header_score(row) for number, row in top.items()}
    for number, below in pairwise(top):
        if scores[number] > 1 and any(map(_is_value, top[below][:_CELLS_SEARCHED])):
            scores[number] += _POINTS_FOR_VALUES_BELOW
    best = max(scores, key=lambda number: scores[number])
    # Row 0 holds pandas' own labels. Gaps in them suggest that it took a title for the header.
    if grid.is_from_pandas and 0 in top and (not scores[best] or "" not in top[0][1:]):
        return 0
    return best if scores[best] else None


def _header_score(row: list[Cell]) -> int:
    cells = filled(row)[:_CELLS_SEARCHED]
    values = [text_of(cell) for cell in cells if _is_value(cell)]
    texts = [cell[:100] for cell in cells if _is_text(cell)]
    if values:  # only numbered machines, as in "Job, 10, 20, 30", put values in a header
        starts_with_job = bool(texts) and texts[0] == cells[0] and match_role(texts[0], "job")
        if not (starts_with_job and _are_rising_integers(values)):
            return 0
    roles = sum(any(match_role(text, role) for text in texts[:30]) for role in ORDER_ROLES)
    if len(cells) == 1:  # more likely a title
        return roles
    return _POINTS_PER_ROLE * roles + len(cells)


def _are_rising_integers(texts: list[str]) -> bool:
    return all(map(str.isdecimal, texts)) and all(int(a) < int(b) for a, b in pairwise(texts))


def _is_value(cell: Cell) -> bool:
    return bool(amount_of(cell)) or is_date(cell)


def _is_text(cell: Cell) -> bool:
    return isinstance(cell, str) and not _is_value(cell)


def _of_equal_width(grid: Grid) -> Rows:
    width = max(map(len, grid.rows.values()))
    if width > MOST_COLUMNS:  # perhaps only for blank cells at the ends of the rows
        width = max(
            count for row in grid.rows.values() for count, cell in enumerate(row, 1) if cell != ""
        )
    if width > MOST_COLUMNS or width * len(grid.rows) > MOST_CELLS:
        raise ValueError(
            f"{grid.place} has {width:,} columns and {len(grid.rows):,} rows; the limits are "
            f"{MOST_MACHINES} machines, {MOST_COLUMNS:,} columns and {MOST_CELLS:,} cells."
        )
    return {number: row[:width] + [""] * (width - len(row)) for number, row in grid.rows.items()}


def _headers(rows: Rows, header_row: int) -> tuple[list[str], int]:
    """The columns' headers, which may take two rows, and the number of their last row."""
    above, below = rows.get(header_row - 1), rows.get(header_row + 1)
    headers, last_row = [text_of(cell) for cell in rows[header_row]], header_row
    if below and _are_one_header(headers, below):
        headers, last_row = _joined(headers, [text_of(cell) for cell in below]), header_row + 1
    elif above and _are_one_header(above, rows[header_row]):
        headers = _joined(above, headers)
    headers[0] = re.sub(r"^# *(?=\w)", "", headers[0])  # a header that is written as a comment
    return headers, last_row


def _are_one_header(upper: list[Cell], lower: list[Cell]) -> bool:
    """Whether two rows hold names above units, or a group's name above its members."""
    below = filled(lower)
    if not all(map(_is_text, filled(upper))):
        return False
    with_nothing_below = [high for high, low in zip(upper, lower) if high and low == ""]
    is_group = len(below) > 1 and any(match_role(text, "job") for text in with_nothing_below)
    if not all(map(_is_text, below)):  # "Machine" may span the members 1, 2 and 3
        spans = any(high == "" and low != "" for high, low in zip(upper, lower))
        return is_group and spans and _are_rising_integers([text_of(cell) for cell in below])
    units_or_dashes = sum(1 for cell in below if unit_named(cell) or not key(cell))
    return is_group or units_or_dashes == len(below) or units_or_dashes > max(len(below) / 2, 1)


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """One header for each column of two rows."""
    lower_holds_units = sum(1 for low in lower if unit_named(low)) > len(filled(lower)) / 2
    headers = []
    group_unit = None  # a merged cell such as "Time (h)" also covers the blanks to its right
    for high, low in zip(upper, lower):
        if high:
            group_unit = split_unit(high)[1]
        if high and (unit := _unit_below(low)):
            headers.append(high if unit == group_unit else f"{high} ({unit})")
        elif not key(low) or (high and lower_holds_units):
            headers.append(high)
        elif group_unit and not split_unit(low)[1]:
            headers.append(f"{low} ({group_unit})")
        else:
            headers.append(low)
    return headers


def _unit_below(text: str) -> str | None:
    """The unit in a cell below a name. A lone capital, such as D, is a machine instead."""
    is_lone_capital = len(text.strip("()[]")) == 1 and not text.islower()
    return None if is_lone_capital else unit_named(text)
