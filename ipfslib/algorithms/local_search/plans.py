"""Plans: their layout, the first ones, and every plan of a very small instance."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement, permutations

import numpy as np
from numpy.typing import NDArray

from ipfslib.algorithms.kernels.arrays import Order, Orders, copy_into
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.shop import Jobs, Opening, append_job
from ipfslib.algorithms.local_search.batching import batched_orders
from ipfslib.algorithms.rest import Rest
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Ints

Plan = NDArray[np.uint32]  # all jobs, line after line, followed by each line's number of jobs
Plans = NDArray[np.uint32]  # a plan in each row


def sequences_of(plan: Plan, jobs: int) -> list[Order]:
    return np.split(plan[:jobs], plan[jobs:].cumsum()[:-1])


def plan_of(sequences: Sequence[Order | list[int]]) -> Plan:
    return np.concatenate([*sequences, [len(jobs) for jobs in sequences]]).astype(np.uint32)


def schedule_of(rest: Rest, plans: Plans, index: int) -> Schedule:
    sequences = sequences_of(plans[index], rest.instance.jobs)
    return rest.schedule([sequence.tolist() for sequence in sequences])


def first_plans(ticks: Ticks, jobs: Jobs, enforced: bool, opening: Opening) -> Plans:
    """Plans from a few dispatching rules."""
    processing, lines = ticks.processing, ticks.lines
    release, due, total = jobs["release"], jobs["due"], jobs["total"]
    slope = processing @ np.linspace(1, -1, processing.shape[1])  # Palmer's index
    time_per_weight = total / (jobs["tardiness_weight"] + 1e-9)
    earliest_on_time = np.maximum(due, release + total)
    rules = [  # what to sort by, and how to break ties
        (release, processing[:, 0]),
        (earliest_on_time, release),
        (slope, release),
        (release, slope),
        (time_per_weight, due),
    ]
    orders = [np.lexsort((tie_break, key)).astype(np.uint32) for key, tie_break in rules]
    dispatched = [
        (each, greedy_lines(each, processing, jobs, opening.free_at.copy(), enforced))
        for each in orders
    ]
    if ticks.changeovers is not None:
        urgencies = [(release, slope), (earliest_on_time, release)]
        dispatched += batched_orders(urgencies, processing, jobs, ticks.changeovers, lines)
    plans = [
        np.append(order[chosen.argsort(kind="stable")], np.bincount(chosen, minlength=lines))
        for order, chosen in dispatched
    ]
    return np.array(plans, np.uint32)


@kernel
def greedy_lines(order: Order, processing: Ints, jobs: Jobs, free_at: Ints, enforced: bool) -> Ints:
    """The line of each job in turn: the first to be free under a wait limit, else to end it."""
    trial, chosen = np.empty(processing.shape[1], np.int64), np.zeros(len(order), np.int64)
    for at in range(len(order)):
        times, release = processing[order[at]], jobs[order[at]].release
        soonest, may_wait = 2**62, enforced and times[0] > 0
        for line in range(len(free_at)):
            copy_into(trial, free_at[line])
            time = trial[0] if may_wait else append_job(trial, times, release)
            if time < soonest:
                soonest, chosen[at] = time, line
        append_job(free_at[chosen[at]], times, release)
    return chosen


def all_plans(jobs: int, lines: int, batch: int = 4000) -> Iterator[Plans]:
    """Cut every order into lines. As lines are identical, their first jobs are kept rising."""
    orders = _all_orders(jobs)
    for used in range(lines, 0, -1):
        for cuts in combinations(range(1, jobs), used - 1):
            firsts = orders[:, [0, *cuts]]
            kept = orders[(firsts[:, :-1] < firsts[:, 1:]).all(axis=1)]
            sizes = np.zeros((len(kept), lines), np.uint32)
            sizes[:, :used] = np.diff([0, *cuts, jobs])
            plans = np.hstack([kept, sizes])
            yield from np.split(plans, range(batch, len(plans), batch))


def plans_on_distinct_lines(jobs: int, lines: int, batch: int = 4000) -> Iterator[Plans]:
    """Cut every order into lines, of which any may be empty."""
    orders = _all_orders(jobs)
    for cuts in combinations_with_replacement(range(jobs + 1), lines - 1):
        sizes = np.tile(np.diff([0, *cuts, jobs]).astype(np.uint32), (len(orders), 1))
        yield from np.split(np.hstack([orders, sizes]), range(batch, len(orders), batch))


def count_on_distinct_lines(jobs: int, lines: int) -> int:
    return math.perm(jobs + lines - 1, jobs)


def with_job_anywhere(plan: Plan, jobs: int, job: int) -> Plans:
    """The plan with one of its jobs in each place on each line."""
    sequences = [sequence[sequence != job] for sequence in sequences_of(plan, jobs)]
    without = plan_of(sequences)
    others, sizes = without[: jobs - 1], without[jobs - 1 :]
    line = np.repeat(np.arange(len(sizes)), sizes + 1)
    place, position = (np.arange(len(line)) - line)[:, None], np.arange(jobs)
    orders = np.append(others, job)[np.where(position == place, -1, position - (position > place))]
    return np.hstack([orders, sizes + (line[:, None] == np.arange(len(sizes)))]).astype(np.uint32)


@cache
def _all_orders(jobs: int) -> Orders:
    return np.array(list(permutations(range(jobs))), np.uint32)
