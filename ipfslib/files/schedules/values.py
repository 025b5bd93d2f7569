"""What the cells of a schedule's table mean: times, names, lines and positions."""

import math
import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from functools import partial
from typing import NamedTuple

import numpy as np

from ipfslib.files.cells.amounts import AmountReader, amount_of, rough_size
from ipfslib.files.cells.cell import Cell, Unreadable, clean, quoted, text_of
from ipfslib.files.cells.dates import DateReader, coded_dates, is_date, time_on
from ipfslib.files.cells.vocabulary import SECONDS
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Column, Table
from ipfslib.problem.instance import Instance
from ipfslib.problem.ticks import LARGEST_TIME
from ipfslib.problem.words import listed

_WORD_FOR_LINE = re.compile(r"^l(?:ine|inie|igne|[ií]nea)?[ _#-]*(?=\d)|^line ", re.I)
DATE_TOLERANCE = timedelta(milliseconds=2)  # spreadsheets keep a date only to the millisecond


class WrittenTime(NamedTuple):
    time: float
    date: datetime | None = None  # if it was written as one


def date_tolerance(instance: Instance) -> float:
    """How far a time may be off, in the instance's unit."""
    if instance._clock is None:
        return 0
    return DATE_TOLERANCE.total_seconds() / SECONDS[str(instance.unit)]


class TimeReader:
    """Reads the starts and ends of one table as times of the instance."""

    def __init__(
        self, table: Table, columns: list[Column], instance: Instance, request: Request
    ) -> None:
        self.table, self.instance, self.request = table, instance, request
        self.unit = instance.unit if instance.unit in SECONDS else None
        cells = list({cell for column in columns for cell in table.cells(column)} - {""})
        self.amounts = AmountReader(cells, request, table.grid.delimiter)
        self.dates = DateReader(cells, request)
        self.decoded = self._decode_coded_dates(cells)

    def starts(self, column: Column) -> dict[int, WrittenTime]:
        return self.table.read(column, partial(self._time, column))

    def ends(self, column: Column) -> dict[int, WrittenTime]:
        """An end may be left blank, which gives NaN."""
        return self.table.read(
            column, lambda cell: WrittenTime(math.nan) if cell == "" else self._time(column, cell)
        )

    def _decode_coded_dates(self, cells: list[Cell]) -> dict[Cell, datetime]:
        """The date for each cell, if they are all numbers too large to be times."""
        ticks, sizes = self.instance._ticks, [rough_size(cell) for cell in cells]
        horizon = ticks.to_time(ticks.horizon)
        if not (self.instance.origin and sizes and all(size > horizon for size in sizes)):
            return {}
        found = coded_dates(sizes)
        if found is None:
            return {}
        self.request.note(f"The plan's times were read as dates ({found.coding}).")
        return dict(zip(cells, found.dates))

    def _time(self, column: Column, cell: Cell) -> WrittenTime:
        cell = self.decoded.get(cell, cell)
        if is_date(cell):
            time, date = self._time_of_date(cell)
        else:
            time, date = self._time_of_amount(column, cell), None
        if abs(time) > LARGEST_TIME:
            raise Unreadable(f"{quoted(cell)} is too large.")
        ticks = self.instance._ticks
        nearest_tick = float(ticks.to_time(np.rint(time / float(ticks.step))))
        is_rounding = abs(nearest_tick - time) <= date_tolerance(self.instance) + 1e-13 * abs(time)
        return WrittenTime(nearest_tick if is_rounding else time, date)

    def _time_of_date(self, cell: Cell) -> WrittenTime:
        clock, option = self.instance._clock, self.request.option
        if clock is None:
            raise Unreadable(
                f"{quoted(cell)} is a date, but the orders have no calendar dates. Read them with "
                f"{option('start', '2027-03-15 06:00')} and {option('unit', 'min')}."
            )
        date = self.dates.read(cell)
        return WrittenTime(time_on(clock, date), date)

    def _time_of_amount(self, column: Column, cell: Cell) -> float:
        amount = amount_of(cell)
        if amount is None:
            raise Unreadable(f"{quoted(cell)} is not a time." if cell else "the cell is blank.")
        if self.unit is None and not amount.is_bare:
            raise Unreadable(f"{quoted(cell)} has a unit, but the orders have none.")
        if amount.is_clock and self.instance.origin is not None:
            raise Unreadable(f"{quoted(cell)} needs its date, as in 2027-03-15 08:00.")
        bare_unit = column.unit if self.unit and column.unit in SECONDS else self.unit
        return self.amounts.in_unit(amount, self.unit, bare_unit)


def loosely(name: str) -> str:
    """In any case, and without the zeros that Excel drops."""
    return name.casefold().lstrip("0")


def read_names(table: Table, column: Column, names: Iterable[str], noun: str) -> dict[int, int]:
    """Each row's job or machine, as its index in `names`: as it is written, or else `loosely`."""
    exact = {text_of(clean(name)): index for index, name in enumerate(names)}
    loose: dict[str, list[int]] = {}
    for name, index in exact.items():
        loose.setdefault(loosely(name), []).append(index)

    def index_of(cell: Cell) -> int:
        text = text_of(cell)
        if text in exact:
            return exact[text]
        similar = loose.get(loosely(text), [])
        if text and len(similar) == 1:
            return similar[0]
        raise Unreadable(
            f"the orders have no {noun} {quoted(cell)}; they have {listed(list(exact), 6)}."
        )

    return table.read(column, index_of)


def line_label(cell: Cell) -> str:
    """A line's number, or its name if that is a word: "2" for "Line 2", and "A" for "a"."""
    text = _WORD_FOR_LINE.sub("", text_of(cell))
    number = rough_size(text)
    if 0 <= number < 1e9 and number.is_integer():
        return str(int(number))
    if not text.isalpha() or text.lower() in ("nan", "inf", "none", "tbd"):
        raise Unreadable(f"{quoted(cell)} is not a line. Lines are numbered 1, 2, 3 and so on.")
    return text.upper()


def position(cell: Cell) -> float:
    number = rough_size(cell)
    if math.isnan(number) or number < 0:
        raise Unreadable(f"{quoted(cell)} is not a position. Use 1, 2, 3 and so on.")
    return number
