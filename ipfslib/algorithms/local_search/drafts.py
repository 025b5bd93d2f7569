"""Judging a drafted line: first by a quick bound, and exactly only if that allows."""

from typing import Any

import numpy as np

from ipfslib.algorithms.idle_time.idle import add_job, cost_of_limit, passing_completion
from ipfslib.algorithms.kernels.arrays import Index
from ipfslib.algorithms.kernels.jit import kernel_step
from ipfslib.algorithms.kernels.scoring import deviation_cost
from ipfslib.algorithms.kernels.shop import copy_kinks, is_moved, run_operation, wait_excess
from ipfslib.algorithms.local_search.control import Control
from ipfslib.algorithms.local_search.lines import (
    COMPLETION,
    EXCESS,
    MAKESPAN,
    SUMS,
    TARDINESS,
    Lines,
    run_jobs,
    update_gradient,
    update_heads,
    update_tails,
)
from ipfslib.algorithms.local_search.setups import (
    changeover_across,
    changeover_before,
    copy_families,
)


@kernel_step
def open_draft(state: Any, draft: int, line: int, begin: int, end: int, filled: int) -> None:
    """The draft's jobs from `begin` to `filled` stand for the line's from `begin` to `end`."""
    record = state[draft]
    record.replaces, record.begin, record.end, record.filled = line, begin, end, filled
    record.size = state[line].size + filled - end


@kernel_step
def estimate(lines: Lines, draft: Index, control: Control) -> None:
    """Run only the drafted stretch. That gives makespan and excess, and a bound on the cost."""
    new = lines.state[draft]
    line, begin = np.uint32(new.replaces), np.uint32(new.begin)
    size = np.uint32(lines.state[line].size)
    update_heads(lines, line, size if control.counts_cost or control.enforced else begin)
    copy_heads(lines, draft, line, begin)
    run_jobs(lines, draft, begin, np.uint32(new.filled))
    if lines.setups is not None:  # the families that follow the stretch come with the tails
        update_tails(lines, line, np.uint32(size - new.end))
    new.makespan = draft_makespan(lines, draft) if control.deadline < np.inf else 0
    new.cost = least_tardiness(lines, draft) if control.counts_cost else 0.0
    new.excess = draft_excess(lines, draft) if control.enforced else 0.0
    if control.move_price:
        added = count_moved(lines, draft, begin, np.uint32(new.filled))
        added -= count_moved(lines, line, begin, np.uint32(new.end))
        new.price = lines.state[line].price + added * control.move_price


@kernel_step
def count_moved(lines: Lines, row: Index, begin: Index, end: Index) -> int:
    """How many jobs in a stretch of a line or a draft were planned for another line."""
    count = 0
    for at in range(begin, end):
        count += is_moved(lines.opening, lines.order[row, at], lines.state[row].replaces)
    return count


@kernel_step
def copy_heads(lines: Lines, target: Index, source: Index, done: Index) -> None:
    for machine in range(lines.processing.shape[1]):
        lines.heads[target, done, machine] = lines.heads[source, done, machine]
    for column in range(SUMS):
        lines.sums[target, done, column] = lines.sums[source, done, column]
    copy_families(lines.setups, target, source, done)


@kernel_step
def stretch_of(lines: Lines, draft: Index) -> tuple[Index, Index, Index, Index]:
    """The line that a draft replaces, its size, and where the stretch ends on each of the two."""
    new = lines.state[draft]
    line = np.uint32(new.replaces)
    return line, np.uint32(lines.state[line].size), np.uint32(new.end), np.uint32(new.filled)


@kernel_step
def draft_makespan(lines: Lines, draft: Index) -> Any:
    """The stretch's heads, joined to the tails of the rest of the line."""
    line, size, end, filled = stretch_of(lines, draft)
    left, machines = np.uint32(size - end), lines.processing.shape[1]
    update_tails(lines, line, left)
    makespan = lines.tails[line, left, machines]
    for machine in range(machines):
        tail = lines.tails[line, left, machine]
        through_machine = lines.heads[draft, filled, machine] + tail
        through_machine += changeover_across(lines.setups, draft, filled, line, left, machine)
        # A machine that is down holds nothing up unless a job needs it.
        makespan = max(makespan, through_machine if tail else 0)
    return max(makespan, lines.sums[draft, filled, MAKESPAN])


@kernel_step
def least_tardiness(lines: Lines, draft: Index) -> Any:
    """The rest's tardiness is convex in when the machines are ready for it.

    So its tangent never overestimates it.
    """
    line, size, end, filled = stretch_of(lines, draft)
    left = np.uint32(size - end)
    update_gradient(lines, line, left)
    rest = lines.sums[line, size, TARDINESS] - lines.sums[line, end, TARDINESS]
    for machine in range(lines.processing.shape[1]):
        delay = lines.heads[draft, filled, machine] - lines.heads[line, end, machine]
        delay += changeover_across(lines.setups, draft, filled, line, left, machine)
        delay -= changeover_across(lines.setups, line, end, line, left, machine)
        rest += delay * lines.tardiness_gradient[line, left, machine]
    return lines.sums[draft, filled, TARDINESS] + max(rest, 0.0)


@kernel_step
def draft_excess(lines: Lines, draft: Index) -> Any:
    """Run the first machine on, until it is free at the same time as it was on the line."""
    line, size, at, filled = stretch_of(lines, draft)
    excess, free_at = lines.sums[draft, filled, EXCESS], lines.heads[draft, filled, 0]
    # Only the first changeover can differ from the line's, so the difference is added here.
    left = np.uint32(size - at)
    free_at += changeover_across(lines.setups, draft, filled, line, left, 0)
    free_at -= changeover_across(lines.setups, line, at, line, left, 0)
    while at < size and free_at != lines.heads[line, at, 0]:
        job = lines.order[line, at]
        free_at += changeover_before(lines.setups, line, at, job, 0)
        excess += wait_excess(lines.jobs[job], free_at)
        _, free_at = run_operation(lines.jobs[job].release, free_at, lines.processing[job, 0])
        at = np.uint32(at + 1)
    return excess + (lines.sums[line, size, EXCESS] - lines.sums[line, at, EXCESS])


@kernel_step
def complete(lines: Lines, draft: Index, control: Control) -> None:
    """Add the rest of the line to the draft, and find its exact cost."""
    new = lines.state[draft]
    line, shift = np.uint32(new.replaces), new.end - new.filled
    for at in range(np.uint32(new.filled), np.uint32(new.size)):
        lines.order[draft, at] = lines.order[line, np.uint32(at + shift)]
    if control.counts_cost:
        run_jobs(lines, draft, np.uint32(new.filled), np.uint32(new.size))
        new.makespan = lines.sums[draft, new.size, MAKESPAN]
        new.cost = exact_cost(lines, draft, control)


@kernel_step
def score_line(lines: Lines, line: Index, control: Control) -> None:
    """Find the makespan, cost and excess of a real line from scratch."""
    state = lines.state[line]
    update_heads(lines, np.uint32(line), np.uint32(state.size))
    if control.counts_cost or control.deadline < np.inf:
        state.makespan = lines.sums[line, state.size, MAKESPAN]
    state.cost = exact_cost(lines, line, control) if control.counts_cost else 0.0
    state.excess = lines.sums[line, state.size, EXCESS] if control.enforced else 0.0
    moved = count_moved(lines, np.uint32(line), np.uint32(0), np.uint32(state.size))
    state.price = moved * control.move_price


@kernel_step
def exact_cost(lines: Lines, row: Index, control: Control) -> Any:
    """The cost of a line or a draft, with the best idle time. Its heads must be known."""
    state, last = lines.state[row], np.uint32(lines.processing.shape[1] - 1)
    if not control.earliness_counts:
        return lines.sums[row, state.size, TARDINESS]
    deadline, capped = max(control.deadline, state.makespan), control.idling_is_capped
    kinks, work, cost = copy_kinks(lines.opening, np.uint32(state.replaces), lines.kinks), 0, 0.0
    for at in range(state.size):
        source = np.uint32(state.replaces if at < state.begin else row)
        job = lines.order[source, at]
        record, earliest = lines.jobs[job], int(lines.sums[source, at + 1, COMPLETION])
        if lines.processing[job, last]:
            work += changeover_before(lines.setups, source, at, job, last)
            work += lines.processing[job, last]
            kinks, added = add_job(lines.kinks, kinks, record, earliest, work, capped)
        else:
            completion = min(passing_completion(record, earliest, capped), deadline)
            added = deviation_cost(record, completion)
        cost += added
    return cost + cost_of_limit(lines.kinks, kinks, deadline - work)


@kernel_step
def adopt(lines: Lines, draft: Index, control: Control) -> None:
    new, line = lines.state[draft], np.uint32(lines.state[draft].replaces)
    old, timed = lines.state[line], new.size if control.counts_cost else new.filled
    for at in range(np.uint32(new.begin), np.uint32(new.size)):
        lines.order[line, at] = lines.order[draft, at]
    for done in range(np.uint32(new.begin + 1), np.uint32(timed + 1)):
        copy_heads(lines, line, draft, done)
    old.heads_known, old.gradient_known = timed, 0
    old.tails_known = min(old.tails_known, old.size - new.end)
    old.size, old.makespan, old.cost, old.excess = new.size, new.makespan, new.cost, new.excess
    old.price = new.price
