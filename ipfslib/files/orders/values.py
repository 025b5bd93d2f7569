"""The unit of time of an order book, and the values of its cells in that unit."""

import re
from collections.abc import Iterable

from ipfslib.files.cells.amounts import AmountReader, amount_of
from ipfslib.files.cells.cell import Cell, Unreadable, quoted, text_of
from ipfslib.files.cells.dates import DateReader
from ipfslib.files.cells.headers import unit_named
from ipfslib.files.cells.vocabulary import INSTANCE_UNITS
from ipfslib.files.orders.columns import Layout
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Column, Table

_CLOCK_FORMATS = ("h:mm", "mm:ss")
_UNIT_IN_TITLE = re.compile(r"(?:\bin |\bunits?:? +|[(\[])([^\W\d]{3,})\b(?! \d)", re.I)


class ValueReader:
    """Reads an order book's times, dates and weights.

    `unit` is that of the instance, and `bare_unit` that of numbers that state none.
    """

    def __init__(self, table: Table, layout: Layout, request: Request) -> None:
        self.table, self.layout, self.request = table, layout, request
        columns = [*layout.durations, *layout.dates.values(), *layout.weights.values()]
        cells = (cell for column in columns for cell in table.cells(column))
        self.amounts = AmountReader(cells, request, table.grid.delimiter)
        date_cells = (cell for column in layout.dates.values() for cell in table.cells(column))
        self.dates = DateReader(date_cells, request)
        self.unit, self.bare_unit = _find_units(table, layout, request)

    def time(self, cell: Cell, column: Column, row_unit: str | None = None) -> float | None:
        """A cell as a length of time, or None if it is no such thing."""
        amount, request = amount_of(cell), self.request
        if amount is None:
            return None
        if self.unit is None and not amount.is_bare:
            raise Unreadable(
                f"{quoted(cell)} has a unit, but the processing times have none. Put it in their "
                f"headers, or use {request.option('unit', 'min')}."
            )
        if amount.is_short_clock and column.unit == "mm:ss":
            amount = amount.as_minutes_and_seconds()
        elif amount.is_short_clock and column.unit in ("min", "s"):
            request.note(
                "Times such as 1:30 were read as hours and minutes. For minutes and seconds, "
                'end the header with "(mm:ss)".'
            )
        if column.unit in _CLOCK_FORMATS:
            bare_unit = None  # under "h:mm", 30 could be hours or minutes
        else:
            bare_unit = row_unit or column.unit or self.bare_unit
        if amount.is_bare and self.unit and not bare_unit:
            if self.amounts.bare_number(amount) == 0:
                return 0.0
            if not request.unit:
                raise Unreadable(
                    f"{quoted(cell)} has no unit, and the other times do not settle it. Put one "
                    f"in the header, or use {request.option('unit', 'min')}."
                )
            bare_unit = request.unit
        return self.amounts.in_unit(amount, self.unit, bare_unit)

    def processing_times(self, column: Column) -> dict[int, float]:
        """Each row's processing time."""
        table = self.table
        if "unit" not in self.layout.roles:
            return table.read(column, lambda cell: self._processing_time(cell, column))
        row_units = table.read(self.layout.roles["unit"], lambda cell: unit_named(text_of(cell)))
        times = {}
        for number, row_unit in row_units.items():
            try:
                times[number] = self._processing_time(table.cell(number, column), column, row_unit)
            except Unreadable as error:
                raise table.error(number, column, str(error)) from None
        return times

    def _processing_time(self, cell: Cell, column: Column, row_unit: str | None = None) -> float:
        time = self.time(cell, column, row_unit)
        if time is None:
            fault = "the cell is blank" if cell == "" else f"{quoted(cell)} is not a time"
            raise Unreadable(f"{fault}. Use 0 if the job needs no time there.")
        if time < 0:
            raise Unreadable(f"{quoted(cell)} is negative, which a processing time cannot be.")
        return time

    def weights(self, column: Column) -> dict[int, float]:
        """The weight in each row that gives one."""
        by_row = self.table.read(column, self._weight)
        return {row: weight for row, weight in by_row.items() if weight is not None}

    def _weight(self, cell: Cell) -> float | None:
        if cell == "":
            return None
        amount = amount_of(cell.strip("$€£ ") if isinstance(cell, str) else cell)
        if not amount or not amount.is_bare or self.amounts.bare_number(amount) < 0:
            raise Unreadable(f"{quoted(cell)} is not a number of at least 0.")
        return self.amounts.bare_number(amount)


def _find_units(table: Table, layout: Layout, request: Request) -> tuple[str | None, str | None]:
    """The unit of the instance, and that of numbers that state none."""
    if given := request.unit or layout.product_unit:
        return given, given
    units = _units_in(table, layout.durations)
    if "unit" in layout.roles:
        cells = table.cells(layout.roles["unit"])
        units |= {unit_named(text_of(cell)) or "unknown" for cell in cells if cell}
    if not units and (job := layout.roles.get("job")) and job.unit in INSTANCE_UNITS:
        units = {job.unit}  # the corner of the table, such as "Time (min)"
    if not units and (title_unit := _unit_in_title(table)):
        units = {title_unit}
    is_from_dates = not units
    if is_from_dates:
        units = _units_in(table, layout.dates.values())
    if not units:
        return None, None

    unit = units.pop()
    if units or unit not in INSTANCE_UNITS:  # mixed units, clocks or weeks
        return "min", None
    if is_from_dates and unit == "d":  # due dates in days do not mean that operations take days
        return unit, None
    if is_from_dates:
        request.note(
            f"The processing times state no unit, and were taken to be in {unit} like the "
            f"dates. If they are not, use {request.option('unit', 'UNIT')}."
        )
    return unit, unit


def _units_in(table: Table, columns: Iterable[Column]) -> set[str]:
    """The units that these columns' headers or cells state, with "clock" for 1:30."""
    units = set()
    for column in columns:
        if column.unit:
            units.add("clock" if column.unit in _CLOCK_FORMATS else column.unit)
            continue
        amounts = [amount for cell in set(table.cells(column)) if (amount := amount_of(cell))]
        if any(amount.is_clock for amount in amounts):
            units.add("clock")
        else:
            units.update(term.unit for amount in amounts for term in amount.terms if term.unit)
    return units


def _unit_in_title(table: Table) -> str | None:
    """The unit that a title such as "All times in minutes" states."""
    text = " ".join(text_of(cell) for row in table.titles.values() for cell in row)
    units = {unit_named(word) for word in _UNIT_IN_TITLE.findall(text)} & set(INSTANCE_UNITS)
    return units.pop() if len(units) == 1 else None
