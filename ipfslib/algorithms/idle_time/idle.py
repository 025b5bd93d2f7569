"""The best use of idle time on a line's last machine, in one pass.

Earlier machines start as early as they can; only the last gains by waiting. Call a job's
completion, less all the last machine's work so far, its shift. Shifts cannot fall along a line,
so this is isotonic regression. The least cost of the jobs so far, as a function of the largest
shift allowed, is convex and piecewise linear: a base plus `weight * max(0, place - shift)` for
each of its kinks. The kinks are kept in a heap, with the latest place on top. The changeover
before a job counts as part of that job's work.

A job that passes the last machine takes no part in that. It can end at any time from its earliest,
whatever the others do, so it has one kink of its own.
"""

from typing import Any

import numpy as np

from ipfslib.algorithms.kernels.arrays import Order
from ipfslib.algorithms.kernels.jit import kernel, kernel_step
from ipfslib.algorithms.kernels.scoring import deviation_cost
from ipfslib.algorithms.kernels.shop import Job, Jobs
from ipfslib.problem.validate import Floats, Ints

PLACE, WEIGHT = 0, 1


@kernel
def time_line(
    order: Order, earliest: Ints, times: Ints, jobs: Jobs, capped: bool
) -> tuple[Floats, float, Floats]:
    """With no deadline: the best completions, their cost, and the kinks, placed at deadlines."""
    kinks, best_shift = np.empty((2 * len(order), 2)), np.empty(len(order))
    size, work, base = 0, 0, 0.0
    for at in range(len(order)):
        work += times[at]
        size, cost = add_job(kinks, size, jobs[order[at]], earliest[at], work, capped)
        base += cost
        best_shift[at] = max(earliest[at] - work, kinks[0, PLACE] if size else -np.inf)
    for kink in range(size):
        kinks[kink, PLACE] += work
    # Going backwards, each job takes its best shift, but no more than the job after it has.
    completions, shift = np.empty(len(order)), np.inf
    for at in range(len(order) - 1, -1, -1):
        shift = min(shift, best_shift[at])
        completions[at] = shift + work
        work -= times[at]
    return completions, base, kinks[:size]


@kernel
def time_passing_jobs(
    passing: Ints, earliest: Ints, jobs: Jobs, capped: bool
) -> tuple[float, Floats]:
    """With no deadline: their cost, and a kink for each, placed at its best completion."""
    kinks, base = np.empty((len(passing), 2)), 0.0
    for at in range(len(passing)):
        job = jobs[passing[at]]
        completion = passing_completion(job, earliest[passing[at]], capped)
        kinks[at, PLACE], kinks[at, WEIGHT] = completion, job.earliness_weight
        base += deviation_cost(job, completion)
    return base, kinks


@kernel_step
def add_job(
    kinks: Floats, size: int, job: Job, earliest: int, work: int, capped: bool
) -> tuple[int, float]:
    """Add a job that needs the last machine and can end at `earliest`.

    `work` is that machine's work up to and including the job. `capped` is for a single machine,
    where idling also counts against the wait limit. Returns the number of kinks, and what the
    job adds to the base cost.
    """
    target = max(job.due, earliest)
    if_early = job.earliness_weight if target > earliest else 0.0
    size, cost = push_back(kinks, size, float(target - work), job.tardiness_weight, if_early)
    if capped:
        latest = max(job.latest_end, earliest)
        size, extra = push_back(kinks, size, float(latest - work), np.inf, 0.0)
        cost += extra
    return size, cost + job.tardiness_weight * (target - job.due)


@kernel_step
def passing_completion(job: Job, earliest: int, capped: bool) -> Any:
    """With no deadline, the best end of a job that passes the last machine."""
    if job.earliness_weight == 0:
        return earliest
    return max(earliest, min(job.due, job.latest_end) if capped else job.due)


@kernel_step
def push_back(
    kinks: Floats, size: int, place: float, most: float, weight: float
) -> tuple[int, float]:
    """Put a kink of `weight` at `place`, and move up to `most` of the weight beyond it there.

    Returns the new number of kinks, and the cost of the move.
    """
    cost = 0.0
    while size > 0 and most > 0 and kinks[0, PLACE] > place:
        moved = min(most, kinks[0, WEIGHT])
        cost += moved * (kinks[0, PLACE] - place)
        most, weight = most - moved, weight + moved
        kinks[0, WEIGHT] -= moved
        if kinks[0, WEIGHT] == 0:
            size = drop_top(kinks, size)
    if weight > 0:
        size = add_kink(kinks, size, place, weight)
    return size, cost


@kernel_step
def cost_of_limit(kinks: Floats, size: int, shift: float) -> float:
    """What it adds to the base cost to allow no more than `shift`."""
    cost = 0.0
    for kink in range(size):
        cost += kinks[kink, WEIGHT] * max(0.0, kinks[kink, PLACE] - shift)
    return cost


# The heap is the first `size` rows of `kinks`. Both functions return its new size.


@kernel_step
def add_kink(kinks: Floats, size: int, place: float, weight: float) -> int:
    at = np.uint32(size)
    while at > 0:
        parent = np.uint32((at - 1) >> 1)
        if kinks[parent, PLACE] >= place:
            break
        kinks[at, PLACE], kinks[at, WEIGHT] = kinks[parent, PLACE], kinks[parent, WEIGHT]
        at = parent
    kinks[at, PLACE], kinks[at, WEIGHT] = place, weight
    return size + 1


@kernel_step
def drop_top(kinks: Floats, size: int) -> int:
    at, last = np.uint32(0), np.uint32(size - 1)
    while 2 * at + 1 < last:
        child = np.uint32(2 * at + 1)
        child = np.uint32(child + (kinks[child + 1, PLACE] > kinks[child, PLACE]))
        if kinks[child, PLACE] <= kinks[last, PLACE]:
            break
        kinks[at, PLACE], kinks[at, WEIGHT] = kinks[child, PLACE], kinks[child, WEIGHT]
        at = child
    kinks[at, PLACE], kinks[at, WEIGHT] = kinks[last, PLACE], kinks[last, WEIGHT]
    return size - 1
