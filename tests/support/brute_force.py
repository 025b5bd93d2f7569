"""Slow and plain answers, to test the fast ones against."""

from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
from scipy.optimize import linprog


def changeover(instance, before, job, machine):
    """Straight from the instance's arguments. `before` is None for a machine's first job."""
    given = instance.changeover
    if given is None or before is None:
        return 0
    family = instance.family or range(instance.jobs)
    if given.ndim == 0:
        return float(given) * (family[before] != family[job])
    labels, table = sorted(set(family)), given[machine] if given.ndim == 3 else given
    return table[labels.index(family[before]), labels.index(family[job])]


def best_timing(instance, sequences, deadline=None):
    """The least cost of given sequences, by a linear program over every start, or None."""
    jobs, machines = instance.processing.shape
    p, size = instance.processing, jobs * (machines + 2)
    rows, limits = [], []

    def at_most(limit, *terms):
        rows.append(np.zeros(size))
        limits.append(limit)
        for index, factor in terms:
            rows[-1][index] += factor

    start = np.arange(jobs * machines).reshape(jobs, machines)
    early, late = np.arange(jobs * machines, size).reshape(2, jobs)
    for j in range(jobs):
        at_most(-instance.release[j], (start[j, 0], -1))
        if instance.max_wait is not None:
            at_most(instance.release[j] + instance.max_wait, (start[j, 0], 1))
        for k in range(1, machines):
            at_most(-p[j, k - 1], (start[j, k - 1], 1), (start[j, k], -1))
        if deadline is not None:
            at_most(deadline - p[j, -1], (start[j, -1], 1))
        if instance.due is not None:
            at_most(p[j, -1] - instance.due[j], (start[j, -1], -1), (early[j], -1))
            at_most(instance.due[j] - p[j, -1], (start[j, -1], 1), (late[j], -1))
    for sequence, k in product(sequences, range(machines)):
        for a, b in pairwise(j for j in sequence if p[j, k]):
            at_most(-p[a, k] - changeover(instance, a, b, k), (start[a, k], 1), (start[b, k], -1))
    weights = np.r_[np.zeros(jobs * machines), instance.earliness_weight, instance.tardiness_weight]
    return linprog(weights, np.array(rows), limits).fun


def best_costs(instance, horizon, same_order=True):
    """The least cost at each whole deadline up to `horizon`, by dynamic programming over time."""
    p, clock = instance.processing.astype(int), np.arange(horizon + 1)
    limit = np.inf if instance.max_wait is None else instance.max_wait

    def own_costs(j, earliest):
        allowed = clock >= earliest
        if instance.machines == 1:
            allowed &= clock - p[j, 0] <= instance.release[j] + limit
        late = 0 * clock if instance.due is None else clock - instance.due[j]
        own = np.maximum(late * instance.tardiness_weight[j], -late * instance.earliness_weight[j])
        return np.where(allowed, own, np.inf)

    def line_costs(jobs, orders):
        """`orders` has, for each machine, the jobs that need it."""
        ready = {j: instance.release[j] for j in jobs}
        for k, order in enumerate(orders):
            free = 0
            for before, j in pairwise([None, *order]):
                free += changeover(instance, before, j, k)
                if k == 0 and free > ready[j] + limit:
                    return np.full(horizon + 1, np.inf)
                ready[j] = free = max(ready[j], free) + p[j, k]
        costs = np.zeros(horizon + 1)
        for before, j in pairwise([None, *orders[-1]]):
            busy = p[j, -1] + int(changeover(instance, before, j, -1))
            costs = np.minimum.accumulate(np.roll(costs, busy) + own_costs(j, ready[j]))
        for j in set(jobs) - set(orders[-1]):
            costs = costs + np.minimum.accumulate(own_costs(j, ready[j]))
        return costs

    def all_orders(jobs):
        if same_order:
            return [[[j for j in order if own[j]] for own in p.T] for order in permutations(jobs)]
        return product(*(permutations([j for j in jobs if own[j]]) for own in p.T))

    @cache
    def best(jobs, lines):
        if lines == 1:
            return np.min([line_costs(jobs, orders) for orders in all_orders(jobs)], axis=0)
        splits = [
            [tuple(j for j, side in zip(jobs, sides) if side == wanted) for wanted in (0, 1)]
            for sides in product((0, 1), repeat=len(jobs))
        ]
        return np.min([best(one, 1) + best(rest, lines - 1) for one, rest in splits], axis=0)

    return best(tuple(range(instance.jobs)), instance.lines)


def costs_of(result, horizon):
    """What `best` gives at each whole deadline."""
    return [
        result.best(deadline=d).earliness_tardiness if d >= result.front[0, 0] else np.inf
        for d in range(horizon + 1)
    ]
