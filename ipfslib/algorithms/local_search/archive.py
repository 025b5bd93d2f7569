"""The best plans seen, for every deadline."""

import copy
from collections.abc import Sequence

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
from ipfslib.algorithms.kernels.arrays import copy_into, fill
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.scoring import deviation_cost
from ipfslib.algorithms.kernels.shop import (
    Jobs,
    Opening,
    append_job,
    change_over,
    copy_kinks,
    first_family,
    is_moved,
    job_records,
    limit_is_enforced,
    wait_excess,
)
from ipfslib.algorithms.local_search.lines import Lines, lines_for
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

    def __init__(
        self, ticks: Ticks, wait: str, opening: Opening | None = None, known: Sequence[Plan] = ()
    ) -> None:
        """It begins with any `known` plans, which win ties, and those of some dispatching rules."""
        self.processing, self.jobs = ticks.processing, job_records(ticks)
        self.changeovers, self.enforced = ticks.changeovers, limit_is_enforced(ticks, wait)
        self.lines, self.jobs_per_line = ticks.lines, len(self.jobs) / ticks.lines
        self.is_plain, self.has_empty_lines = is_plain(ticks, wait), opening is None
        self.opening = opening or Opening.empty(
            len(self.jobs), self.lines, self.processing.shape[1]
        )
        self.earliness_counts = bool(self.jobs["earliness_weight"].any() or len(self.opening.kinks))
        self.makespan_bound = max(makespan_bound(ticks), int(self.opening.makespan.max()))
        self.front, self.excess = np.empty((0, 4)), np.inf
        self.plans: Plans = np.empty((0, len(self.jobs) + ticks.lines), np.uint32)
        self.add(np.vstack([*known, first_plans(ticks, self.jobs, self.enforced, self.opening)]))

    def add(self, plans: Plans) -> None:
        shop = self.processing, self.jobs, self.changeovers, self.opening, self.enforced
        front, excess = lowered_front(self.front, self.excess, plans, len(self.plans), *shop)
        if len(front) and front[:, OWNER].max() >= len(self.plans):
            owners = np.concatenate([self.plans, plans])[renumber_owners(front)]
            # One assignment, so that Ctrl-C cannot leave the three out of step.
            vars(self).update(front=front, excess=excess, plans=owners)

    def lines_for(self, plan: Plan, times: Ints | None = None) -> Lines:
        times = self.processing if times is None else times
        return lines_for(plan, times, self.jobs, self.changeovers, self.opening)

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
        bound = self.makespan_bound if kind == "makespan" else self.opening.cost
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
    opening: Opening,
    enforced: bool,
) -> tuple[Floats, float]:
    """Lower the front with some plans, numbered from `first_owner`. Less excess starts anew."""
    for index in range(len(plans)):
        plan = plans[index]
        shortest, excess, base, kinks = judge_plan(
            plan, processing, jobs, changeovers, opening, enforced
        )
        if excess < least_excess:
            front, least_excess = front[:0], excess
        if excess == least_excess and is_below(front, shortest, base):
            front = lower_envelope(front, convex_curve(shortest, base, kinks, first_owner + index))
    return front, least_excess


@kernel
def judge_plan(
    plan: Plan,
    processing: Ints,
    jobs: Jobs,
    changeovers: Changeovers | None,
    opening: Opening,
    enforced: bool,
) -> tuple[float, float, float, Floats]:
    """Its least makespan, its excess, its least cost, and the kinks of its curve as a heap."""
    count, machines = processing.shape
    lines, most_kinks = len(plan) - count, 2 * count + len(opening.kinks)
    line_kinks, all_kinks = np.empty((most_kinks, 2)), np.empty((most_kinks, 2))
    free_at, capped = np.empty(machines, np.int64), enforced and machines == 1
    set_for = np.empty(machines, np.int64)
    shortest, excess, base, moved, done = 0, 0.0, opening.cost, 0, 0
    pooled = copy_kinks(opening, lines, all_kinks)
    for line in range(lines):
        size, shortest = plan[count + line], max(shortest, opening.makespan[line])
        copy_into(free_at, opening.free_at[line])
        if changeovers is not None:
            fill(set_for, first_family(changeovers, line))
        kinks, work = copy_kinks(opening, line, line_kinks), 0
        for job in plan[done : done + size]:
            moved += is_moved(opening, job, line)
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
    delay = moved * opening.makespan_price
    for kink in range(pooled):
        all_kinks[kink, PLACE] += delay
    return shortest + delay, excess, base + moved * opening.cost_price, all_kinks[:pooled]
