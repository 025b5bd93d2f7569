"""First plans for a shop with changeovers, from no batching by family to as much as possible.

The line that is free first takes the most urgent job, but a job looks less urgent by a price for
each tick that the line would lose to it. The higher the price, the longer a line stays with a
family. No one price suits every shop, so many are tried.
"""

from collections.abc import Iterator

import numpy as np

from ipfslib.algorithms.kernels.arrays import Order
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.shop import (
    NO_FAMILY,
    Jobs,
    append_job,
    change_over,
    changeover_time,
)
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Floats, Ints

# What a usual changeover costs, as a share of the whole range of urgency.
_PRICES = (*2 ** np.arange(-8, 1, 0.5), 2, 4, 100)
_MOST_CANDIDATES = 1000


def batched_orders(
    rules: list[tuple[Floats, Floats]],
    processing: Ints,
    jobs: Jobs,
    changeovers: Changeovers,
    lines: int,
) -> Iterator[tuple[Order, Ints]]:
    """For each rule of urgency and each price: an order, and the line of each job in turn."""
    on_all_machines = changeovers._replace(table=changeovers.table.sum(axis=2, keepdims=True))
    usual = changeovers.table.mean()
    for urgency, tie_break in rules:
        for price in _PRICES if np.ptp(urgency) else _PRICES[-1:]:
            order = np.lexsort((tie_break, urgency)).astype(np.uint32)
            in_ticks = urgency * (usual / price / (np.ptp(urgency) or 1))
            shop = processing, jobs, changeovers, on_all_machines
            yield order, dispatch_in_batches(order, in_ticks, *shop, lines)


@kernel
def dispatch_in_batches(
    order: Order,
    urgency: Floats,
    processing: Ints,
    jobs: Jobs,
    changeovers: Changeovers,
    on_all_machines: Changeovers,
    lines: int,
) -> Ints:
    """Rearrange an order that is sorted by urgency, and return the line of each job in turn."""
    count, machines = processing.shape
    free_at, set_for = np.zeros((lines, machines), np.int64), np.empty((lines, machines), np.int64)
    last, chosen = np.empty(lines, np.int64), np.empty(count, np.int64)
    starts_at = np.zeros(lines, np.int64)  # a job released by then would not hold the line up
    for line in range(lines):
        last[line] = NO_FAMILY
        for machine in range(machines):
            set_for[line, machine] = NO_FAMILY
    for done in range(count):
        line = 0
        for other in range(lines):
            if starts_at[other] < starts_at[line]:
                line = other

        least, best = np.inf, done
        for at in range(done, min(count, done + _MOST_CANDIDATES)):
            job = order[at]
            if urgency[job] >= least:
                break
            changing = changeover_time(on_all_machines, last[line], changeovers.family[job], 0)
            lost = max(changing / machines, jobs[job].release - starts_at[line])
            if urgency[job] + lost < least:
                least, best = urgency[job] + lost, at

        job = order[best]
        for at in range(best, done, -1):
            order[at] = order[at - 1]
        order[done], chosen[done], last[line] = job, line, changeovers.family[job]
        change_over(changeovers, last[line], processing[job], set_for[line], free_at[line])
        end = append_job(free_at[line], processing[job], jobs[job].release)
        starts_at[line] = max(starts_at[line], end - jobs[job].total + processing[job, 0])
    return chosen
