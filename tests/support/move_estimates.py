"""Checking the local search's quick estimate of a move against its full timing."""

import numba

from ipfslib.algorithms.kernels.randomness import uniform
from ipfslib.algorithms.local_search import drafts, moves


@numba.njit
def count_wrong_estimates(lines, controls, random):
    wrong, first = 0, len(lines.state) - 2
    for _ in range(300):
        count = moves.propose(lines.state, lines.order, lines.setups, uniform(random), random)
        for draft in range(first, first + count):
            drafts.estimate(lines, draft, controls[0])
            makespan, cost = lines.state[draft].makespan, lines.state[draft].cost
            drafts.complete(lines, draft, controls[0])
            wrong += makespan != lines.state[draft].makespan or cost > lines.state[draft].cost
    return wrong
