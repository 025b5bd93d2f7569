"""Optimal timing for given sequences."""

import numpy as np

from ipfslib.algorithms.idle_time.envelope import START, convex_curve, cost_at
from ipfslib.algorithms.idle_time.idle import PLACE, time_line, time_passing_jobs
from ipfslib.algorithms.kernels.shop import job_records, limit_is_enforced
from ipfslib.algorithms.settings import WAITS
from ipfslib.problem import validate
from ipfslib.problem.handover import NO_LINE, Handover, jobs_by_line, turns_by
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Flags, Floats, Ints
from ipfslib.problem.words import plain


class Timing:
    """The lines and orders of a schedule, ready to be timed for any deadline (in ticks).

    With `queued`, a job takes its turn even on a machine that it does not need. Some saved
    results were found that way. `only` leaves the other jobs out.
    """

    def __init__(
        self, schedule: Schedule, wait: str, queued: bool = False, only: Flags | None = None
    ) -> None:
        if not isinstance(schedule, Schedule):
            raise TypeError(f"schedule must be a Schedule; got {type(schedule).__name__}")
        validate.choice("wait", wait, WAITS)
        instance, situation = schedule.instance, schedule._situation
        self._schedule, ticks = schedule, instance._ticks
        only = np.ones(instance.jobs, bool) if only is None else only
        line_of, turns = np.where(only, schedule.line, NO_LINE), turns_in(schedule)
        handover = situation.handover if situation else Handover.of_empty_shop(instance)
        self.start = handover.starts(line_of, turns, queued=queued)
        earliest = self.start[:, -1] + ticks.processing[:, -1]
        self.shortest = float(earliest[only].max(initial=0))

        # On the last machine: each job's best completion, and the work that follows it.
        self._completion, self._work_after = earliest.astype(float), np.zeros(instance.jobs)
        jobs, last = job_records(ticks), instance.machines - 1
        capped = limit_is_enforced(ticks, wait) and instance.machines == 1
        is_settled = handover.fixed[:, last]
        self.base = float(ticks.costs(earliest)[only & is_settled].sum())
        self.line_kinks: dict[int, Floats] = {}
        for line, its_jobs in jobs_by_line(line_of).items():
            order = handover.queue(its_jobs, turns, last, queued)
            work = ticks.processing[order, last] + handover.changeovers_in_turn(line, order, last)
            timed = time_line(order.astype(np.uint32), earliest[order], work, jobs, capped)
            self._completion[order], cost, self.line_kinks[line] = timed
            self._work_after[order] = work.sum() - work.cumsum()
            self.base += cost
        passes = (ticks.processing[:, last] == 0) & ~is_settled & (not queued)
        passing = np.flatnonzero(passes & only)
        cost, self.own_kinks = time_passing_jobs(passing, earliest, jobs, capped)
        self._completion[passing] = self.own_kinks[:, PLACE]
        self.base += cost

    def curve(self, owner: int = 0, prices: tuple[float, float] = (0, 0)) -> Floats:
        """`prices` are added to its makespans and its costs."""
        kinks = as_heap(np.concatenate([*self.line_kinks.values(), self.own_kinks]))
        kinks[:, PLACE] += prices[0]
        return convex_curve(self.shortest + prices[0], self.base + prices[1], kinks, owner)

    def schedule(self, deadline: float) -> Schedule:
        instance, line = self._schedule.instance, self._schedule.line
        start = self.start.astype(float)
        completion = np.minimum(self._completion, deadline - self._work_after)
        start[:, -1] = completion - instance._ticks.processing[:, -1]
        if situation := self._schedule._situation:
            return situation.timed(line, start)
        return Schedule(instance, line, instance._ticks.to_time(start))


def turns_in(schedule: Schedule) -> Ints:
    """Ties go to the operation that ends first, and then to the job that starts first."""
    by_start = [job for jobs in schedule._jobs_by_start() for job in jobs]
    return turns_by(schedule.start, schedule.end, np.argsort(by_start)[:, None])


def as_heap(kinks: Floats) -> Floats:
    return kinks[np.argsort(-kinks[:, PLACE])]


@validate.known_keywords
def retime(schedule: Schedule, deadline: float | None = None, *, wait: str = "enforce") -> Schedule:
    """The same lines and orders, with the idle time that gives the least earliness-tardiness.

    No job ends after `deadline`. Unless `wait="report"`, no job is held back past the wait limit.
    A schedule from `replan` keeps its past, and keeps clear of machines that are down.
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
