"""The phases of the load balancing procedure (the paper's Table 2).

Phase 5, the objectives, is `shop.score`.
"""

import math
from typing import Any

import numpy as np

from ..problem.instance import Instance
from ..problem.validate import Floats, Ints
from .jit import kernel_step
from .shop import Jobs, Orders

_NEVER = 2**62


def criticality(instance: Instance) -> Floats:
    """Phase 1: a job's share of the longest total time, plus 1 / (slack + 1)."""
    ticks = instance._ticks
    total = ticks.processing.sum(axis=1)
    length = total / max(total.max(), 1)
    if instance.due is None:
        return length
    slack = ticks.to_time(np.maximum(0, ticks.due - ticks.release - total))
    return length + 1 / (slack + 1)


def critical_jobs(instance: Instance, share: float) -> Ints:
    """Phase 1: the jobs with the highest scores, highest first."""
    count = math.ceil(round(share * instance.jobs, 9))  # 0.28 * 25 is a hair above 7
    return np.argsort(-criticality(instance), kind="stable")[:count]


@kernel_step
def soonest_line(job: Any, clock: Ints) -> Any:
    """Phase 2: the line that can start the job first.

    Table 2 first drops the lines that would break the wait limit. That changes nothing: if
    the soonest line breaks it, so do all the others, and the fallback is the soonest again.
    """
    best, soonest = 0, _NEVER
    for line in range(len(clock)):
        start = max(clock[line], job.release)
        best = line if start < soonest else best
        soonest = min(start, soonest)
    return np.uint32(best)


@kernel_step
def lightest_line(job: Any, clock: Ints, load: Ints) -> Any:
    """Phase 3: the least loaded line that meets the wait limit, or else of all."""
    best, lightest = 0, _NEVER
    for line in range(len(clock)):
        burden = load[line] + (_NEVER // 2) * (clock[line] > job.latest_start)
        best = line if burden < lightest else best
        lightest = min(burden, lightest)
    return np.uint32(best)


@kernel_step
def book(job: Any, line: Any, clock: Ints, load: Ints) -> None:
    """Table 2's line clock adds the job's whole time, as if a line held one job at once."""
    clock[line] = max(clock[line], job.release) + job.total
    load[line] += job.total


@kernel_step
def assign_lines(
    order: Orders, jobs: Jobs, clock: Ints, load: Ints, visits: Orders, line_of: Orders
) -> None:
    """Phases 2 and 3: the critical jobs choose first, and each group goes in the order given."""
    for line in range(len(clock)):
        clock[line] = load[line] = 0
    # Critical jobs fill `visits` from the front and the others from the back, without a branch.
    front, back = 0, len(order) - 1
    for position in range(len(order)):
        job = order[position]
        visits[np.uint32(front)] = visits[np.uint32(back)] = job
        front += jobs[job].critical
        back -= 1 - jobs[job].critical
    for position in range(front):
        job = visits[position]
        line_of[job] = soonest_line(jobs[job], clock)
        book(jobs[job], line_of[job], clock, load)
    for position in range(len(order) - front):
        job = visits[np.uint32(len(order) - 1 - position)]
        line_of[job] = lightest_line(jobs[job], clock, load)
        book(jobs[job], line_of[job], clock, load)


@kernel_step
def mark_violations(order: Orders, line_of: Orders, jobs: Jobs, processing: Ints,
                    free_at: Ints, marked: Ints) -> None:  # fmt: skip
    """Phase 4: mark the lines on which some job would start too late."""
    for line in range(len(marked)):
        free_at[line] = marked[line] = 0
    for position in range(len(order)):
        job = order[position]
        line = line_of[job]
        marked[line] |= free_at[line] > jobs[job].latest_start
        free_at[line] = max(free_at[line], jobs[job].release) + processing[job, 0]


@kernel_step
def sort_marked_lines(
    order: Orders, line_of: Orders, jobs: Jobs, marked: Ints, slots: Orders, out: Orders
) -> None:
    """Phase 4: reorder the marked lines by release. Equal releases keep their order."""
    count = len(order)
    # A counting sort into the upper half of `slots`; the lower half holds each release's place.
    for rank in range(count):
        slots[rank] = count + rank
    for position in range(count):
        rank = jobs[order[position]].release_rank
        slots[slots[rank]] = order[position]
        slots[rank] += 1
    filled = 0
    for position in range(count):
        out[np.uint32(filled)] = order[position]
        filled += 1 - marked[line_of[order[position]]]
    for position in range(count):
        if filled < count:
            job = slots[np.uint32(count + position)]
            out[np.uint32(filled)] = job
            filled += marked[line_of[job]]
