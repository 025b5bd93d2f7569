"""The lines of the current plan, with what is remembered to judge a move quickly.

Rows are brought up to date only when they are needed. Beyond the real lines are two drafts,
on which a move is tried.

Heads and tails have a second loop for jobs that pass no machine and need no changeover. It is
`run_operation` without the test for a time of 0, which would slow the search by up to a third.
"""

from typing import Any, NamedTuple

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index, Indices
from ipfslib.algorithms.kernels.jit import kernel_step
from ipfslib.algorithms.kernels.shop import Jobs, Opening, run_operation, wait_excess
from ipfslib.algorithms.local_search.plans import Plan
from ipfslib.algorithms.local_search.setups import (
    Setups,
    changeover_after,
    changeover_before,
    note_family,
    setups_for,
)
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Floats, Ints

DRAFTS = 2
# Of the jobs done: weighted tardiness, wait excess, makespan, and when the last of them ends.
SUMS = 4
TARDINESS, EXCESS, MAKESPAN, COMPLETION = range(SUMS)
_SPARE_PLACES = 32

LINE = np.dtype(
    [
        ("size", np.int64),
        # For how many jobs each table is up to date.
        ("heads_known", np.int64),
        ("tails_known", np.int64),
        ("gradient_known", np.int64),
        # A draft's jobs from `begin` to `filled` replace those from `begin` to `end` of a line.
        ("replaces", np.int64),
        ("begin", np.int64),
        ("end", np.int64),
        ("filled", np.int64),
        ("makespan", np.float64),
        ("cost", np.float64),
        ("excess", np.float64),
        ("price", np.float64),  # of its jobs that were moved from another line
    ]
)


class Lines(NamedTuple):
    state: Any  # a LINE record each
    order: Indices  # [line, position]: the job
    heads: Ints  # [line, jobs done, machine]: when the machine is free
    sums: Floats  # [line, jobs done, one of the SUMS]
    tails: Ints  # [line, jobs left, machine]: the time from there to the end of the line
    tardiness_gradient: Floats  # [line, jobs left, machine]: what a tick's delay there adds
    kinks: Floats  # room for finding the best idle time
    processing: Ints
    jobs: Jobs
    setups: Setups | None  # heads and tails leave out the changeover between them
    opening: Opening


def lines_for(
    plan: Plan, processing: Ints, jobs: Jobs, changeovers: Changeovers | None, opening: Opening
) -> Lines:
    count, machines = processing.shape
    sizes = plan[count:]
    # A line may grow to three times its share. Room for every job on each would take much memory.
    most_jobs = min(count, max(int(sizes.max()), 3 * count // len(sizes)) + _SPARE_PLACES)
    shape = (len(sizes) + DRAFTS, most_jobs + 1)
    lines = Lines(
        state=np.zeros(shape[0], LINE),
        order=np.zeros(shape, np.uint32),
        heads=np.zeros((*shape, machines), np.int64),
        sums=np.zeros((*shape, SUMS)),
        tails=np.zeros((*shape, machines + 1), np.int64),
        tardiness_gradient=np.zeros((*shape, machines)),
        kinks=np.empty((2 * count + len(opening.kinks), 2)),
        processing=processing,
        jobs=jobs,
        setups=setups_for(changeovers, processing, shape),
        opening=opening,
    )
    lines.heads[:-DRAFTS, 0] = opening.free_at[:, :machines]
    lines.sums[:-DRAFTS, 0, MAKESPAN] = opening.makespan
    lines.state["replaces"][:-DRAFTS] = range(len(sizes))
    lines.state["size"][:-DRAFTS] = sizes
    lines.order[:-DRAFTS][np.arange(shape[1]) < sizes[:, None]] = plan[: sizes.sum()]
    return lines


@kernel_step
def line_count(state: Any) -> int:
    """The number of real lines, which is also the number of the first draft."""
    return len(state) - DRAFTS


@kernel_step
def run_jobs(lines: Lines, line: Index, begin: Index, end: Index) -> None:
    """Time the jobs from one position to another, as early as possible."""
    heads, sums, processing = lines.heads, lines.sums, lines.processing
    for at in range(begin, end):
        job, after = lines.order[line, at], np.uint32(at + 1)
        record = lines.jobs[job]
        ready = record.release
        if record.passes or lines.setups is not None:
            note_family(lines.setups, line, at, job, False)
            for machine in range(processing.shape[1]):
                free_at, time = heads[line, at, machine], processing[job, machine]
                free_at += changeover_before(lines.setups, line, at, job, machine)
                ready, heads[line, after, machine] = run_operation(ready, free_at, time)
        else:
            for machine in range(processing.shape[1]):
                ready = max(ready, heads[line, at, machine]) + processing[job, machine]
                heads[line, after, machine] = ready
        sums[line, after, COMPLETION] = ready
        sums[line, after, MAKESPAN] = max(sums[line, at, MAKESPAN], ready)
        tardiness = max(0, ready - record.due) * record.tardiness_weight
        sums[line, after, TARDINESS] = sums[line, at, TARDINESS] + tardiness
        first_free_at = heads[line, at, 0] + changeover_before(lines.setups, line, at, job, 0)
        sums[line, after, EXCESS] = sums[line, at, EXCESS] + wait_excess(record, first_free_at)


@kernel_step
def update_heads(lines: Lines, line: Index, done: Index) -> None:
    state = lines.state[line]
    run_jobs(lines, line, np.uint32(state.heads_known), done)
    state.heads_known = max(state.heads_known, done)


@kernel_step
def update_tails(lines: Lines, line: Index, left: Index) -> None:
    """The last column is the end that the releases of the jobs left force by themselves."""
    state, tails, machines = lines.state[line], lines.tails, lines.processing.shape[1]
    for known in range(np.uint32(state.tails_known), np.uint32(left)):
        job, more = lines.order[line, state.size - 1 - known], np.uint32(known + 1)
        tail = 0
        if lines.jobs[job].passes or lines.setups is not None:
            note_family(lines.setups, line, known, job, True)
            for back in range(machines):
                machine = np.uint32(machines - 1 - back)
                rest, time = tails[line, known, machine], lines.processing[job, machine]
                rest += changeover_after(lines.setups, line, known, job, machine)
                tail, tails[line, more, machine] = run_operation(tail, rest, time)
        else:
            for back in range(machines):
                machine = np.uint32(machines - 1 - back)
                tail = max(tail, tails[line, known, machine]) + lines.processing[job, machine]
                tails[line, more, machine] = tail
        forced = lines.jobs[job].release + tail
        tails[line, more, machines] = max(tails[line, known, machines], forced)
    state.tails_known = max(state.tails_known, left)


@kernel_step
def update_gradient(lines: Lines, line: Index, left: Index) -> None:
    """Send each tardy job's weight back along its critical path. All heads must be known."""
    state, heads, gradient = lines.state[line], lines.heads, lines.tardiness_gradient
    machines = lines.processing.shape[1]
    for known in range(np.uint32(state.gradient_known), np.uint32(left)):
        at, after = np.uint32(state.size - 1 - known), np.uint32(state.size - known)
        job, more = lines.order[line, at], np.uint32(known + 1)
        is_tardy = lines.sums[line, after, COMPLETION] > lines.jobs[job].due
        # Multiplying by a truth leaves the processor no branch to guess.
        weight = lines.jobs[job].tardiness_weight * is_tardy
        for back in range(machines):
            machine = np.uint32(machines - 1 - back)
            if lines.processing[job, machine] == 0:
                gradient[line, more, machine] = gradient[line, known, machine]
                continue
            weight += gradient[line, known, machine]
            start = heads[line, after, machine] - lines.processing[job, machine]
            changeover = changeover_before(lines.setups, line, at, job, machine)
            waited_for_machine = start == heads[line, at, machine] + changeover
            passed_on = weight * waited_for_machine
            gradient[line, more, machine] = passed_on
            weight -= passed_on
    state.gradient_known = max(state.gradient_known, left)


@kernel_step
def write_plan(lines: Lines, plan: Plan) -> None:
    filled = 0
    for line in range(line_count(lines.state)):
        plan[len(lines.jobs) + line] = lines.state[line].size
        for at in range(lines.state[line].size):
            plan[filled] = lines.order[line, at]
            filled += 1
