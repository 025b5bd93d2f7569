"""The heads and tails of `best_place.py`, for a shop with changeovers.

A job passes a machine on which its time is 0, so each machine has its own family before a
place, and its own after it. Heads and tails leave out the changeover between those two.
"""

import numpy as np

from ipfslib.algorithms.classics.plan import NEXT_LINE
from ipfslib.algorithms.kernels.arrays import copy_into
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.shop import NO_FAMILY, append_job, change_over, changeover_time
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Ints


@kernel
def heads_of(
    plan: Ints, processing: Ints, release: Ints, changeovers: Changeovers
) -> tuple[Ints, Ints, Ints]:
    """Also, for each place, the family before it on each machine."""
    heads = np.zeros((len(plan) + 1, processing.shape[1]), np.int64)
    before = np.full(heads.shape, NO_FAMILY, np.int64)
    ends = np.zeros(len(plan) + 1, np.int64)
    for place, job in enumerate(plan):
        if job != NEXT_LINE:
            free_at, set_for = heads[place + 1], before[place + 1]
            copy_into(free_at, heads[place])
            copy_into(set_for, before[place])
            change_over(changeovers, changeovers.family[job], processing[job], set_for, free_at)
            completion = append_job(free_at, processing[job], release[job])
            ends[place + 1] = max(ends[place], completion)
    return heads, ends, before


@kernel
def tails_of(
    plan: Ints, processing: Ints, release: Ints, changeovers: Changeovers
) -> tuple[Ints, Ints, Ints]:
    """Also, for each place, the family after it on each machine."""
    tails = np.zeros((len(plan) + 1, processing.shape[1]), np.int64)
    after = np.full(tails.shape, NO_FAMILY, np.int64)
    ends = np.zeros(len(plan) + 1, np.int64)
    for place in range(len(plan) - 1, -1, -1):
        job, tail = plan[place], 0
        if job != NEXT_LINE:
            family = changeovers.family[job]
            for machine in range(processing.shape[1] - 1, -1, -1):  # the line, run backwards
                rest, next_family = tails[place + 1, machine], after[place + 1, machine]
                if processing[job, machine]:
                    rest += changeover_time(changeovers, family, next_family, machine)
                    rest = tail = max(tail, rest) + processing[job, machine]
                    next_family = family
                tails[place, machine], after[place, machine] = rest, next_family
            ends[place] = max(ends[place + 1], release[job] + tail)
    return tails, ends, after


@kernel
def lengths_with(
    plan: Ints, job: int, processing: Ints, release: Ints, changeovers: Changeovers
) -> Ints:
    heads, ends_before, before = heads_of(plan, processing, release, changeovers)
    tails, ends_after, after = tails_of(plan, processing, release, changeovers)
    lengths, family = np.zeros(len(plan) + 1, np.int64), changeovers.family[job]
    for place in range(len(lengths)):
        ready, length = release[job], max(ends_before[place], ends_after[place])
        for machine in range(processing.shape[1]):
            free_at, last_family = heads[place, machine], before[place, machine]
            if processing[job, machine]:
                free_at += changeover_time(changeovers, last_family, family, machine)
                free_at = ready = max(ready, free_at) + processing[job, machine]
                last_family = family
            free_at += changeover_time(changeovers, last_family, after[place, machine], machine)
            length = max(length, free_at + tails[place, machine])
        lengths[place] = max(length, ready)
    return lengths
