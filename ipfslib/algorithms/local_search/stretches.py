"""Annealing for the makespan of one line with changeovers, a stretch of jobs at a time.

Jobs that follow each other well should move together. A step takes a stretch out of the line,
and draws its new place by the heat-bath rule, as `placing` does for one job. Most places are
ruled out by the changeovers on a single machine, without timing the stretch.

This is for shops with no wait limit, in which no job passes a machine.
"""

from typing import Any, NamedTuple

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index, Order, copy_into
from ipfslib.algorithms.kernels.jit import kernel_in_place, kernel_step
from ipfslib.algorithms.kernels.randomness import Random, below
from ipfslib.algorithms.local_search.control import cool_down, warm_up
from ipfslib.algorithms.local_search.moves import stretch_at
from ipfslib.algorithms.local_search.placing import GUMBEL, NOISES
from ipfslib.algorithms.local_search.plans import Plan
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Ints

# The heads and tails of no jobs. A changeover that is added to this has no effect, so it does
# not matter which job is taken for the neighbour beyond an end of the line.
_LONG_AGO = -(2**61)


class Line(NamedTuple):
    order: Order
    heads: Ints  # [jobs done, machine]: when the machine is free
    tails: Ints  # [jobs left, machine]: the time from there to the end; then what releases force
    free_at: Ints  # room for timing a stretch
    work: Ints  # room for its time on each machine
    processing: Ints
    release: Ints
    changeovers: Changeovers


def line_for(order: Order, processing: Ints, release: Ints, changeovers: Changeovers) -> Line:
    jobs, machines = processing.shape
    heads, tails = np.full((2, jobs + 1, machines + 1), _LONG_AGO)
    free_at, work = np.zeros((2, machines), np.int64)
    return Line(order.copy(), heads, tails, free_at, work, processing, release.copy(), changeovers)


@kernel_in_place
def anneal_stretches(line: Line, controls: Any, steps: int, random: Random, best: Plan) -> int:
    """The best plan goes to `best`. Returns the makespan of the line as it is left."""
    control, order, jobs = controls[0], line.order, len(line.order)
    heads_known = tails_known = makespan = 0
    at = below(random, jobs)
    for _ in range(steps):
        at = (at + 1) % jobs  # near the last step, where most heads and tails are still known
        begin, end = stretch_at(order, line.changeovers.family, at, random)
        size = jobs - (end - begin)
        swap_parts(order, begin, end, jobs)  # the stretch waits behind the rest of the line
        time_heads(line, min(heads_known, begin), size)
        time_tails(line, min(tails_known, jobs - end), size)

        place, makespan, rise = draw_place(line, size, begin, control.temperature, random)
        warm_up(control)
        cool_down(control, np.float64(rise))
        swap_parts(order, place, size, jobs)
        heads_known, tails_known = place, size - place
        if makespan < control.best_value:
            control.best_value = makespan
            copy_into(best, order)
    return makespan


@kernel_step
def draw_place(
    line: Line, size: int, home: int, temperature: float, random: Random
) -> tuple[int, int, int]:
    """A place for the stretch, the makespan with it there, and how much that has risen."""
    order, table, first = line.order, line.changeovers.table, below(random, NOISES)
    add_up_work(line, size)
    before, machine = length_with_stretch(line, size, home)
    chosen, makespan = home, before
    least = before + temperature * GUMBEL[np.uint32((first + home) & (NOISES - 1))]
    for place in range(size + 1):
        noise = temperature * GUMBEL[np.uint32((first + place) & (NOISES - 1))]
        # The machine that was critical at the last place timed is likely to be so here.
        bound = line.heads[place, machine] + line.work[machine] + line.tails[size - place, machine]
        bound += table[cell_of(line, order[place - 1], order[size])][machine]
        bound += table[cell_of(line, order[-1], order[place])][machine]
        if bound + noise >= least or place == home:
            continue
        length, machine = length_with_stretch(line, size, place)
        if length + noise < least:
            least, chosen, makespan = length + noise, place, length
    return chosen, makespan, makespan - before


@kernel_step
def add_up_work(line: Line, size: int) -> None:
    """Each machine's time for the stretch, with the changeovers within it."""
    copy_into(line.work, line.processing[line.order[size]])
    for at in range(size + 1, len(line.order)):
        job = line.order[at]
        changeovers = line.changeovers.table[cell_of(line, line.order[at - 1], job)]
        for machine in range(len(line.work)):
            line.work[machine] += changeovers[machine] + line.processing[job, machine]


@kernel_step
def length_with_stretch(line: Line, size: int, place: int) -> tuple[int, Index]:
    """The makespan with the stretch in this place, and the machine by which it is critical."""
    order, tails, machines = line.order, line.tails[size - place], len(line.free_at)
    before, heads = order[place - 1], line.heads[place]
    for job in order[size:]:
        run_job(line, before, job, heads, line.free_at)
        before, heads = job, line.free_at
    changeovers = line.changeovers.table[cell_of(line, before, order[place])]
    length, critical = heads[machines - 1], np.uint32(machines - 1)
    for machine in range(machines):
        through_machine = heads[machine] + changeovers[machine] + tails[machine]
        if through_machine > length:
            length, critical = through_machine, np.uint32(machine)
    return max(length, tails[machines]), critical


@kernel_step
def run_job(line: Line, before: Index, job: Index, heads: Ints, new_heads: Ints) -> None:
    changeovers, ready = line.changeovers.table[cell_of(line, before, job)], line.release[job]
    for machine in range(len(changeovers)):
        ready = max(ready, heads[machine] + changeovers[machine]) + line.processing[job, machine]
        new_heads[machine] = ready


@kernel_step
def time_heads(line: Line, known: int, size: int) -> None:
    for at in range(known, size):
        run_job(line, line.order[at - 1], line.order[at], line.heads[at], line.heads[at + 1])


@kernel_step
def time_tails(line: Line, known: int, size: int) -> None:
    machines = len(line.free_at)
    for left in range(known, size):
        job, tails, new_tails = line.order[size - left - 1], line.tails[left], line.tails[left + 1]
        changeovers, tail = line.changeovers.table[cell_of(line, job, line.order[size - left])], 0
        for back in range(machines):
            machine = np.uint32(machines - 1 - back)
            tail = max(tail, tails[machine] + changeovers[machine]) + line.processing[job, machine]
            new_tails[machine] = tail
        new_tails[machines] = max(tails[machines], line.release[job] + tail)


@kernel_step
def cell_of(line: Line, before: Index, after: Index) -> tuple[Index, Index]:
    """Where the table has the changeovers between two jobs."""
    family = line.changeovers.family
    if line.changeovers.is_one_time:
        return np.uint32(0), np.uint32(family[before] != family[after])
    return np.uint32(family[before]), np.uint32(family[after])


@kernel_step
def swap_parts(order: Order, begin: int, cut: int, end: int) -> None:
    """Three reversals put the jobs from `cut` to `end` before those from `begin` to `cut`."""
    for low, high in ((begin, cut), (cut, end), (begin, end)):
        for step in range((high - low) // 2):
            one, other = np.uint32(low + step), np.uint32(high - 1 - step)
            order[one], order[other] = order[other], order[one]
