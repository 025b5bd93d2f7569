"""The starts and ends that a plan's rows give, and what is wrong with them."""

from collections.abc import Iterator
from datetime import datetime, timedelta

import numpy as np

from ipfslib.files.schedules.values import DATE_TOLERANCE, WrittenTime, date_tolerance
from ipfslib.problem.dates import how_long, when, written
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule

Operation = tuple[int, int]  # job and machine


class WrittenTimes:
    """`start` and `end` are in working time, jobs by machines. What no row gives stays NaN.

    All of a pause is one point in working time, so a date within a pause is kept beside it.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.start = np.full(instance.processing.shape, np.nan)
        self.end = np.full(instance.processing.shape, np.nan)
        self._closed_starts: dict[Operation, datetime] = {}
        self._closed_ends: dict[Operation, datetime] = {}
        # Whether a spreadsheet's rounding of a date can hide which tick was meant.
        self._ticks_are_too_fine = instance._ticks.step < date_tolerance(instance)

    @property
    def has_closed_dates(self) -> bool:
        return bool(self._closed_starts or self._closed_ends)

    def add_start(self, operation: Operation, value: WrittenTime) -> None:
        self.start[operation] = value.time
        # To start at a closing is to start while closed, unless rounding may have put it there.
        since_closing = DATE_TOLERANCE if self._ticks_are_too_fine else timedelta()
        if value.date and self._is_in_pause(operation, value.date, since_closing):
            self._closed_starts[operation] = value.date

    def add_end(self, operation: Operation, value: WrittenTime) -> None:
        self.end[operation] = value.time
        if value.date and self._is_in_pause(operation, value.date, DATE_TOLERANCE):
            self._closed_ends[operation] = value.date

    def _is_in_pause(self, operation: Operation, date: datetime, since_closing: timedelta) -> bool:
        """A job that only passes a machine may do so at any time."""
        instance, clock = self.instance, self.instance._clock
        if clock is None or instance.calendar is None or not instance.processing[operation]:
            return False
        return clock.time_of(date - since_closing) == clock.time_of(date + DATE_TOLERANCE)

    def unrounded(self, as_read: Schedule) -> Schedule:
        """Each start that is as early or as late as allowed, but for rounding, made exactly so."""
        if not self._ticks_are_too_fine:
            return as_read
        ticks = self.instance._ticks
        tolerance = ticks.from_time(date_tolerance(self.instance))
        exact, changeovers = ticks.from_time(as_read.start), ticks.from_time(as_read.changeovers)
        ready = ticks.release.astype(float)
        for machine, times in enumerate(ticks.processing.T):
            starts = exact[:, machine]
            for job in np.argsort(starts, kind="stable"):
                limits = [ready[job]]
                if (before := as_read._job_before[job, machine]) >= 0:
                    free_at = starts[before] + times[before] + changeovers[job, machine]
                    limits = [max(ready[job], free_at)]
                if machine == 0:
                    limits.append(ready[job] + ticks.max_wait)
                near = [limit for limit in limits if abs(limit - starts[job]) <= tolerance]
                starts[job] = near[0] if near else starts[job]
            ready = starts + times
        return Schedule(as_read.instance, as_read.line, ticks.to_time(exact))

    def faults(self, schedule: Schedule) -> list[str]:
        return [*self._starts_while_closed(), *self._wrong_ends(schedule)]

    def _starts_while_closed(self) -> Iterator[str]:
        instance = self.instance
        for (job, machine), date in self._closed_starts.items():
            yield (
                f"{instance.job_names[job]} is said to start on {instance.machine_names[machine]} "
                f"at {written(date)}, when the shop is closed. It opens at "
                f"{when(instance, self.start[job, machine])}."
            )

    def _wrong_ends(self, schedule: Schedule) -> Iterator[str]:
        instance = self.instance
        tolerance = date_tolerance(instance) + 1e-9 * np.abs(schedule.end)
        differing = np.argwhere(np.abs(self.end - schedule.end) > tolerance).tolist()
        for job, machine in sorted({*map(tuple, differing), *self._closed_ends}):
            said = when(instance, self.end[job, machine], is_end=True)
            if date := self._closed_ends.get((job, machine)):
                said = f"{written(date)}, when the shop is closed"
            start, end = schedule.start[job, machine], schedule.end[job, machine]
            yield (
                f"{instance.job_names[job]} is said to end on {instance.machine_names[machine]} "
                f"at {said}, but it starts at {when(instance, start)} and takes "
                f"{how_long(instance, instance.processing[job, machine])}."
                f"{_real_end(instance, start, end)}"
            )


def _real_end(instance: Instance, start: float, end: float) -> str:
    """A sentence for a shop with shifts, where an end is more than a sum."""
    if instance._clock is None or instance.calendar is None:
        return ""
    shortly = date_tolerance(instance)
    try:
        pauses = instance._clock.pauses(start + shortly, end - shortly)
    except OverflowError:
        return ""
    ends = f"ends at {when(instance, end, is_end=True)}."
    if not pauses:
        return f" It {ends}"
    _, closes, opens = pauses[0]
    return f" Work pauses from {written(closes)} to {written(opens)}, and {ends}"
