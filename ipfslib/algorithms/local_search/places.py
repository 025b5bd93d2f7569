"""A plan laid out so that one job can be tried in every place at once.

There is a place before each job, which has that job's number, and one at the end of each line.
A table has a column for each place, so the processor can work on eight places at a time. Lines
are linked lists, so no column has to shift when a job moves.

This is for the makespan of shops with no wait limit, no times of 0, and no changeovers.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ipfslib.algorithms.kernels.arrays import Index, Indices
from ipfslib.algorithms.kernels.jit import kernel_in_place, kernel_step
from ipfslib.algorithms.local_search.plans import Plan, sequences_of
from ipfslib.problem.validate import Ints

Table = NDArray[np.int32]  # without each np.int32() below, numba would widen to 64 bits

# The tables, each by machine and place. After the machines comes a row for releases.
TIMES = 0  # of the place's job; then its release
HEADS = 1  # when the machine is free, before the place
TAILS = 2  # the time from the place to the end of the line; then the end that releases force
TAILS_AFTER = 3  # the same without the place's job
LINE, PREVIOUS, NEXT = range(3)  # the links
_NOWHERE = 2**32 - 1
_LANES = 8


class Places(NamedTuple):
    tables: Table
    links: Indices
    lengths: Table  # of the lines


def places_for(plan: Plan, processing: Ints, release: Ints, free_at: Ints) -> Places:
    jobs, machines = processing.shape
    sequences = sequences_of(plan, jobs)
    columns = len(plan) + -len(plan) % _LANES
    if columns % 64 == 0:  # all rows of a column would compete for the same spot in the cache
        columns += _LANES
    tables = np.zeros((4, machines + 1, columns), np.int32)
    tables[TIMES, :machines, :jobs], tables[TIMES, machines, :jobs] = processing.T, release
    links = np.zeros((3, columns), np.uint32)
    links[[PREVIOUS, NEXT]] = _NOWHERE
    places = Places(tables, links, np.zeros(len(sequences), np.int32))
    for line, sequence in enumerate(sequences):
        chain = np.append(sequence, jobs + line).astype(np.uint32)
        links[LINE, chain] = line
        links[NEXT, chain[:-1]], links[PREVIOUS, chain[1:]] = chain[1:], chain[:-1]
        tables[HEADS, :machines, chain[0]] = free_at[line]
        update_line(places, chain[0], chain[-1])
    return places


@kernel_step
def take_out(places: Places, job: Index) -> Index:
    """Unlink a job, and return the place that it leaves."""
    links = places.links
    previous, place = links[PREVIOUS, job], links[NEXT, job]
    links[PREVIOUS, place] = previous
    if previous != _NOWHERE:
        links[NEXT, previous] = place
    copy_heads(places.tables, place, job)
    return place


@kernel_step
def put_in(places: Places, job: Index, place: Index) -> None:
    links = places.links
    previous = links[PREVIOUS, place]
    links[LINE, job], links[PREVIOUS, job], links[NEXT, job] = links[LINE, place], previous, place
    links[PREVIOUS, place] = job
    if previous != _NOWHERE:
        links[NEXT, previous] = job
    copy_heads(places.tables, job, place)


@kernel_step
def copy_heads(tables: Table, target: Index, source: Index) -> None:
    for machine in range(tables.shape[1] - 1):
        tables[HEADS, machine, target] = tables[HEADS, machine, source]


@kernel_in_place
def update_line(places: Places, heads_from: Index, tails_from: Index) -> None:
    """Work out the heads after one place, and the tails before another, on their line."""
    tables, links, machines = places.tables, places.links, places.tables.shape[1] - 1
    place = heads_from
    while links[NEXT, place] != _NOWHERE:
        job, place = place, links[NEXT, place]
        ready = tables[TIMES, machines, job]
        for machine in range(machines):
            ready = np.int32(max(ready, tables[HEADS, machine, job]) + tables[TIMES, machine, job])
            tables[HEADS, machine, place] = ready
    places.lengths[links[LINE, place]] = tables[HEADS, machines - 1, place]
    place = tails_from
    while links[PREVIOUS, place] != _NOWHERE:
        job, tail = links[PREVIOUS, place], np.int32(0)
        for back in range(machines):
            row = np.uint32(machines - 1 - back)
            after = tables[TAILS_AFTER, row, job] = tables[TAILS, row, place]
            tail = np.int32(max(tail, after) + tables[TIMES, row, job])
            tables[TAILS, row, job] = tail
        forced = tables[TAILS_AFTER, machines, job] = tables[TAILS, machines, place]
        tables[TAILS, machines, job] = max(forced, tables[TIMES, machines, job] + tail)
        place = job


@kernel_step
def lengths_with_job(tables: Table, job: Index, tails: Table, ready: Table, lengths: Table) -> None:
    """For each place, the length of its line with the job between its heads and these tails."""
    machines = tables.shape[1] - 1
    release = tables[TIMES, machines, job]
    for place in range(len(ready)):
        ready[place], lengths[place] = release, tails[machines, place]
    for machine in range(machines):
        time = tables[TIMES, machine, job]
        for place in range(len(ready)):
            end = np.int32(max(ready[place], tables[HEADS, machine, place]) + time)
            ready[place] = end
            lengths[place] = max(lengths[place], np.int32(end + tails[machine, place]))


@kernel_step
def lengths_with_substitutes(tables: Table, job: Index, ready: Table, lengths: Table) -> None:
    """For each other job, the length of this job's line with that job in its stead."""
    machines = tables.shape[1] - 1
    forced = tables[TAILS_AFTER, machines, job]
    for other in range(len(ready)):
        ready[other], lengths[other] = tables[TIMES, machines, other], forced
    for machine in range(machines):
        head, tail = tables[HEADS, machine, job], tables[TAILS_AFTER, machine, job]
        for other in range(len(ready)):
            end = np.int32(max(ready[other], head) + tables[TIMES, machine, other])
            ready[other] = end
            lengths[other] = max(lengths[other], np.int32(end + tail))


@kernel_step
def write_places(links: Indices, lines: int, plan: Plan) -> None:
    """Follow each line backwards from its end."""
    jobs = at = len(plan) - lines
    for line in range(lines - 1, -1, -1):
        job, plan[jobs + line] = links[PREVIOUS, jobs + line], 0
        while job != _NOWHERE:
            at -= 1
            plan[at], job = job, links[PREVIOUS, job]
            plan[jobs + line] += 1
