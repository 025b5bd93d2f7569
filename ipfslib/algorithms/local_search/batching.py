"""First plans for a shop with changeovers, from little batching by family to as much as possible.

The line that is free first takes the most urgent job, but a job looks less urgent by a price for
each tick that the machines would lose to it, in changeovers or standing idle. The higher the
price, the longer a line stays with a family. No one price suits every shop, so many are tried.
"""

from collections.abc import Iterator

import numpy as np

from ipfslib.algorithms.kernels.arrays import Order, fill
from ipfslib.algorithms.kernels.jit import kernel, kernel_step
from ipfslib.algorithms.kernels.shop import (
    NO_FAMILY,
    Jobs,
    append_job,
    change_over,
    changeover_time,
)
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Floats, Ints

# Of a usual changeover and operation, as shares of the range from the most urgent job to the least.
_PRICES = (0.004, 0.016, 0.03, 0.06, 0.12, 0.25, 0.5, 1, 2, 30)
_IDLE_WEIGHT = 0.25  # a changeover's is 1: idle time may be made up for, and a changeover never
_MOST_OPERATIONS = 10**7  # that are tried for one plan, so a large shop does not look far ahead


def usual_changeover(changeovers: Changeovers) -> float:
    """A median, as people forbid a change by giving it a huge time. A part of the table will do."""
    return float(np.median(changeovers.table[:100, :100]))


def batched_orders(
    rules: list[tuple[Floats, Floats]],
    processing: Ints,
    jobs: Jobs,
    changeovers: Changeovers,
    lines: int,
) -> Iterator[tuple[Order, Ints]]:
    """For each rule of urgency and each price: an order, and the line of each job in turn."""
    usual_loss = usual_changeover(changeovers) + _IDLE_WEIGHT * processing.mean()
    look_ahead = max(_MOST_OPERATIONS // processing.size, 20)
    for urgency, tie_break in rules:
        by_urgency, spread = np.lexsort((tie_break, urgency)), np.ptp(urgency)
        for price in _PRICES if spread else _PRICES[:1]:
            order = by_urgency.astype(np.uint32)
            in_ticks = urgency / (spread or 1) * usual_loss * processing.shape[1] / price
            shop = processing, jobs, changeovers, lines
            yield order, dispatch_in_batches(order, in_ticks, look_ahead, *shop)
        yield _family_after_family(by_urgency, jobs, changeovers.family, lines)


def _family_after_family(order: Ints, jobs: Jobs, family: Ints, lines: int) -> tuple[Order, Ints]:
    """The fewest changes of family: one sequence, cut into lines of about equal work."""
    order = order[family[order].argsort(kind="stable")]
    work = jobs["total"][order]
    share_before = (work.cumsum() - work) / (work.sum() + 1)
    return order.astype(np.uint32), (share_before * lines).astype(np.int64)


@kernel
def dispatch_in_batches(
    order: Order,
    urgency: Floats,
    look_ahead: int,
    processing: Ints,
    jobs: Jobs,
    changeovers: Changeovers,
    lines: int,
) -> Ints:
    """Rearrange an order that is sorted by urgency, and return the line of each job in turn."""
    count, machines = processing.shape
    free_at, set_for = np.zeros((lines, machines), np.int64), np.empty((lines, machines), np.int64)
    for line in range(lines):
        fill(set_for[line], NO_FAMILY)
    chosen, load = np.empty(count, np.int64), np.zeros(lines, np.int64)
    for done in range(count):
        line = chosen[done] = int(load.argmin())
        least, best = np.inf, done
        for at in range(done, min(count, done + look_ahead)):
            job = order[at]
            if urgency[job] >= least:
                break
            family, times, release = changeovers.family[job], processing[job], jobs[job].release
            score = urgency[job] + lost_time(
                changeovers, family, times, release, set_for[line], free_at[line]
            )
            if score < least:
                least, best = score, at

        job = order[best]
        for at in range(best, done, -1):
            order[at] = order[at - 1]
        order[done], times = job, processing[job]
        change_over(changeovers, changeovers.family[job], times, set_for[line], free_at[line])
        append_job(free_at[line], times, jobs[job].release)
        load[line] = free_at[line].sum()
    return chosen


@kernel_step
def lost_time(
    changeovers: Changeovers, family: int, times: Ints, release: int, set_for: Ints, free_at: Ints
) -> float:
    """The changeovers and the weighted idle time on all machines, if a job came next."""
    ready, changing, idle = release, 0, 0
    for machine in range(len(times)):
        if times[machine]:
            changeover = changeover_time(changeovers, set_for[machine], family, machine)
            set_up_at = free_at[machine] + changeover
            changing, idle = changing + changeover, idle + max(ready - set_up_at, 0)
            ready = max(ready, set_up_at) + times[machine]
    return changing + _IDLE_WEIGHT * idle
