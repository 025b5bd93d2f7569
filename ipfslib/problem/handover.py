"""What is settled in a plan, and how the rest is timed after it. All in ticks."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ipfslib.problem.instance import Instance
from ipfslib.problem.sequences import starts_in_turn
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Flags, Ints

NO_LINE = -1  # of a job that is left out


@dataclass(frozen=True)
class Handover:
    """The operations that are fixed, and the state in which they leave each machine.

    A plan is given as a line for each job, and a turn for each operation: a machine takes its
    jobs by rising turn.
    """

    ticks: Ticks
    fixed: Flags  # [job, machine]
    start: Ints  # of the fixed operations
    earliest: int  # no other starts before this
    free_at: Ints  # [line, machine]
    first_changeover: Ints  # [line, family, machine]; with no rows if there is none

    @classmethod
    def of_empty_shop(cls, instance: Instance, lines: int | None = None) -> "Handover":
        ticks = instance._ticks
        start = np.zeros_like(ticks.processing)
        free_at = np.zeros((lines or instance.lines, instance.machines), np.int64)
        return cls(ticks, start.astype(bool), start, 0, free_at, np.zeros((0, 0, 0), np.int64))

    def after(self, line_of: Ints, start: Any, operations: Flags) -> "Handover":
        """With some more operations fixed, at these starts."""
        ticks = self.ticks
        start = np.where(operations, np.rint(start), self.start).astype(np.int64)
        free_at, first = self.free_at.copy(), self.first_changeover.copy()
        is_added = operations & ~self.fixed & (ticks.processing > 0)
        ends = np.where(is_added, start + ticks.processing, -1)
        for line in np.unique(line_of[is_added.any(axis=1)]):
            jobs = np.flatnonzero(line_of == line)
            free_at[line] = np.maximum(free_at[line], ends[jobs].max(axis=0))
            if ticks.changeovers is not None:
                last_jobs = jobs[ends[jobs].argmax(axis=0)]
                for machine in np.flatnonzero(is_added[jobs].any(axis=0)):
                    first[line, :, machine] = ticks.changeovers.after(last_jobs[machine], machine)
        fixed = self.fixed | operations
        return replace(self, fixed=fixed, start=start, free_at=free_at, first_changeover=first)

    def starts(self, line_of: Ints, turns: Ints, not_before: Any = 0, queued: bool = False) -> Any:
        """The earliest start of every operation. `queued` is as in `queue`."""
        ticks = self.ticks
        start = np.where(self.fixed, self.start, np.maximum(not_before, self.earliest))
        lines, ready = jobs_by_line(line_of), ticks.release
        for machine, times in enumerate(ticks.processing.T):
            begins = start[:, machine]
            begins[:] = np.where(self.fixed[:, machine], begins, np.maximum(begins, ready))
            for line, jobs in lines.items():
                order = self.queue(jobs, turns, machine, queued)
                changeovers = self.changeovers_in_turn(line, order, machine)
                arrivals = begins[order]
                set_up_at = self.free_at[line, machine] + changeovers[:1]
                arrivals[:1] = np.maximum(arrivals[:1], set_up_at)
                begins[order] = starts_in_turn(arrivals, times[order], changeovers)
            ready = begins + times
        return start

    def queue(self, jobs: Ints, turns: Ints, machine: int, queued: bool = False) -> Ints:
        """Those of a line's jobs that have yet to use a machine, in turn.

        With `queued`, also those that need no time there.
        """
        takes_turn = (self.ticks.processing[jobs, machine] > 0) | queued
        jobs = jobs[takes_turn & ~self.fixed[jobs, machine]]
        return jobs[turns[jobs, machine].argsort(kind="stable")]

    def changeovers_in_turn(self, line: int, order: Ints, machine: int) -> Ints:
        times = self.ticks.changeovers_in_turn(order, machine)
        if self.ticks.changeovers is not None and len(self.first_changeover) and len(order):
            times[0] = self.first_changeover[line, self.ticks.changeovers.family[order[0]], machine]
        return times

    def soonest_lines(self, jobs: Ints) -> list[int]:
        """For each of these jobs in turn, the line at whose end it is done soonest."""
        ticks, chosen = self.ticks, []
        free_at, first = self.free_at.copy(), self.first_changeover.copy()
        for job in jobs:
            needed = np.flatnonzero(ticks.processing[job])
            ends = free_at.copy()
            if ticks.changeovers is not None:
                ends += first[:, ticks.changeovers.family[job]]
            ready = np.full(len(ends), max(ticks.release[job], self.earliest))
            for machine in needed:
                ready = np.maximum(ready, ends[:, machine]) + ticks.processing[job, machine]
                ends[:, machine] = ready
            line = int(ready.argmin())
            chosen.append(line)
            free_at[line, needed] = ends[line, needed]
            if ticks.changeovers is not None:
                for machine in needed:
                    first[line, :, machine] = ticks.changeovers.after(job, machine)
        return chosen


def jobs_by_line(line_of: Ints) -> dict[int, Ints]:
    used = np.unique(line_of[line_of != NO_LINE]).tolist()
    return {line: np.flatnonzero(line_of == line) for line in used}


def turns_by(*keys: Any) -> Ints:
    """Turns that follow the first of these tables of jobs by machines. Later ones break ties."""
    return np.lexsort(np.broadcast_arrays(*keys[::-1]), axis=0).argsort(axis=0)
