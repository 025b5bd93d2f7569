"""Optimal timing for given sequences."""

import numpy as np

from ipfslib.algorithms.idle_time.envelope import START, convex_curve, cost_at
from ipfslib.algorithms.idle_time.idle import PLACE, time_line, time_passing_jobs
from ipfslib.algorithms.kernels.arrays import Indices
from ipfslib.algorithms.kernels.shop import job_records, limit_is_enforced
from ipfslib.algorithms.settings import WAITS
from ipfslib.problem import validate
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import starts_in_turn
from ipfslib.problem.validate import Floats, Ints
from ipfslib.problem.words import plain


class Timing:
    """The lines and orders of a schedule, ready to be timed for any deadline (in ticks).

    With `queued`, a job takes its turn even on a machine that it does not need. Some saved
    results were found that way.
    """

    def __init__(self, schedule: Schedule, wait: str, queued: bool = False) -> None:
        if not isinstance(schedule, Schedule):
            raise TypeError(f"schedule must be a Schedule; got {type(schedule).__name__}")
        validate.choice("wait", wait, WAITS)
        self._schedule, ticks = schedule, schedule.instance._ticks
        jobs = job_records(ticks)
        capped = limit_is_enforced(ticks, wait) and schedule.instance.machines == 1
        takes_turn = (ticks.processing > 0) | queued
        self._start = np.zeros(ticks.processing.shape)
        # On the last machine: each job's best completion, and the work that follows it.
        self._completion, self._work_after = np.zeros((2, len(jobs)))
        ready, base, kinks = ticks.release.copy(), 0.0, []
        for sequence in map(np.array, filter(None, schedule._jobs_by_start())):
            for machine in range(schedule.instance.machines):
                self._start[sequence, machine] = ready[sequence]  # stays so for those that pass
                order = _order_on(schedule, sequence[takes_turn[sequence, machine]], machine)
                times = ticks.processing[order, machine]
                changeovers = ticks.changeovers_in_turn(order, machine)
                starts = starts_in_turn(ready[order], times, changeovers)
                self._start[order, machine], ready[order] = starts, starts + times
            work = times + changeovers  # these, and `order`, are now the last machine's
            completions, cost, line_kinks = time_line(order, ready[order], work, jobs, capped)
            self._completion[order] = completions
            self._work_after[order] = work.sum() - work.cumsum()
            base += cost
            kinks.append(line_kinks)
        passing = np.flatnonzero(~takes_turn[:, -1])
        cost, own_kinks = time_passing_jobs(passing, ready, jobs, capped)
        self._completion[passing] = own_kinks[:, PLACE]
        base, pooled = base + cost, np.concatenate([*kinks, own_kinks])
        self.shortest = float(ready.max())
        self._kinks, self._base = pooled[np.argsort(-pooled[:, PLACE])], base  # sorted, so a heap

    def curve(self, owner: int = 0) -> Floats:
        return convex_curve(self.shortest, self._base, self._kinks.copy(), owner)

    def schedule(self, deadline: float) -> Schedule:
        instance = self._schedule.instance
        start = self._start.copy()
        completion = np.minimum(self._completion, deadline - self._work_after)
        start[:, -1] = completion - instance._ticks.processing[:, -1]
        return Schedule(instance, self._schedule.line, instance._ticks.to_time(start))


def _order_on(schedule: Schedule, jobs: Ints, machine: int) -> Indices:
    """A line's jobs in the order in which one machine takes them."""
    turns = np.lexsort((schedule.end[jobs, machine], schedule.start[jobs, machine]))
    return jobs[turns].astype(np.uint32)


@validate.known_keywords
def retime(schedule: Schedule, deadline: float | None = None, *, wait: str = "enforce") -> Schedule:
    """The same lines and orders, with the idle time that gives the least earliness-tardiness.

    No job ends after `deadline`. Unless `wait="report"`, no job is held back past the wait limit.
    """
    timing, ticks = Timing(schedule, wait), schedule.instance._ticks
    if deadline is None or deadline == np.inf:
        return timing.schedule(np.inf)
    latest = float(ticks.from_time(validate.number("deadline", deadline)))
    if latest < timing.shortest:
        raise ValueError(
            f"these sequences cannot end by the deadline of {plain(deadline)}; "
            f"the soonest is {plain(ticks.to_time(timing.shortest))}"
        )
    return timing.schedule(latest)


def retime_curve(schedule: Schedule, *, wait: str = "enforce") -> Floats:
    """The corners of the whole trade-off that `retime` offers: makespan, earliness-tardiness.

    Between two corners the trade-off is a straight line.
    """
    curve = Timing(schedule, wait).curve()
    costs = cost_at(curve, curve[:, START])
    return schedule.instance._ticks.to_points(np.column_stack([curve[:, START], costs]))
