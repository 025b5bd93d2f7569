"""Moves. Each rewrites a stretch of one line or of two, as drafts, and returns how many.

`state` and `order` are those of `lines.Lines`. A move that cannot be made returns 0.
"""

from typing import Any

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index, Indices
from ipfslib.algorithms.kernels.jit import kernel_step
from ipfslib.algorithms.kernels.randomness import Random, below, uniform
from ipfslib.algorithms.local_search.drafts import open_draft
from ipfslib.algorithms.local_search.lines import line_count
from ipfslib.algorithms.local_search.setups import Setups
from ipfslib.problem.validate import Ints

# Where each kind of move ends on a scale from 0 to 1. The rest trade the ends of two lines.
_WITHIN_LINE, _HAND_OVER, _TRADE_IN_PLACE, _TRADE = 0.2, 0.3, 0.8, 0.95
_SHIFTS = 0.7  # of the moves within a line; the others are swaps
_BY_FAMILY = 0.6  # of all moves, in a shop with changeovers
_MOST_RUNS = 8  # that move together


@kernel_step
def propose(state: Any, order: Indices, setups: Setups | None, place: float, random: Random) -> int:
    """Draft a move about `place` of the way along the lines."""
    lines = line_count(state)
    line, kind = below(random, lines), uniform(random)
    size = state[line].size
    if size == 0:
        return 0
    at = int(place * size)
    if setups is not None:  # noqa: SIM102 (numba drops this branch only if it stands alone)
        if uniform(random) < _BY_FAMILY:
            return move_by_family(state, order, setups.changeovers.family, line, at, random)
    if lines == 1 or kind < _WITHIN_LINE:
        return move_within_line(state, order, line, at, random)
    other = below(random, lines - 1)
    if other >= line:
        other += 1
    its_size = state[other].size
    if kind < _HAND_OVER or its_size == 0:
        if not has_room(order, its_size + 1):
            return 0
        to = near(random, int(place * (its_size + 1)), its_size + 1)
        return hand_over(state, order, line, at, other, to)
    its_at = near(random, int(place * its_size), its_size)
    if kind >= _TRADE:
        return trade_ends(state, order, line, at, other, its_at)
    to, its_to = at, its_at
    if kind > _TRADE_IN_PLACE:
        to, its_to = near(random, at, size), near(random, its_at, its_size)
    draft_replace(state, order, lines, line, at, order[other, its_at], to)
    draft_replace(state, order, lines + 1, other, its_at, order[line, at], its_to)
    return 2


@kernel_step
def move_within_line(state: Any, order: Indices, line: int, at: int, random: Random) -> int:
    draft, size = line_count(state), state[line].size
    to = at + distance(random, size - 1) * direction(random)
    if not 0 <= to < size:
        return 0
    if uniform(random) < _SHIFTS:
        draft_replace(state, order, draft, line, at, order[line, at], to)
    else:
        begin, end = min(at, to), max(at, to) + 1
        copy_jobs(order, draft, begin, line, begin, end)
        order[draft, at], order[draft, to] = order[line, to], order[line, at]
        open_draft(state, draft, line, begin, end, end)
    return 1


@kernel_step
def hand_over(state: Any, order: Indices, line: int, at: int, other: int, to: int) -> int:
    draft = line_count(state)
    open_draft(state, draft, line, at, at + 1, at)
    order[draft + 1, to] = order[line, at]
    open_draft(state, draft + 1, other, to, to, to + 1)
    return 2


@kernel_step
def trade_ends(state: Any, order: Indices, line: int, at: int, other: int, its_at: int) -> int:
    draft, size, its_size = line_count(state), state[line].size, state[other].size
    new_size, its_new_size = at + its_size - its_at, its_at + size - at
    if not has_room(order, max(new_size, its_new_size)):
        return 0
    copy_jobs(order, draft, at, other, its_at, its_size)
    open_draft(state, draft, line, at, size, new_size)
    copy_jobs(order, draft + 1, its_at, line, at, size)
    open_draft(state, draft + 1, other, its_at, its_size, its_new_size)
    return 2


@kernel_step
def move_by_family(
    state: Any, order: Indices, family: Ints, line: int, at: int, random: Random
) -> int:
    """Move neighbouring jobs together, to their own family or to where the family changes.

    A run is the jobs of one family that follow each other. Moved one by one, each of its jobs
    but the last would add changeovers.
    """
    lines, size = line_count(state), state[line].size
    jobs = order[line, :size]
    begin, end = stretch_at(jobs, family, at, random)
    other = line if below(random, 2) else below(random, lines)
    its_jobs = order[other, : state[other].size]
    to = near(random, at * len(its_jobs) // size, len(its_jobs) + 1)
    if below(random, 2):
        to = next_of_family(its_jobs, family, to, family[jobs[at]], direction(random))
    if end - begin > 1 or to == len(its_jobs) or family[its_jobs[to]] != family[jobs[at]]:
        to = run_begin(its_jobs, family, to)
    if other == line:
        if to < begin:
            return swap_neighbours(state, order, line, to, begin, end)
        return swap_neighbours(state, order, line, begin, end, to) if to > end else 0
    kind, its_end = below(random, 3), to  # in return for nothing, for as many jobs, or for a run
    if kind == 1:
        its_end = min(to + end - begin, len(its_jobs))
    elif kind == 2:
        its_end = run_end(its_jobs, family, to)
    growth = its_end - to - (end - begin)
    if not has_room(order, max(size + growth, len(its_jobs) - growth)):
        return 0
    copy_jobs(order, lines, begin, other, to, its_end)
    open_draft(state, lines, line, begin, end, end + growth)
    copy_jobs(order, lines + 1, to, line, begin, end)
    open_draft(state, lines + 1, other, to, its_end, its_end - growth)
    return 2


@kernel_step
def stretch_at(jobs: Indices, family: Ints, at: int, random: Random) -> tuple[int, int]:
    """The job alone, with one side of its run, with its whole run, or with further runs too."""
    kind = below(random, 6)
    begin = at if kind in (0, 1, 2) else run_begin(jobs, family, at)
    end = at + 1 if kind in (0, 1, 3) else run_end(jobs, family, at)
    if kind == 5 or (kind > 1 and end - begin == 1):
        for _ in range(distance(random, _MOST_RUNS) - below(random, 2)):
            end = run_end(jobs, family, end)
    return begin, end


@kernel_step
def run_begin(jobs: Indices, family: Ints, at: int) -> int:
    while 0 < at < len(jobs) and family[jobs[at - 1]] == family[jobs[at]]:
        at -= 1
    return at


@kernel_step
def run_end(jobs: Indices, family: Ints, at: int) -> int:
    while at + 1 < len(jobs) and family[jobs[at + 1]] == family[jobs[at]]:
        at += 1
    return min(at + 1, len(jobs))


@kernel_step
def next_of_family(jobs: Indices, family: Ints, start: int, wanted: int, step: int) -> int:
    """The first place of such a job from `start` on, in one direction; or else `start`."""
    at = start
    while 0 <= at < len(jobs):
        if family[jobs[at]] == wanted:
            return at
        at += step
    return start


@kernel_step
def swap_neighbours(state: Any, order: Indices, line: int, begin: int, cut: int, end: int) -> int:
    """The jobs from `cut` to `end` go before those from `begin` to `cut`."""
    draft = line_count(state)
    copy_jobs(order, draft, begin, line, cut, end)
    copy_jobs(order, draft, begin + end - cut, line, begin, cut)
    open_draft(state, draft, line, begin, end, end)
    return 1


@kernel_step
def draft_replace(
    state: Any, order: Indices, draft: int, line: int, at: int, job: Index, to: int
) -> None:
    """Take out the job at `at`, and put `job` in so that it stands at `to`."""
    if at < to:
        copy_jobs(order, draft, at, line, at + 1, to + 1)
    else:
        copy_jobs(order, draft, to + 1, line, to, at)
    order[draft, to] = job
    end = max(at, to) + 1
    open_draft(state, draft, line, min(at, to), end, end)


@kernel_step
def copy_jobs(order: Indices, target: int, to: int, source: int, begin: int, end: int) -> None:
    for at in range(begin, end):
        order[target, np.uint32(to + at - begin)] = order[source, np.uint32(at)]


@kernel_step
def has_room(order: Indices, size: int) -> bool:
    return size < order.shape[1]


@kernel_step
def near(random: Random, place: int, places: int) -> Any:
    """One of `places`, most likely at or close to `place`."""
    found = place + (distance(random, places) - below(random, 2)) * direction(random)
    return found if 0 <= found < places else below(random, places)


@kernel_step
def distance(random: Random, most: int) -> Any:
    """From 1 to `most`, with every doubling about equally likely."""
    doublings = 0
    while most >> doublings:
        doublings += 1
    return 1 + below(random, most >> below(random, doublings))


@kernel_step
def direction(random: Random) -> Any:
    return 2 * below(random, 2) - 1
