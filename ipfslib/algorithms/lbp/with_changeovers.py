"""The decoders and the scores beyond the paper: with changeovers, or on lines that are in use.

Each kernel stands in for one in `decoders.py` or `evaluator.py`. Beside the time at which a
machine is free, it keeps the family that it is set up for. `opening` has those times at first.
"""

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index, Indices, Orders, fill
from ipfslib.algorithms.kernels.jit import kernel, kernel_step
from ipfslib.algorithms.kernels.scoring import COST, MAKESPAN, PENALTY, deviation_cost
from ipfslib.algorithms.kernels.shop import (
    Job,
    Jobs,
    append_job,
    change_over,
    changeover_time,
    first_family,
    wait_excess,
)
from ipfslib.algorithms.lbp import lbp
from ipfslib.algorithms.lbp.decoders import critical_jobs_first
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Floats, Ints


@kernel_step
def line_changeovers(
    changeovers: Changeovers, family: Index, times: Ints, set_for: Ints, needed: Ints
) -> None:
    """Fill in what a job would need on each line, on all its machines together."""
    for line in range(len(needed)):
        total = 0
        for machine in range(len(times)):
            if times[machine]:
                total += changeover_time(changeovers, set_for[line, machine], family, machine)
        needed[line] = total


@kernel_step
def place_job(record: Job, needed: Ints, clocks: Ints, loads: Ints) -> Index:
    """`lbp.place_job`, as if each line had been changed over. Only the chosen one then is."""
    for line in range(len(needed)):
        clocks[line] += needed[line]
        loads[line] += needed[line]
    chosen = lbp.place_job(record, clocks, loads)
    for line in range(len(needed)):
        if line != chosen:
            clocks[line] -= needed[line]
            loads[line] -= needed[line]
    return chosen


@kernel
def first_families(changeovers: Changeovers, opening: Ints) -> Ints:
    set_for = np.empty(opening.shape, np.int64)
    for line in range(len(opening)):
        fill(set_for[line], first_family(changeovers, line))
    return set_for


@kernel
def lbp_lines(
    orders: Orders, processing: Ints, jobs: Jobs, opening: Ints, changeovers: Changeovers
) -> Indices:
    """Phases 2 and 3 of the LBP. A line's clock and load begin when its last machine is free."""
    visits, lines_of = critical_jobs_first(orders, jobs), np.empty(orders.shape, np.uint32)
    busy_until, needed = np.zeros(len(opening), np.int64), np.zeros(len(opening), np.int64)
    for line in range(len(opening)):
        for free_at in opening[line]:
            busy_until[line] = max(busy_until[line], free_at)
    for row in range(len(orders)):
        clocks, loads = busy_until.copy(), busy_until.copy()
        set_for = first_families(changeovers, opening)
        for job in visits[row]:
            times, family = processing[job], changeovers.family[job]
            line_changeovers(changeovers, family, times, set_for, needed)
            line = lines_of[row, job] = place_job(jobs[job], needed, clocks, loads)
            for machine in range(len(times)):
                if times[machine]:
                    set_for[line, machine] = family
    return lines_of


@kernel
def first_free_lines(
    orders: Orders, processing: Ints, jobs: Jobs, opening: Ints, changeovers: Changeovers
) -> Indices:
    """Give each job the line whose first machine is free, and changed over for it, first."""
    lines_of, set_up_at = np.empty(orders.shape, np.uint32), np.empty(len(opening), np.int64)
    for row in range(len(orders)):
        free_at, set_for = opening[:, 0].copy(), first_families(changeovers, opening)[:, 0]
        for job in orders[row]:
            time, family, best = processing[job, 0], changeovers.family[job], 0
            for line in range(len(opening)):
                set_up_at[line] = free_at[line]
                if time:
                    set_up_at[line] += changeover_time(changeovers, set_for[line], family, 0)
                if set_up_at[line] < set_up_at[best]:
                    best = line
            lines_of[row, job] = best
            if time:
                free_at[best] = max(set_up_at[best], jobs[job].release) + time
                set_for[best] = family
    return lines_of


@kernel
def repair_violations(
    orders: Orders,
    lines_of: Indices,
    processing: Ints,
    jobs: Jobs,
    opening: Ints,
    changeovers: Changeovers,
) -> Orders:
    """Phase 4 of the LBP, on the lines where some job would start too late."""
    repaired = np.empty(orders.shape, np.uint32)
    scratch = np.empty((2, len(jobs) + 1), np.uint32)
    for row in range(len(orders)):
        free_at, set_for = opening[:, 0].copy(), first_families(changeovers, opening)[:, 0]
        marked = np.zeros(len(opening), np.int64)
        for job in orders[row]:
            line, time, family = lines_of[row, job], processing[job, 0], changeovers.family[job]
            if time:
                set_up_at = free_at[line] + changeover_time(changeovers, set_for[line], family, 0)
                marked[line] |= set_up_at > jobs[job].latest_start
                free_at[line], set_for[line] = max(set_up_at, jobs[job].release) + time, family
        lbp.sort_marked_lines(orders[row], lines_of[row], jobs, marked, scratch, repaired[row])
    return repaired


@kernel
def score_orders(
    orders: Orders,
    lines_of: Indices,
    processing: Ints,
    jobs: Jobs,
    opening: Ints,
    changeovers: Changeovers,
    enforced: bool,
) -> Floats:
    scores = np.zeros((len(orders), 3))
    for row in range(len(orders)):
        free_at, set_for = opening.copy(), first_families(changeovers, opening)
        for job in orders[row]:
            line, record = lines_of[row, job], jobs[job]
            times, family = processing[job], changeovers.family[job]
            change_over(changeovers, family, times, set_for[line], free_at[line])
            if enforced:
                scores[row, PENALTY] += wait_excess(record, free_at[line, 0])
            completion = append_job(free_at[line], times, record.release)
            scores[row, MAKESPAN] = max(scores[row, MAKESPAN], completion)
            scores[row, COST] += deviation_cost(record, completion)
    return scores
