"""From the rows of one or more tables to a schedule."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ipfslib.files.cells.cell import Cell, clean, filled, first_text, quoted, text_of
from ipfslib.files.cells.headers import key
from ipfslib.files.cells.vocabulary import TOTALS
from ipfslib.files.limits import MOST_LINES
from ipfslib.files.request import Request
from ipfslib.files.schedules.layout import ScheduleLayout, Tables, actual_role, find_layout
from ipfslib.files.schedules.times import Operation, WrittenTimes
from ipfslib.files.schedules.values import (
    TimeReader,
    WrittenTime,
    date_tolerance,
    line_label,
    position,
    read_names,
)
from ipfslib.files.tables.table import Column, Table, names_of
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import earliest_starts
from ipfslib.problem.words import counted, listed


class WrittenSchedule(NamedTuple):
    """A schedule as a file gives it."""

    schedule: Schedule
    contradictions: list[str]  # what a `Schedule` cannot hold, such as a job on two lines
    replanned_at: float | None = None


class Entry(NamedTuple):
    """A time in a cell."""

    value: WrittenTime
    place: str
    is_actual: bool = False  # it stands in a column such as "Actual start"


class _Rows(NamedTuple):
    """A table, and the job and the machine of each row. With a row per job, no machines."""

    table: Table
    jobs: dict[int, int]
    machines: dict[int, int]


class _LineEntry(NamedTuple):
    """A job's line, and the row that first gave it."""

    label: str
    table: Table
    row: int


class ScheduleBuilder:
    """Gathers lines, starts and ends from tables.

    With `may_add_lines`, the instance gets as many lines as the tables use.
    """

    def __init__(
        self,
        instance: Instance,
        request: Request,
        may_add_lines: bool,
        tables: Tables | None = None,
    ) -> None:
        self.instance, self.request, self.may_add_lines = instance, request, may_add_lines
        self.times = WrittenTimes(instance)
        self._position = np.zeros(instance.jobs)
        self._line_of_job: dict[int, _LineEntry] = {}
        self._place_of: dict[tuple[int, int | None], str] = {}  # by job and machine
        self._tables: list[_Rows] = []
        self._columns_used: list[Column] = []
        self._has_row_per_operation = self._has_positions = False
        self.contradictions: list[str] = []
        for line, table in (tables or {}).items():
            self.add(table, line)

    def add(self, table: Table, sheet_line: int | None = None) -> None:
        """Take in a table. `sheet_line` is the line of a sheet with a name such as "Line 2"."""
        instance = self.instance
        layout = find_layout(table, instance, is_for_one_line=sheet_line is not None)
        roles = layout.roles
        self._columns_used = layout.used
        keep_only_jobs(table, roles["job"], instance)

        jobs = read_names(table, roles["job"], instance.job_names, "job")
        machines = {}
        if "machine" in roles:
            self._has_row_per_operation = True
            machines = read_names(table, roles["machine"], instance.machine_names, "machine")
        self._tables.append(_Rows(table, jobs, machines))
        self._add_times(table, layout, jobs, machines)
        self._note_edited_dates(table)
        lines = table.read(roles["line"], line_label) if "line" in roles else {}
        positions = table.read(roles["position"], position) if "position" in roles else {}
        self._has_positions |= bool(positions)
        for row, job in jobs.items():
            machine = machines.get(row)
            if (job, machine) in self._place_of:
                raise table.error(row, roles["job"], self._duplicate_message(job, machine))
            place = f"row {row} of {table.grid.sheet}" if sheet_line else f"row {row}"
            self._place_of[job, machine] = place
            self._add_line(job, _LineEntry(lines.get(row, str(sheet_line or 1)), table, row))
            self._position[job] = positions.get(row, row)

    def build(self) -> WrittenSchedule:
        instance, line = self.instance, self.lines()
        if self.may_add_lines:
            instance = instance.replace(lines=max(instance.lines, int(line.max()) + 1))
        shape = "a row per operation" if self._has_row_per_operation else "a row per job"
        fact = f"Read {self._place}: {shape}, from columns {names_of(self._columns_used)}"
        start = self.times.start
        if np.isnan(start).any():
            fact += "; operations without a start begin as early as possible"
            start = self._completed_starts(line)
        self.request.facts.append(fact)
        schedule = self.times.unrounded(Schedule(instance, line, start))
        return WrittenSchedule(schedule, self.contradictions + self.times.faults(schedule))

    def lines(self) -> np.ndarray:
        """Each job's line, from 0."""
        self._require_complete()
        index_of = self._index_of_labels()
        for label, table, row in self._line_of_job.values():
            if index_of[label] >= self.most_lines:
                cause = (
                    f"line {label} is beyond the {counted(self.instance.lines, 'line')} there "
                    f"should be. Correct it, or raise {self.request.lines_option}."
                )
                raise table.error(row, None, cause)
        jobs = range(self.instance.jobs)
        return np.array([index_of[self._line_of_job[job].label] for job in jobs])

    @property
    def most_lines(self) -> int:
        return MOST_LINES if self.may_add_lines else self.instance.lines

    @property
    def has_actual_times(self) -> bool:
        """Whether any stand beside the times that were read."""
        return any(
            actual_role(key(column.name))
            and column not in self._columns_used
            and table.texts(column)
            for table, _, _ in self._tables
            for column in table.columns
        )

    def rows(self) -> dict[Operation, str]:
        """Where each operation stands. With a row per job, all of a job's stand in that row."""
        return {
            (job, machine): table.place(row, None)
            for table, jobs, machines in self._tables
            for row, job in jobs.items()
            for machine in ([machines[row]] if machines else range(self.instance.machines))
        }

    def cells_below(self, header: str) -> Iterator[tuple[int, Cell]]:
        """The job and the cell, for those of a further column that are not blank."""
        for table, jobs, _ in self._tables:
            for column in table.columns:
                if key(column.name) == key(header):
                    cells = ((job, table.cell(row, column)) for row, job in jobs.items())
                    yield from ((job, cell) for job, cell in cells if cell != "")

    def times_below(self, header: str, is_actual: bool = False) -> dict[Operation, Entry]:
        """The times in a further column. With `is_actual`, in any of actual starts, or ends."""
        entries = {}
        only_machine = self.instance.machines - 1 if header == "end" else 0
        name_of: Callable[[str], str | None] = actual_role if is_actual else str
        for table, jobs, machines in self._tables:
            for column in table.columns:
                if name_of(key(column.name)) == header:
                    reader = TimeReader(table, [column], self.instance, self.request)
                    for row, value in reader.ends(column).items():
                        if not np.isnan(value.time):
                            entry = Entry(value, table.place(row, column), is_actual)
                            entries[jobs[row], machines.get(row, only_machine)] = entry
        return entries

    @property
    def _place(self) -> str:
        grids = [rows.table.grid for rows in self._tables]
        if len(grids) == 1:
            return grids[0].place
        return f"{grids[0].file}, sheets {listed([quoted(grid.sheet) for grid in grids])}"

    def _add_times(
        self, table: Table, layout: ScheduleLayout, jobs: dict[int, int], machines: dict[int, int]
    ) -> None:
        """Without a machine, a row's start is on the first one and its end on the last."""
        roles, last_machine = layout.roles, self.instance.machines - 1
        columns = layout.machine_starts + [
            roles[role] for role in ("start", "end") if role in roles
        ]
        reader = TimeReader(table, columns, self.instance, self.request)
        for machine, column in enumerate(layout.machine_starts):
            for row, time in reader.starts(column).items():
                self.times.add_start((jobs[row], machine), time)
        if "start" in roles:
            for row, time in reader.starts(roles["start"]).items():
                self.times.add_start((jobs[row], machines.get(row, 0)), time)
        if "end" in roles:
            for row, time in reader.ends(roles["end"]).items():
                self.times.add_end((jobs[row], machines.get(row, last_machine)), time)

    def _note_edited_dates(self, table: Table) -> None:
        """`Schedule.operations` gives each time as a number and as a date. The number is read."""
        for name in ("start", "end"):
            if {name, f"{name}_date"} <= set(table.headers):
                both = [table.column_named(name), table.column_named(f"{name}_date")]
                reader = TimeReader(table, both, self.instance, self.request)
                numbers, dates = map(reader.ends, both)
                slack = date_tolerance(self.instance)
                if any(abs(numbers[row].time - dates[row].time) > slack for row in numbers):
                    self.request.note(
                        f'"{name}" and "{name}_date" disagree, and "{name}" was read. '
                        f'To use the dates, delete the columns "start" and "end".'
                    )

    def _duplicate_message(self, job: int, machine: int | None) -> str:
        what = quoted(self.instance.job_names[job])
        if machine is not None:
            what += f" on {quoted(self.instance.machine_names[machine])}"
        return f"duplicate: {what} is also in {self._place_of[job, machine]}."

    def _add_line(self, job: int, entry: _LineEntry) -> None:
        first = self._line_of_job.setdefault(job, entry)
        if first.label == entry.label:
            return
        contradiction = (
            f"{self.instance.job_names[job]} is on both line {first.label} and line "
            f"{entry.label}. A job stays on one line."
        )
        if contradiction not in self.contradictions:
            self.contradictions.append(contradiction)

    def _require_complete(self) -> None:
        jobs, machines = self.instance.job_names, self.instance.machine_names
        if absent := [name for job, name in enumerate(jobs) if job not in self._line_of_job]:
            raise ValueError(
                f"{self._place}: the plan is missing {listed(absent)}. Every job needs a row."
            )
        if self._has_row_per_operation and np.isnan(self.times.start).any():
            job, machine = np.argwhere(np.isnan(self.times.start))[0]
            raise ValueError(
                f"{self._place}: missing operation: {quoted(jobs[job])} has no row for "
                f"{quoted(machines[machine])}."
            )

    def _index_of_labels(self) -> dict[str, int]:
        labels = sorted({entry.label for entry in self._line_of_job.values()})
        if not all(map(str.isdecimal, labels)):
            self.request.note(f"The lines {listed(labels)} were numbered from 1 in that order.")
            return {label: index for index, label in enumerate(labels)}
        if "0" in labels:
            self.request.note("The plan counts lines from 0. Here, its line 0 is line 1.")
            return {label: int(label) for label in labels}
        return {label: int(label) - 1 for label in labels}

    def _completed_starts(self, line: np.ndarray) -> np.ndarray:
        """The starts that were given, with every other one as early as possible."""
        ticks, last_machine = self.instance._ticks, self.instance.machines - 1
        start = ticks.from_time(self.times.start)
        completion = ticks.from_time(self.times.end[:, last_machine])
        for one_line in np.unique(line):
            jobs = self._running_order(np.flatnonzero(line == one_line))
            ready = ticks.release[jobs]
            for machine, times in enumerate(ticks.processing[jobs].T):
                if machine == last_machine:  # held back to the job's end, if that is given
                    ready = np.fmax(ready, completion[jobs] - times)
                given = start[jobs, machine]
                earliest = earliest_starts(ticks, jobs, machine, ready)
                start[jobs, machine] = np.where(np.isnan(given), earliest, given)
                ready = start[jobs, machine] + times
        return ticks.to_time(start)

    def _running_order(self, jobs: np.ndarray) -> np.ndarray:
        """One line's jobs by first start, and where that is equal or not given, by position."""
        ordered = jobs[np.argsort(self._position[jobs], kind="stable")]
        needs_first = self.instance._ticks.processing[ordered, 0] > 0
        # The start of a job that passes the first machine says less than its stated position.
        movable = needs_first | (not self._has_positions)
        first_starts = np.nan_to_num(self.times.start[ordered[movable], 0])
        ordered[movable] = ordered[movable][np.argsort(first_starts, kind="stable")]
        return ordered


def keep_only_jobs(table: Table, job_column: Column, instance: Instance) -> None:
    """Take out totals and footnotes, and name the job on each row below a merged cell."""
    job_names = {text_of(clean(name)).casefold() for name in instance.job_names}
    name_above = ""
    for number, row in list(table.rows.items()):
        name, label = row[job_column.index], first_text(row)
        is_footnote = len(filled(row)) == 1 and not label.isalnum()
        if text_of(name).casefold() not in job_names and (key(label) in TOTALS or is_footnote):
            del table.rows[number]
        elif name == "":
            row[job_column.index] = name_above
        else:
            name_above = name
