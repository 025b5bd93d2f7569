"""Where and when every job runs."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ipfslib.problem import validate
from ipfslib.problem.dates import Moment, on_calendar
from ipfslib.problem.downtime import Downtime
from ipfslib.problem.instance import Instance, html_summary, require_instance
from ipfslib.problem.sequences import checked_sequences, common_order, earliest_starts
from ipfslib.problem.validate import Floats, Ints, frozen
from ipfslib.problem.words import listed, plain

if TYPE_CHECKING:
    import pandas as pd

    from ipfslib.problem.situation import Situation


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Schedule:
    """A line for each job (from 0), and its start on each machine.

    The objectives are computed from the starts unless they are stated. Nothing here makes
    sure that the schedule can be run, or that what it states is true: `check` does.
    `wait_excess` is the total time by which jobs start later than the wait limit allows.
    """

    instance: Instance
    line: Ints
    start: Floats
    makespan: float
    earliness_tardiness: float
    wait_excess: float
    # A schedule from `replan` has its own.
    _situation: ClassVar["Situation | None"] = None
    _downtime: ClassVar[Downtime] = Downtime({}, {})

    def __init__(
        self,
        instance: Instance,
        line: ArrayLike,
        start: ArrayLike,
        *,
        makespan: float | None = None,
        earliness_tardiness: float | None = None,
        wait_excess: float | None = None,
    ) -> None:
        require_instance(instance)
        lines = validate.numbers("line", line)
        if lines.shape != (instance.jobs,) or np.any((lines % 1 != 0) | (lines >= instance.lines)):
            raise ValueError(
                f"line must give each of the {instance.jobs} jobs a whole number "
                f"from 0 to {instance.lines - 1}"
            )
        starts = validate.numbers("start", start, negative=True)
        if starts.shape != instance.processing.shape:
            raise ValueError(
                f"start must have shape {instance.processing.shape}, jobs by machines; "
                f"got {starts.shape}"
            )
        vars(self).update(instance=instance, line=frozen(lines.astype(np.int64)), start=starts)
        ticks = instance._ticks
        if makespan is None:
            makespan = self.completion.max()
        if earliness_tardiness is None:
            earliness_tardiness = ticks.to_cost(ticks.costs(self._end_ticks[:, -1]).sum())
        if wait_excess is None:
            wait_excess = ticks.to_time(self._excess_ticks.sum())
        vars(self).update(
            makespan=float(makespan),
            earliness_tardiness=float(earliness_tardiness) + 0.0,  # turns -0.0 into 0.0
            wait_excess=float(wait_excess),
        )

    @classmethod
    def from_sequences(cls, instance: Instance, sequences: Iterable[Iterable[int]]) -> "Schedule":
        """Run each line's jobs (numbered from 0) in the order given, as early as possible.

        A job passes a machine on which it needs no time, and causes no changeover there.
        """
        require_instance(instance)
        ticks = instance._ticks
        line = np.zeros(instance.jobs, np.int64)
        start = np.zeros_like(ticks.processing)
        for index, jobs in enumerate(checked_sequences(instance, sequences)):
            if not jobs:
                continue
            line[jobs] = index
            ready = ticks.release[jobs]
            for machine in range(instance.machines):
                start[jobs, machine] = earliest_starts(ticks, jobs, machine, ready)
                ready = start[jobs, machine] + ticks.processing[jobs, machine]
        return cls(instance, line, ticks.to_time(start))

    def with_sequences(self, sequences: Iterable[Iterable[int]]) -> "Schedule":
        """The same jobs in other orders, as early as possible.

        After a replan, the jobs that have begun or are frozen stay, wherever they are listed.
        """
        if self._situation is None:
            return Schedule.from_sequences(self.instance, sequences)
        lists, lines = checked_sequences(self.instance, sequences), self._situation.lines
        if any(lists[lines:]):
            raise ValueError(f"this plan has more lines than it can use; keep to the first {lines}")
        return self._situation.schedule(lists[:lines])

    @cached_property
    def _start_ticks(self) -> Floats:
        return self.instance._ticks.from_time(self.start)

    @cached_property
    def _end_ticks(self) -> Floats:
        return self._start_ticks + self.instance._ticks.processing

    @cached_property
    def _excess_ticks(self) -> Floats:
        waits = self._start_ticks[:, 0] - self.instance._ticks.release
        return np.maximum(waits - self.instance._max_wait_ticks, 0)

    @cached_property
    def end(self) -> Floats:
        """When each operation ends, jobs by machines."""
        return frozen(self.instance._ticks.to_time(self._end_ticks))

    @property
    def completion(self) -> Floats:
        """When each job leaves the last machine."""
        return self.end[:, -1]

    @property
    def waits(self) -> Floats:
        """How long each job waits between its release and its first start."""
        ticks = self.instance._ticks
        return ticks.to_time(self._start_ticks[:, 0] - ticks.release)

    @property
    def loads(self) -> Floats:
        """The total processing time on each line."""
        ticks = self.instance._ticks
        work = np.bincount(self.line, ticks.processing.sum(axis=1), self.instance.lines)
        return ticks.to_time(work)

    @cached_property
    def _job_before(self) -> Ints:
        """The job that last used the machine before each operation; -1 if none, or if it passes."""
        before = np.full(self.start.shape, -1)
        for machine, times in enumerate(self.instance._ticks.processing.T):
            in_turn = np.lexsort((self.start[:, machine], self.line))
            jobs = in_turn[times[in_turn] > 0]
            before[jobs[1:], machine] = np.where(np.diff(self.line[jobs]) == 0, jobs[:-1], -1)
        return before

    @cached_property
    def changeovers(self) -> Floats:
        """How long the machine is changed over before each operation, jobs by machines."""
        ticks = self.instance._ticks
        times = np.zeros(self.start.shape, np.int64)
        if ticks.changeovers is not None:
            for machine, before in enumerate(self._job_before.T):
                jobs = np.flatnonzero(before >= 0)
                times[jobs, machine] = ticks.changeovers.between(before[jobs], jobs)[:, machine]
        return frozen(ticks.to_time(times))

    @property
    def _prices(self) -> tuple[float, float]:
        """What its moved jobs add to makespan and cost while a replan chooses, in ticks."""
        if self._situation is None:
            return 0, 0
        moved = int(self._situation.is_moved(self.line).sum())
        return moved * self._situation.prices[0], moved * self._situation.prices[1]

    def _dates(self, job: int, machine: int) -> tuple[Moment, Moment]:
        """When an operation starts and ends, on the clock."""
        instance = self.instance
        start, end = float(self.start[job, machine]), float(self.end[job, machine])
        if instance.processing[job, machine]:
            return on_calendar(instance, start), on_calendar(instance, end, is_end=True)
        # A job passes a machine as its last work ends, or else as its first begins.
        has_begun = bool(instance.processing[job, :machine].any())
        return on_calendar(instance, start, has_begun), on_calendar(instance, end, has_begun)

    @property
    def sequences(self) -> list[list[int]]:
        """Each line's jobs, in the order in which its machines take them.

        If the machines disagree, in the order in which the jobs start.
        """
        ticks, by_start = self.instance._ticks, self._jobs_by_start()
        if not ticks.has_zero_times:
            return by_start
        # A job that passes the first machine can start before jobs that it then follows.
        return [
            [jobs[row] for row in common_order(self.start[jobs], ticks.processing[jobs])]
            if jobs
            else []
            for jobs in by_start
        ]

    def _jobs_by_start(self) -> list[list[int]]:
        # Later machines break the ties that operations of no length cause.
        keys = np.stack([self.start, self.end], axis=2).reshape(self.instance.jobs, -1)
        sequences: list[list[int]] = [[] for _ in range(self.instance.lines)]
        for job in np.lexsort(keys.T[::-1]).tolist():
            sequences[self.line[job]].append(job)
        return sequences

    def to_frame(self) -> "pd.DataFrame":
        """A row per job, with lines numbered from 1. With shifts, also its dates."""
        import pandas as pd

        instance, ticks = self.instance, self.instance._ticks
        columns: dict[str, Any] = {
            "line": self.line + 1,
            "release": instance.release,
            "start": self.start[:, 0],
            "end": self.completion,
            "wait": self.waits,
            "wait_excess": ticks.to_time(self._excess_ticks),
        }
        if instance.due is not None:
            lateness = ticks.to_time(self._end_ticks[:, -1] - ticks.due)
            columns["due"] = instance.due
            columns["earliness"] = np.maximum(-lateness, 0) + 0.0
            columns["tardiness"] = np.maximum(lateness, 0)
        if instance.calendar is not None:
            columns["start_date"] = [self._dates(job, 0)[0] for job in range(instance.jobs)]
            columns["end_date"] = [self._dates(job, -1)[1] for job in range(instance.jobs)]
        return pd.DataFrame(columns, index=pd.Index(instance.job_names, name="job"))

    def operations(self) -> "pd.DataFrame":
        """A row per operation, with lines numbered from 1. With shifts, also its dates."""
        import pandas as pd

        instance = self.instance
        columns: dict[str, Any] = {
            "job": [job for job in instance.job_names for _ in range(instance.machines)],
            "line": np.repeat(self.line + 1, instance.machines),
            "machine": list(instance.machine_names) * instance.jobs,
            "start": self.start.ravel(),
            "end": self.end.ravel(),
        }
        if instance.calendar is not None:
            dates = [self._dates(*operation) for operation in np.ndindex(self.start.shape)]
            columns["start_date"], columns["end_date"] = map(list, zip(*dates))
        return pd.DataFrame(columns)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Schedule)
            and self.instance == other.instance
            and np.array_equal(self.line, other.line)
            and np.array_equal(self.start, other.start)
        )

    def __hash__(self) -> int:
        return hash((self.instance, self.line.tobytes()))

    def _heading(self) -> str:
        excess = f", wait limit exceeded by {plain(self.wait_excess)}" if self.wait_excess else ""
        return (
            f"Schedule: makespan {plain(self.makespan)}, "
            f"earliness-tardiness {plain(self.earliness_tardiness)}{excess}"
        )

    def __repr__(self) -> str:
        names = self.instance.job_names
        rows = [
            f"  line {index + 1}: {listed([names[job] for job in jobs], 20)}"
            for index, jobs in enumerate(self.sequences)
            if jobs
        ]
        if len(rows) > 20:
            rows[20:] = ["  ..."]
        return "\n".join([self._heading(), *rows])

    def _repr_html_(self) -> str:
        return html_summary(self._heading(), self.to_frame().sort_values(["line", "start"]))
