"""A job's best place in a plan, by Taillard's acceleration (1990)."""

import numpy as np

from ipfslib.algorithms.classics import with_changeovers
from ipfslib.algorithms.classics.plan import NEXT_LINE, move_job
from ipfslib.algorithms.kernels.arrays import copy_into
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.shop import append_job, run_operation
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Ints


@kernel
def heads_of(plan: Ints, processing: Ints, release: Ints) -> tuple[Ints, Ints]:
    """For each place: when the jobs before it have left each machine, and the whole line."""
    heads = np.zeros((len(plan) + 1, processing.shape[1]), np.int64)
    ends = np.zeros(len(plan) + 1, np.int64)
    for place, job in enumerate(plan):
        if job != NEXT_LINE:
            copy_into(heads[place + 1], heads[place])
            completion = append_job(heads[place + 1], processing[job], release[job])
            ends[place + 1] = max(ends[place], completion)
    return heads, ends


@kernel
def tails_of(plan: Ints, processing: Ints, release: Ints) -> tuple[Ints, Ints]:
    """For each place: the time that the jobs after it need, from each machine on.

    Also the soonest that the releases of those jobs let the line end.
    """
    tails = np.zeros((len(plan) + 1, processing.shape[1]), np.int64)
    ends = np.zeros(len(plan) + 1, np.int64)
    for place in range(len(plan) - 1, -1, -1):
        job, tail = plan[place], 0
        if job != NEXT_LINE:
            for machine in range(processing.shape[1] - 1, -1, -1):  # the line, run backwards
                rest, time = tails[place + 1, machine], processing[job, machine]
                tail, tails[place, machine] = run_operation(tail, rest, time)
            ends[place] = max(ends[place + 1], release[job] + tail)
    return tails, ends


@kernel
def lengths_with(
    plan: Ints, job: int, processing: Ints, release: Ints, changeovers: Changeovers | None
) -> Ints:
    """For each place, when its line would end with the job put in there."""
    if changeovers is not None:
        return with_changeovers.lengths_with(plan, job, processing, release, changeovers)
    heads, ends_before = heads_of(plan, processing, release)
    tails, ends_after = tails_of(plan, processing, release)
    lengths = np.zeros(len(plan) + 1, np.int64)
    for place in range(len(lengths)):
        ready, length = release[job], max(ends_before[place], ends_after[place])
        for machine in range(processing.shape[1]):
            ready, free_at = run_operation(ready, heads[place, machine], processing[job, machine])
            length = max(length, free_at + tails[place, machine])
        lengths[place] = max(length, ready)
    return lengths


@kernel
def makespan_of(
    plan: Ints, processing: Ints, release: Ints, changeovers: Changeovers | None
) -> int:
    if changeovers is None:
        _, ends = heads_of(plan, processing, release)
    else:
        _, ends, _ = with_changeovers.heads_of(plan, processing, release, changeovers)
    return int(ends.max())


@kernel
def insert_last_job(
    plan: Ints, processing: Ints, release: Ints, changeovers: Changeovers | None
) -> None:
    """Move the job at the end of the array to the first of its best places."""
    lengths = lengths_with(plan[:-1], plan[-1], processing, release, changeovers)
    move_job(plan, len(plan) - 1, lengths.argmin())


@kernel
def improve_place(
    plan: Ints, job: int, processing: Ints, release: Ints, changeovers: Changeovers | None
) -> None:
    """Move a job to its best place, unless the one that it has is as good."""
    home, last = 0, len(plan) - 1
    while plan[home] != job:
        home += 1
    move_job(plan, home, last)
    lengths = lengths_with(plan[:-1], job, processing, release, changeovers)
    best = int(lengths.argmin())
    if lengths[best] == lengths[home]:
        best = home
    move_job(plan, last, best)
    if changeovers is not None and best != home:
        # The job may have spared its old line a long changeover.
        makespan = makespan_of(plan, processing, release, changeovers)
        move_job(plan, best, home)
        if makespan <= makespan_of(plan, processing, release, changeovers):
            move_job(plan, home, best)
