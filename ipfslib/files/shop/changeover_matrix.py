"""Changeovers as matrices, from the family of a row to that of a column."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ipfslib.files.cells.cell import Cell, filled, quoted, text_of
from ipfslib.files.cells.headers import words
from ipfslib.files.shop import vocabulary as known
from ipfslib.files.shop.changeover_sheet import ChangeoverSheet, Machines, Rule, times_in, unit_in
from ipfslib.files.shop.labels import Labels
from ipfslib.files.shop.vocabulary import name_key

_NO_CHANGE = ("", "-", "–", "—", "x", "X")  # on the diagonal
_COLUMNS_SEARCHED = 10


class _Matrix(NamedTuple):
    titles: list[Cell]  # the text above it, and in its corner
    header_row: int
    side: int  # the index of the column of families
    rows: list[int]


def side_of_matrix(sheet: ChangeoverSheet, number: int) -> int | None:
    """If a row heads a matrix, the column in which its families recur down the side."""
    header = [text_of(cell) for cell in sheet.rows[number]]
    below = list(islice((row for other, row in sheet.rows.items() if other > number), 2))
    for side, first in enumerate(header[1:_COLUMNS_SEARCHED]):
        is_corner = known.FROM.intersection(words(first)[:1]) and first not in sheet.families
        if first and not is_corner:
            families = Labels(filled(header[side + 1 :]))
            if any(families.find(row[side]) for row in below):
                return side
    return None


def matrix_rules(sheet: ChangeoverSheet) -> Iterator[Rule]:
    matrices: list[_Matrix] = []
    titles: list[Cell] = []
    defaults = []
    numbers = list(sheet.rows)
    while numbers:
        number = numbers.pop(0)
        if sheet.default(number):
            defaults.append(number)
        elif (side := side_of_matrix(sheet, number)) is not None:
            titles += filled(sheet.rows[number][: side + 1])
            matrices.append(_Matrix(titles, number, side, _take_rows(sheet, number, side, numbers)))
            titles = []
        else:
            sheet.require_no_times(number)
            titles += filled(sheet.rows[number])

    unit = unit_in(titles)  # of a footnote
    for matrix in matrices:
        unit = unit_in(matrix.titles) or unit
        yield from _rules(sheet, matrix, unit, is_alone=len(matrices) == 1)
    yield from filter(None, (sheet.default(number, unit) for number in defaults))


def _take_rows(sheet: ChangeoverSheet, header_row: int, side: int, numbers: list[int]) -> list[int]:
    """Take the rows of a matrix from the front of `numbers`."""
    along = filled(sheet.rows[header_row][side + 1 :])
    families = Labels(map(text_of, along))
    rows = []
    while numbers and families.find(sheet.rows[numbers[0]][side]):
        rows.append(numbers.pop(0))
    if not numbers:
        return rows
    number, row = numbers[0], sheet.rows[numbers[0]]
    is_header = all(map(families.find, filled(row[side + 1 :])))  # families may be numbers
    if times_in(row[side + 1 :]) and not is_header and not sheet.default(number):
        cause = f"{quoted(row[side])} has a row but no column. The columns are {families}."
        if row[side] == "":
            cause = "the cell is blank. Name the family that this row changes from."
        raise sheet.error(number, side + 1, cause)
    return rows


def _rules(
    sheet: ChangeoverSheet, matrix: _Matrix, unit: str | None, is_alone: bool
) -> Iterator[Rule]:
    header = sheet.rows[matrix.header_row]
    along = {
        at: text_of(cell)
        for at, cell in enumerate(header)
        if at > matrix.side and cell != ""
        if name_key(cell) not in known.REMARKS or text_of(cell) in sheet.families
    }
    families = Labels(along.values())
    is_turned = _has_to_down_the_side(sheet, header[matrix.side])
    with_row: dict[str | None, set[str | None]] = {}  # by machine
    for number, machines in _machines_of_rows(sheet, matrix, is_alone):
        row = sheet.rows[number]
        family = families.find(row[matrix.side])
        if strays := [at for at in times_in(row) if at > matrix.side and header[at] == ""]:
            cause = "this time has no family above it. Name one, or delete the time."
            raise sheet.error(number, strays[0] + 1, cause)
        for machine in machines:
            with_row.setdefault(machine, set()).add(family)
            for at, other in along.items():
                cell = 0.0 if other == family and row[at] in _NO_CHANGE else row[at]
                before, after = (other, family) if is_turned else (family, other)
                yield Rule(machine, before, after, cell, unit, sheet.grid, number, quoted(other))

    for machine, down in with_row.items():
        if missing := [family for family in along.values() if family not in down]:
            where = f" for {quoted(machine)}" if machine else ""
            cause = f"this family has a column but no row{where}. Give it one."
            raise sheet.error(matrix.header_row, quoted(missing[0]), cause)


def _machines_of_rows(
    sheet: ChangeoverSheet, matrix: _Matrix, is_alone: bool
) -> Iterator[tuple[int, Machines]]:
    """A machine to the left of a row holds until the next. Without any, the title decides."""
    machines = None
    for number in matrix.rows:
        for at, cell in enumerate(sheet.rows[number][: matrix.side]):
            if sheet.machine(cell) or (cell != "" and name_key(cell) not in known.FROM):
                machines = sheet.machines_in(cell, number, at + 1)
        if machines is None:
            machines = sheet.machines_under(matrix.titles, matrix.header_row, is_alone)
        yield number, machines


def _has_to_down_the_side(sheet: ChangeoverSheet, corner: Cell) -> bool:
    text = text_of(corner)
    first, second, *_ = *words(text), "", ""
    if first not in known.TO or second not in known.FROM or re.search("[→↓]", text):
        return False
    sheet.request.note(
        f"{sheet.grid.place}: since the corner says {quoted(text)}, each time is for the change "
        "from its column's family to its row's."
    )
    return True
