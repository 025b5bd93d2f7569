"""The Shifts sheet: rows of days, from and to, and the dates on which the shop is closed."""

import re
from datetime import date, timedelta
from typing import NamedTuple

from ipfslib.files.cells.amounts import amount_of, rough_size
from ipfslib.files.cells.cell import Cell, Unreadable, filled, quoted, text_of
from ipfslib.files.cells.dates import DateReader, is_date, time_of_day
from ipfslib.files.cells.headers import key, words
from ipfslib.files.request import Request
from ipfslib.files.shop import vocabulary as known
from ipfslib.files.shop.sheets import heads_shifts, table_of, title_of
from ipfslib.files.shop.vocabulary import name_key
from ipfslib.files.tables.table import Column, Grid, Table
from ipfslib.problem.shifts import DAY, parse_shifts

_HOURS = re.compile(r"\d.*([-\u2010-\u2015]| to ).*\d")  # from and to in one cell
_LONGEST_CLOSURE = 366  # days
_FORM = 'Give each shift a row under "Days", "From" and "To", as in Mon-Fri, 06:00, 14:00.'


class _Shift(NamedTuple):
    days: str
    hours: str
    table: Table
    row: int
    column: Column  # of its hours


def read_closed_days(grids: list[Grid], request: Request) -> list[date]:
    """Those on sheets such as "Holidays"."""
    return [day for grid in grids for day in _Sheet(grid, request).take_closed_days()]


def read_shifts(grids: list[Grid], request: Request) -> tuple[str, list[date]]:
    """The text of a `Calendar`, which is blank if there is no shift, and its closed days."""
    shifts: list[_Shift] = []
    closed: list[date] = []
    days_off: list[str] = []
    for grid in grids:
        sheet = _Sheet(grid, request)
        closed += sheet.take_closed_days()
        shifts += sheet.shifts()
        days_off += sheet.days_off()
    # Reading one row more each time shows which row is at fault.
    for count, shift in enumerate(shifts, 1):
        try:
            parse_shifts(_text_of(shifts[:count]))
        except ValueError as error:
            cause = str(error).removeprefix("shifts: ")
            raise shift.table.error(shift.row, shift.column, cause) from None
    # As in "daily 06:00-14:00; Sun closed".
    text = "; ".join([_text_of(shifts), *(f"{days} closed" for days in days_off)])
    return text if shifts else "", closed


def _text_of(shifts: list[_Shift]) -> str:
    """Rows for the same days stay together, so that a night goes on after its break."""
    text, days = "", None
    for shift in shifts:
        text += f", {shift.hours}" if shift.days == days else f"; {shift.days} {shift.hours}"
        days = shift.days
    return text.removeprefix("; ")


class _Sheet:
    def __init__(self, grid: Grid, request: Request) -> None:
        self.request = request
        self.table = table_of(grid, _header_row(grid))
        self.rows = self.table.titles | self.table.rows
        self.begins, self.ends = self._columns(known.BEGIN), self._columns(known.END)

    def _columns(self, names: frozenset[str]) -> list[Column]:
        """As in "From", "From 2" or "Shift start"."""
        return [
            column
            for column in self.table.columns
            if key(column.name) in names
            or names.intersection(set(words(column.name)) - {"a", "de"})
            if not _names_break(column.name)
        ]

    def take_closed_days(self) -> list[date]:
        """Every date is a closed day. Its cell is blanked, so that only the shifts are left."""
        table = self.table
        dates = DateReader((cell for row in self.rows.values() for cell in row), self.request)
        closed: list[date] = []
        for number, row in self.rows.items():
            days = {}
            for column in table.columns:
                if is_date(cell := row[column.index]):
                    self._require_meant_as_closed(number, column)
                    try:
                        days[column] = dates.read(cell).date()
                    except Unreadable as error:
                        raise table.error(number, column, str(error)) from None
                    row[column.index] = ""
                elif name_key(column.header) in known.CLOSED and self._is_for_a_date(
                    number, column
                ):
                    cause = f"{quoted(cell)} is not a date. Write it as 2027-03-26."
                    raise table.error(number, column, cause)
            closed += days.values()
            for first, last in zip(self.begins, self.ends):
                if first in days and last in days:
                    closed += self._days_between(days[first], days[last], number, last)
        return closed

    def _is_for_a_date(self, number: int, column: Column) -> bool:
        """Under "Holiday" there may be names instead, with the dates beside them."""
        row = self.table.grid.rows[number]
        is_filled = self.rows[number][column.index] not in ("", "-")
        return is_filled and number in self.table.rows and not any(map(is_date, row))

    def _require_meant_as_closed(self, number: int, column: Column) -> None:
        """Its row, something above it or the sheet's name must say so. "Valid from" does not."""
        row = self.rows[number]
        above = [
            text_of(cell)
            for other, cells in self.table.grid.rows.items()
            if other < number
            for cell in cells[: column.index + 1]
        ]
        has_hours = any(time_of_day(cell) is not None or _is_hours(cell) for cell in row)
        if _says_closed(column.header) or (
            not has_hours and any(map(_says_closed, [*row, *above, title_of(self.table.grid)]))
        ):
            return
        cause = (
            "shifts are the same every week, so a date can only be a day on which the shop is "
            'closed. Put it in a column headed "Closed", or delete it.'
        )
        raise self.table.error(number, column, cause)

    def _days_between(self, first: date, last: date, number: int, column: Column) -> list[date]:
        if not 0 <= (last - first).days <= _LONGEST_CLOSURE:
            cause = f"the last closed day must be within a year after the first, {first}."
            raise self.table.error(number, column, cause)
        return [first + timedelta(days) for days in range((last - first).days)]

    def shifts(self) -> list[_Shift]:
        table = self.table
        shifts: list[_Shift] = []
        for number, row in table.rows.items():
            has_date = any(map(is_date, table.grid.rows[number]))
            if has_date and not any(_is_time(cell) or _is_hours(cell) for cell in row):
                continue  # what is left is the name of a holiday
            hours = self._hours(number)
            days_column = self._days_column(row)
            days = row[days_column.index]
            if not hours:
                if _are_days(days) and not any(map(_says_closed, row)):
                    column = self.begins[0] if self.begins else days_column
                    cause = f'{quoted(days)} has no hours. Fill them in, or write "closed".'
                    raise table.error(number, column, cause)
                continue
            if days == "" and shifts:
                days = shifts[-1].days  # as under a merged cell
                self.request.note(
                    f"{table.grid.place}: a shift with no days was given those of the row above."
                )
            if not _are_days(days):
                fault = "the cell is blank" if days == "" else f"{quoted(days)} does not name days"
                cause = f'{fault}. Write them as in "Mon-Fri", "Sat" or "Mon, Wed".'
                raise table.error(number, days_column, cause)
            self._require_working_hours(number)
            for column, text in hours.items():
                shifts.append(_Shift(_in_english(days), text, table, number, column))
        return shifts

    def _require_working_hours(self, number: int) -> None:
        """A row with hours may also be a break, or hold for only part of the shop."""
        for column, cell in zip(self.table.columns, self.table.rows[number]):
            if name_key(cell) in known.BREAKS and name_key(column.header) not in known.REMARKS:
                cause = "a break is the gap between two rows of work. Delete this row."
            elif cell != "" and _names_break(column.header):
                cause = "give the hours before a break one row, and those after it another."
            elif cell != "" and name_key(column.header) in known.MACHINE | {"line"}:
                cause = "all lines and machines have the same shifts. Delete this column."
            else:
                continue
            raise self.table.error(number, column, cause)

    def days_off(self) -> list[str]:
        """The days of the rows that say nothing but "closed"."""
        days_off = []
        for row in map(filled, self.table.rows.values()):
            if len(row) > 1 and _are_days(row[0]) and all(map(_says_closed, row[1:])):
                days_off.append(_in_english(row[0]))
        return days_off

    def _days_column(self, row: list[Cell]) -> Column:
        by_header = self._columns(known.DAYS)
        by_content = (column for column in self.table.columns if _are_days(row[column.index]))
        return by_header[0] if by_header else next(by_content, self.table.columns[0])

    def _hours(self, number: int) -> dict[Column, str]:
        """Each stretch of a row, as in "06:00-14:00", by the column in which it begins."""
        table, row = self.table, self.table.rows[number]
        pairs = list(zip(self.begins, self.ends))
        if not pairs:
            times = [column for column in table.columns if _is_time(row[column.index])]
            pairs = list(zip(times[::2], times[1::2]))
        hours = {}
        for begin, end in pairs:
            cells = filled([row[begin.index], row[end.index]])
            is_header = all(name_key(cell) in known.BEGIN | known.END for cell in cells)
            if not is_header and not any(map(_says_closed, cells)) and set(cells) != {"-"}:
                hours[begin] = f"{self._time(number, begin)}-{self._time(number, end)}"
        for column in table.columns:
            cell = row[column.index]
            if any(column in pair for pair in pairs) or name_key(column.header) in known.REMARKS:
                continue
            if _names_break(column.header):
                continue
            if _is_hours(cell) and not pairs:
                hours[column] = re.sub(r"^\D+", "", cell)
            elif _is_hours(cell) or (_is_time(cell) and not pairs):
                raise table.error(number, column, f"{quoted(cell)} was not understood. {_FORM}")
        return hours

    def _time(self, number: int, column: Column) -> str:
        cell = self.table.cell(number, column)
        if re.fullmatch(r"\d\d?", text_of(cell)):
            return text_of(cell)  # a whole hour
        minutes = _minutes_since_midnight(cell)
        if minutes is None:
            fault = "the cell is blank" if cell == "" else f"{quoted(cell)} is not a time of day"
            raise self.table.error(number, column, f"{fault}. Write it as 14:30.")
        return f"{minutes // 60:02}:{minutes % 60:02}"


def _header_row(grid: Grid) -> int:
    """The one with Days, From and To; or one with some such word, above any value; or 0."""
    for number, row in grid.rows.items():
        if heads_shifts(row):
            return number
    for names in (known.DAYS | known.BEGIN, known.CLOSED):
        for number, row in grid.rows.items():
            if any(_is_time(cell) or _is_hours(cell) or is_date(cell) for cell in row):
                break
            if names.intersection(map(name_key, row)):
                return number
    return 0


def _minutes_since_midnight(cell: Cell) -> int | None:
    amount = amount_of(cell)
    if isinstance(cell, float):  # Excel's fraction of a day, in a cell that lost its format
        minutes = cell * DAY
    elif (time := time_of_day(cell)) is not None:
        minutes = time.total_seconds() / 60
    elif amount and (amount.is_clock or amount.terms[0].unit == "h"):  # Excel's 24:00, or "6h"
        minutes = rough_size(cell)
    else:
        return None
    is_whole = 0 <= minutes <= DAY and abs(minutes - round(minutes)) < 0.01
    return round(minutes) if is_whole else None


def _is_time(cell: Cell) -> bool:
    return bool(amount_of(cell)) or time_of_day(cell) is not None


def _is_hours(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_HOURS.search(cell)) and not is_date(cell)


def _names_break(cell: Cell) -> bool:
    return bool(known.BREAKS.intersection(words(text_of(cell))))


def _says_closed(cell: Cell) -> bool:
    text = text_of(cell)
    return key(text) in known.CLOSED or bool(known.CLOSED.intersection(words(text)))


def _in_english(cell: Cell) -> str:
    """The days that a cell begins with. Its hours may follow them."""
    days = re.sub(r"\d.*", "", text_of(cell)).strip()
    return re.sub(r"[^\W\d]+", lambda word: known.IN_ENGLISH.get(key(word[0]), word[0]), days)


def _are_days(cell: Cell) -> bool:
    if re.search(r"\d", text_of(cell)) and not _is_hours(cell):
        return False
    try:
        parse_shifts(f"{_in_english(cell)} 06:00-07:00")
    except ValueError:
        return False
    return True
