"""Which times in a plan's file a person has entered, and what had been planned in their place."""

from contextlib import suppress

import numpy as np

from ipfslib.files.cells.cell import clean, text_of
from ipfslib.files.schedules.as_saved import schedule_grid
from ipfslib.files.schedules.builder import Entry, ScheduleBuilder
from ipfslib.files.schedules.layout import find_layout
from ipfslib.files.schedules.replanned import rounding_of, times_between
from ipfslib.files.schedules.times import Operation, WrittenTimes
from ipfslib.files.schedules.values import WrittenTime, loosely
from ipfslib.files.tables.header_row import find_table
from ipfslib.files.tables.table import Grid
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import counted, listed


class Entries:
    """`starts` and `ends` were typed over the plan's, or stand in columns of actual times.

    `saved` is the plan as it was before that, if the file still shows it. `today` holds the times
    of today's orders, and `rows` says where each operation stands.
    """

    def __init__(
        self,
        builder: ScheduleBuilder,
        jobs_sheet: Grid | None,
        saved: Schedule | None,
        today: Floats,
        now: float,
    ) -> None:
        self.instance, self.request, self.rows = builder.instance, builder.request, builder.rows()
        self.today, self.now = today, now
        self.starts: dict[Operation, Entry] = {}
        self.ends: dict[Operation, Entry] = {}
        written = builder.build().schedule
        self._line, self._start, self._end = written.line, written.start.copy(), builder.times.end
        copies = [self._read(jobs_sheet), builder] if jobs_sheet else [builder]  # the last wins
        if saved:
            self._compare_with(saved, copies)
        else:
            self._compare_with_the_orders(written)
        if jobs_sheet and not saved:
            self.request.note("The Line sheets' starts and ends were read, not the Jobs sheet's.")
        for copy in copies:
            self.starts |= copy.times_below("start", is_actual=True)
            self.ends |= copy.times_below("end", is_actual=True)
        self._tell(knows_what_was_typed=saved is not None)

        times = times_between(self._start, self._end, self.instance.replace(processing=today))
        lines = max(self.instance.lines, int(self._line.max()) + 1)
        as_planned = self.instance.replace(processing=np.maximum(times, 0), lines=lines)
        self.planned = Schedule(as_planned, self._line, self._start)

    def _read(self, grid: Grid) -> ScheduleBuilder:
        """Another copy of the plan. It may still have jobs whose rows were deleted."""
        table = find_table(grid)
        column = find_layout(table, self.instance, is_for_one_line=False).roles["job"]
        names = {loosely(text_of(clean(name))) for name in self.instance.job_names}
        for row, name in table.read(column, text_of).items():
            if loosely(name) not in names:
                del table.rows[row]
        return ScheduleBuilder(self.instance, self.request, True, {None: table})

    def _compare_with(self, saved: Schedule, copies: list[ScheduleBuilder]) -> None:
        untouched = self._read(schedule_grid("", saved))
        for role, entries, planned, as_saved in (
            ("start", self.starts, self._start, untouched.times.start),
            ("end", self.ends, self._end, untouched.times.end),
        ):
            rounding = rounding_of(as_saved, self.instance)
            for copy in copies:
                for operation, entry in copy.times_below(role).items():
                    if abs(entry.value.time - as_saved[operation]) > rounding[operation]:
                        entries[operation], planned[operation] = entry, as_saved[operation]
        with suppress(ValueError):  # the copies have not the same jobs
            line = copies[0].lines()
            self._line = np.where(line != untouched.lines(), line, self._line)

    def _compare_with_the_orders(self, written: Schedule) -> None:
        """With no untouched copy, the sign of an entry is a time other than that of the orders.

        For work that is running, it is more likely the orders that have changed, unless its end
        runs into what follows: that cannot have been planned.
        """
        start, end, next_start = self._start, self._end, np.full(self._end.shape, np.inf)
        next_start[:, :-1] = start[:, 1:]
        for job, machine in np.argwhere(written._job_before >= 0):
            before = written._job_before[job, machine], machine
            next_start[before] = min(next_start[before], start[job, machine])
        rounding = rounding_of(end, self.instance)
        differs = (start < self.now) & (np.abs(end - start - self.today) > rounding)
        is_entry = differs & ((end <= self.now) | (end > next_start + rounding))
        for job, machine in np.argwhere(is_entry).tolist():
            for entries, times in ((self.starts, start), (self.ends, end)):
                time = WrittenTime(float(times[job, machine]))
                entries[job, machine] = Entry(time, self.rows[job, machine])
        self._end = np.where(is_entry, np.minimum(end, next_start), end)
        if running := np.flatnonzero((differs & ~is_entry).any(axis=1)).tolist():
            self.request.note(
                "The plan and the orders differ on the time of work that is running, and the "
                f"orders count: {listed([self.instance.job_names[job] for job in running])}."
            )

    def _tell(self, knows_what_was_typed: bool) -> None:
        every = [*self.starts.items(), *self.ends.items()]
        if entered := {each for each, entry in every if entry.is_actual or knows_what_was_typed}:
            self.request.facts.append(
                f"Times were entered for {counted(len(entered), 'operation')}"
            )
        times = WrittenTimes(self.instance)
        for add, entries in ((times.add_start, self.starts), (times.add_end, self.ends)):
            for operation, entry in entries.items():
                add(operation, entry.value)
        if times.has_closed_dates:
            self.request.note("Some actual times are outside the shifts. Only open time counts.")
