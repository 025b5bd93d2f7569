"""The best plans seen, for every deadline."""

import copy

import numpy as np

from ipfslib.algorithms.idle_time.envelope import (
    OWNER,
    START,
    convex_curve,
    cost_at,
    is_below,
    lower_envelope,
    renumber_owners,
    segment_at,
)
from ipfslib.algorithms.idle_time.idle import PLACE, WEIGHT, add_job, add_kink, passing_completion
from ipfslib.algorithms.kernels.arrays import fill
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.scoring import deviation_cost
from ipfslib.algorithms.kernels.shop import (
    NO_FAMILY,
    Jobs,
    append_job,
    change_over,
    job_records,
    limit_is_enforced,
    wait_excess,
)
from ipfslib.algorithms.local_search.plans import Plan, Plans, first_plans
from ipfslib.problem.bounds import makespan_bound
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Floats, Ints


def is_plain(ticks: Ticks, wait: str) -> bool:
    """Whether faster methods may apply: no wait limit binds, and no job passes a machine."""
    return not limit_is_enforced(ticks, wait) and bool(ticks.processing.all())


class Archive:
    """Only plans of the least wait excess seen are kept. `front` is their lower envelope."""

    def __init__(self, ticks: Ticks, wait: str) -> None:
        """It begins with the plans of some dispatching rules."""
        self.processing, self.jobs = ticks.processing, job_records(ticks)
        self.changeovers, self.enforced = ticks.changeovers, limit_is_enforced(ticks, wait)
        self.lines, self.jobs_per_line = ticks.lines, len(self.jobs) / ticks.lines
        self.is_plain = is_plain(ticks, wait)
        self.makespan_bound = makespan_bound(ticks)
        self.front, self.excess = np.empty((0, 4)), np.inf
        self.plans: Plans = np.empty((0, len(self.jobs) + ticks.lines), np.uint32)
        self.add(first_plans(ticks, self.jobs, self.enforced))

    def add(self, plans: Plans) -> None:
        shop = self.processing, self.jobs, self.changeovers, self.enforced
        front, excess = lowered_front(self.front, self.excess, plans, len(self.plans), *shop)
        if len(front) and front[:, OWNER].max() >= len(self.plans):
            owners = np.concatenate([self.plans, plans])[renumber_owners(front)]
            # One assignment, so that Ctrl-C cannot leave the three out of step.
            vars(self).update(front=front, excess=excess, plans=owners)

    def branch(self) -> "Archive":
        """A copy for one walk. The arrays are shared, as none is changed in place."""
        return copy.copy(self)

    def plan_for(self, deadline: float) -> Plan:
        """The best plan for a deadline, or the shortest if none meets it."""
        segment = segment_at(self.front, max(deadline, self.shortest))
        plan: Plan = self.plans[int(self.front[segment, OWNER])]
        return plan

    @property
    def shortest(self) -> float:
        return float(self.front[0, START])

    @property
    def longest(self) -> float:
        """The makespan of the least cost."""
        return float(self.front[-1, START])

    def best(self, kind: str) -> float:
        """The least "makespan" or "cost"."""
        return self.shortest if kind == "makespan" else float(cost_at(self.front, self.longest))

    def is_at_bound(self, kind: str) -> bool:
        bound = self.makespan_bound if kind == "makespan" else 0
        return not self.excess and self.best(kind) <= bound


@kernel
def lowered_front(
    front: Floats,
    least_excess: float,
    plans: Plans,
    first_owner: int,
    processing: Ints,
    jobs: Jobs,
    changeovers: Changeovers | None,
    enforced: bool,
) -> tuple[Floats, float]:
    """Lower the front with some plans, numbered from `first_owner`. Less excess starts anew."""
    for index in range(len(plans)):
        plan = plans[index]
        shortest, excess, base, kinks = judge_plan(plan, processing, jobs, changeovers, enforced)
        if excess < least_excess:
            front, least_excess = front[:0], excess
        if excess == least_excess and is_below(front, shortest, base):
            front = lower_envelope(front, convex_curve(shortest, base, kinks, first_owner + index))
    return front, least_excess


@kernel
def judge_plan(
    plan: Plan, processing: Ints, jobs: Jobs, changeovers: Changeovers | None, enforced: bool
) -> tuple[float, float, float, Floats]:
    """Its least makespan, its excess, its least cost, and the kinks of its curve as a heap."""
    count, machines = processing.shape
    line_kinks, all_kinks = np.empty((2 * count, 2)), np.empty((2 * count, 2))
    free_at, capped = np.empty(machines, np.int64), enforced and machines == 1
    set_for = np.empty(machines, np.int64)
    shortest, excess, base, pooled, done = 0, 0.0, 0.0, 0, 0
    for size in plan[count:]:
        fill(free_at, 0)
        if changeovers is not None:
            fill(set_for, NO_FAMILY)
        kinks = work = 0
        for job in plan[done : done + size]:
            if changeovers is not None:
                was_free_at = free_at[-1]
                change_over(changeovers, changeovers.family[job], processing[job], set_for, free_at)
                work += free_at[-1] - was_free_at
            if enforced:
                excess += wait_excess(jobs[job], free_at[0])
            end, time = append_job(free_at, processing[job], jobs[job].release), processing[job, -1]
            shortest, work = max(shortest, end), work + time
            if time:
                kinks, cost = add_job(line_kinks, kinks, jobs[job], end, work, capped)
            else:
                completion = passing_completion(jobs[job], end, capped)
                cost = deviation_cost(jobs[job], completion)
                if completion > shortest:
                    pooled = add_kink(all_kinks, pooled, completion, jobs[job].earliness_weight)
            base += cost
        done += size
        for kink in range(kinks):
            deadline = line_kinks[kink, PLACE] + work
            if deadline > shortest:
                pooled = add_kink(all_kinks, pooled, deadline, line_kinks[kink, WEIGHT])
    return float(shortest), excess, base, all_kinks[:pooled]
