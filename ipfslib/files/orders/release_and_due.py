"""Time zero, and an order book's releases and due dates counted from it in working time."""

from datetime import datetime, timedelta, timezone
from functools import partial
from typing import Any, NamedTuple

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import Cell, Unreadable, clean, quoted
from ipfslib.files.cells.dates import (
    CodedDates,
    coded_dates,
    is_date,
    time_of_day,
    time_on,
)
from ipfslib.files.cells.vocabulary import SECONDS
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.shifts_option import calendar_of
from ipfslib.files.tables.table import Column
from ipfslib.files.time_options import date_option
from ipfslib.problem.clock import Clock
from ipfslib.problem.dates import written

_BLANKS = ("", "-", "–", "—")


class _Date(NamedTuple):
    role: str
    row: int
    moment: datetime


def read_releases_and_due_dates(
    reader: ValueReader,
) -> tuple[datetime | None, dict[str, dict[int, float]]]:
    """The date of time zero, if any, and each role's times from it, for the rows that give one."""
    columns = _DateColumns(reader)
    origin = columns.count_from_time_zero()
    return origin, columns.values


class _DateColumns:
    """`values` holds each role's cells by row: numbers and dates at first, and then numbers."""

    def __init__(self, reader: ValueReader) -> None:
        self.reader, self.table, self.request = reader, reader.table, reader.request
        self.columns = reader.layout.dates
        self.values: dict[str, dict[int, Any]] = {}
        for role, column in self.columns.items():
            by_row = self.table.read(column, partial(self._read_cell, role))
            self.values[role] = {row: value for row, value in by_row.items() if value is not None}
        self._decode_coded_dates()
        for role, column in reader.layout.times_of_day.items():
            self._add_times_of_day(role, column)

    def count_from_time_zero(self) -> datetime | None:
        """Turn every value into a time from time zero, and return its date if it has one."""
        request, unit = self.request, self.reader.unit
        dates = [
            _Date(role, row, value)
            for role, by_row in self.values.items()
            for row, value in by_row.items()
            if isinstance(value, datetime)
        ]
        start_of_day = time_of_day(clean(request.start))
        if not dates and (request.start is None or start_of_day is not None):
            self._shift_times_of_day(start_of_day)
            return None
        if unit is None:
            cause = (
                "with calendar dates, the processing times need a unit. Put it in the headers, "
                f'as in "Cutting (min)", or use {request.option("unit", "min")} (or s, h, d).'
            )
            raise self.table.error(None, None, cause)
        self._require_no_numbers_among_dates()
        origin = self._origin(dates)
        clock = Clock(origin, unit, calendar_of(request))
        self._shift_times_of_day(time_of_day(origin.time()), clock)
        for role, row, moment in dates:
            try:
                self.values[role][row] = time_on(clock, moment)
            except Unreadable as error:
                raise self.table.error(row, self.columns[role], str(error)) from None
        due_dates = [date.moment for date in dates if date.role == "due"]
        if due_dates and not any(moment.hour or moment.minute for moment in due_dates):
            request.note(
                "The due dates have no time of day, so each means 00:00, the start of its day."
            )
        offsets = {date.moment.utcoffset() for date in dates} - {None, origin.utcoffset()}
        if request.calendar is not None and offsets and isinstance(origin.tzinfo, timezone):
            request.note(
                "The dates are in several time zones. The shifts are in that of time zero, "
                f"{origin.tzname()}, also after a change of the clocks."
            )
        return origin

    def _read_cell(self, role: str, cell: Cell) -> datetime | float | None:
        if cell in _BLANKS:
            return None
        if is_date(cell):
            return self.reader.dates.read(cell)
        if amount_of(cell) is None and time_of_day(cell) is not None:  # such as "2:30 PM"
            cell = time_of_day(cell)
        time = self.reader.time(cell, self.columns[role])
        if time is None:
            raise Unreadable(
                f"{quoted(cell)} is not a time or a date. Write a number, or a date as "
                "2027-03-15 08:00, or leave the cell blank."
            )
        if time < 0 and role == "release":
            raise Unreadable(f"{quoted(cell)} is negative. Use 0 for a job that is ready.")
        return time

    def _has_dates(self, role: str) -> bool:
        return any(isinstance(value, datetime) for value in self.values[role].values())

    def _decode_coded_dates(self) -> None:
        """Restore the dates that a spreadsheet has turned into numbers."""
        decoded = {}
        for role, by_row in self.values.items():
            if by_row and not self._has_dates(role):
                found = self._as_coded_dates(role)
                if found is None:
                    return  # one column of plain numbers shows that the other is plain too
                decoded[role] = found
        for role, (coding, dates) in decoded.items():
            self.values[role] = dict(zip(self.values[role], dates))
            self.request.note(
                f"The numbers in {self.columns[role]} were read as dates ({coding}), the first as "
                f"{written(dates[0])}. If they are times, put their unit in the header."
            )

    def _as_coded_dates(self, role: str) -> CodedDates | None:
        column = self.columns[role]
        if column.unit:
            return None
        values = []
        for row in self.values[role]:
            amount = amount_of(self.table.cell(row, column))
            if amount is None or not amount.is_bare:
                return None
            values.append(self.reader.amounts.bare_number(amount))
        are_whole = all(value.is_integer() for value in values)
        could_be_seconds = self.reader.unit == "s" and are_whole and max(values) < 10**6
        return None if could_be_seconds else coded_dates(values)

    def _add_times_of_day(self, role: str, column: Column) -> None:
        """Join a column such as "Due time" to the dates beside it."""
        for row, time in self.table.read(column, _read_time_of_day).items():
            day = self.values[role].get(row)
            if isinstance(day, datetime) and time is not None:
                self.values[role][row] = day.replace(hour=0, minute=0, second=0) + time

    def _require_no_numbers_among_dates(self) -> None:
        """With a start, one column may hold dates and the other numbers."""
        for role, column in self.columns.items():
            if self.request.start is not None and not self._has_dates(role):
                continue
            for row, value in self.values[role].items():
                if not isinstance(value, datetime):
                    cause = (
                        f"{quoted(self.table.cell(row, column))} is not a date, but other "
                        "releases or due dates are. Make it one."
                    )
                    raise self.table.error(row, column, cause)

    def _origin(self, dates: list[_Date]) -> datetime:
        """The start that the caller gave, or else the earliest release."""
        request = self.request

        def comparable(moment: datetime) -> datetime:
            """With a time zone if the table's first date has one, and else without."""
            zone = dates[0].moment.tzinfo
            if zone is None:
                return moment.replace(tzinfo=None)
            return moment.replace(tzinfo=moment.tzinfo or zone)

        if request.start is not None:
            order = self.reader.dates.order
            start = date_option(request.start_name, request.start, request, order)
            return comparable(start) if dates else start
        releases = [date.moment for date in dates if date.role == "release"]
        if not releases:
            cause = (
                "the due dates are on the calendar, but nothing says when work can begin. "
                f"Add a release column, or use {request.option('start', '2027-03-15 06:00')}."
            )
            raise self.table.error(None, self.columns["due"], cause)
        return min(releases, key=comparable)

    def _shift_times_of_day(
        self, start_of_day: timedelta | None, clock: Clock | None = None
    ) -> None:
        """Cells such as 08:00 are times of day, unless some lie before the start."""
        request = self.request
        roles = [role for role in self.columns if self._has_clocks(role)]
        if not roles:
            if request.start is not None and not is_date(clean(request.start)):
                raise ValueError(f"{request.start_name} needs a date, as in 2027-03-15 06:00.")
            return
        start = 0.0
        if start_of_day:
            start = start_of_day.total_seconds() / SECONDS[str(self.reader.unit)]
        earliest = min((time for role in roles for time in self.values[role].values()), default=0)
        if start_of_day is None or earliest < start:
            request.note(
                "Releases and due dates such as 08:00 count from time zero. If they are times of "
                "day, give a start no later than all of them, as in "
                f"{request.option('start', '06:00')}."
            )
            return
        request.note("Releases and due dates such as 08:00 were read as times of day.")
        for role in roles:
            for row, time in self.values[role].items():
                self.values[role][row] = time - start
                if clock is not None and request.calendar is not None:
                    elapsed = timedelta(seconds=(time - start) * SECONDS[str(self.reader.unit)])
                    self.values[role][row] = clock.time_of(clock.origin + elapsed)

    def _has_clocks(self, role: str) -> bool:
        """Whether a column has cells such as 08:00, and no dates."""
        cells = self.table.cells(self.columns[role])
        has_clock = any(":" in str(cell) or isinstance(cell, timedelta) for cell in cells)
        return has_clock and not self._has_dates(role)


def _read_time_of_day(cell: Cell) -> timedelta | None:
    time = time_of_day(cell)
    if time is None and cell != "":
        raise Unreadable(f"{quoted(cell)} is not a time of day. Write it as 14:30.")
    return time
