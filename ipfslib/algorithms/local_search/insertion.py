"""Putting a job in its best place: NEH builds a plan that way, and a descent finishes one."""

from collections.abc import Callable, Iterator

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index
from ipfslib.algorithms.kernels.jit import kernel_in_place
from ipfslib.algorithms.kernels.shop import run_operation
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.drafts import copy_heads
from ipfslib.algorithms.local_search.lines import (
    DRAFTS,
    MAKESPAN,
    TARDINESS,
    Lines,
    line_count,
    run_jobs,
    update_heads,
    update_tails,
)
from ipfslib.algorithms.local_search.plans import Plan, plan_of
from ipfslib.algorithms.local_search.setups import (
    changeover_across,
    changeover_after,
    changeover_before,
)
from ipfslib.problem.validate import Floats

Stop = Callable[[], bool]


def neh(archive: Archive, must_stop: Stop) -> Plan | None:
    """Longest job first, each to where its line ends soonest (Nawaz, Enscore and Ham, 1983)."""
    lines = _empty_lines(archive)
    for job in np.argsort(-archive.jobs["total"], kind="stable").tolist():
        if must_stop():
            return None
        lengths = _no_prices(lines)
        lengths_by_place(lines, job, lengths)
        _insert(lines, job, int(lengths.argmin()))
    return _plan_on(lines)


def neh_for_tardiness(archive: Archive, effort: float, must_stop: Stop) -> Plan | None:
    """By due date, each job to where it adds the least tardiness.

    On long lines that is slow. So it times only about `effort` jobs in all, and for want of more
    leaves out the places far from the end of a line.
    """
    lines, order = _empty_lines(archive), np.lexsort((archive.jobs["total"], archive.jobs["due"]))
    for done, job in enumerate(order.tolist()):
        if must_stop():
            return None
        added = _no_prices(lines)
        effort_per_line = effort / (len(order) - done) / archive.lines
        effort -= tardiness_by_place(lines, job, added, effort_per_line)
        _insert(lines, job, int(added.argmin()))
    return _plan_on(lines)


def descend(archive: Archive, must_stop: Stop) -> None:
    """Move single jobs for as long as that cuts the shortest makespan."""
    while True:
        before = archive.excess, archive.shortest
        for plan in _shorter_plans(archive, must_stop):
            archive.add(plan[None])  # which refuses it, if jobs would wait longer
            if (archive.excess, archive.shortest) < before:
                break
        else:
            return


def _shorter_plans(archive: Archive, must_stop: Stop) -> Iterator[Plan]:
    lines = archive.lines_for(archive.plan_for(0))
    lengths_by_place(lines, 0, _no_prices(lines))  # to time the lines
    for home in _places_worth_leaving(lines):
        if must_stop():
            return
        job, lengths = _remove(lines, home), _no_prices(lines)
        lengths_by_place(lines, job, lengths)
        is_too_long = _lengths(lines) >= archive.shortest
        lengths[is_too_long.sum() > is_too_long] = np.inf  # another line would stay too long
        places = np.flatnonzero(lengths < archive.shortest)
        for place in places[lengths.flat[places].argsort(kind="stable")].tolist():
            if must_stop():
                return
            _insert(lines, job, place)
            yield _plan_on(lines)
            _remove(lines, place)
        _insert(lines, job, home)


def _places_worth_leaving(lines: Lines) -> Iterator[int]:
    """Those of the longest line. With changeovers, it may also get shorter by gaining a job."""
    lengths = _lengths(lines)
    if (lengths == lengths.max()).sum() > (2 if lines.setups else 1):
        return  # one move cannot shorten them all
    for line in np.argsort(-lengths, kind="stable").tolist()[: None if lines.setups else 1]:
        first_place = line * lines.order.shape[1]
        yield from range(first_place, first_place + lines.state[line]["size"])


# A place is an index into a table like `lines.order`, counted row by row.


def _insert(lines: Lines, job: int, place: int) -> None:
    line, at = divmod(place, lines.order.shape[1])
    state, order = lines.state[line], lines.order[line]
    size = state["size"]
    order[at + 1 : size + 1] = order[at:size]
    order[at], state["size"] = job, size + 1
    _forget(lines, line, heads=at, tails=size - at)


def _remove(lines: Lines, place: int) -> int:
    line, at = divmod(place, lines.order.shape[1])
    state, order = lines.state[line], lines.order[line]
    job, size = int(order[at]), state["size"] - 1
    order[at:size], state["size"] = order[at + 1 : size + 1], size
    _forget(lines, line, heads=at, tails=size - at)
    return job


def _forget(lines: Lines, line: int, heads: int, tails: int) -> None:
    """Only so many jobs at the start and at the end of a line are as they were."""
    state = lines.state[line]
    state["heads_known"] = min(state["heads_known"], heads)
    state["tails_known"] = min(state["tails_known"], tails)


def _empty_lines(archive: Archive) -> Lines:
    no_jobs = np.zeros(len(archive.jobs) + archive.lines, np.uint32)
    return archive.lines_for(no_jobs)


def _no_prices(lines: Lines) -> Floats:
    return np.full(lines.order[:-DRAFTS].shape, np.inf)


def _lengths(lines: Lines) -> Floats:
    sizes = lines.state["size"][:-DRAFTS]
    return lines.sums[np.arange(len(sizes)), sizes, MAKESPAN]


def _plan_on(lines: Lines) -> Plan:
    return plan_of([jobs[:size] for jobs, size in zip(lines.order, lines.state["size"][:-DRAFTS])])


@kernel_in_place
def lengths_by_place(lines: Lines, job: Index, lengths: Floats) -> None:
    """For each line and place, the length of that line with the job put in there.

    This is Taillard's acceleration (1990): the heads of the jobs before a place and the tails
    of those after it are worked out once, and serve every place.
    """
    machines, setups = lines.processing.shape[1], lines.setups
    for each in range(line_count(lines.state)):
        line, size = np.uint32(each), np.uint32(lines.state[each].size)
        update_heads(lines, line, size)
        update_tails(lines, line, size)
        for place in range(size + 1 if size + 1 < lengths.shape[1] else 0):
            left = size - place
            ready, length = lines.jobs[job].release, lines.tails[line, left, machines]
            for machine in range(machines):
                free_at, time = lines.heads[line, place, machine], lines.processing[job, machine]
                free_at += changeover_before(setups, line, place, job, machine)
                ready, free_at = run_operation(ready, free_at, time)
                if time:
                    free_at += changeover_after(setups, line, left, job, machine)
                else:
                    free_at += changeover_across(setups, line, place, line, left, machine)
                length = max(length, free_at + lines.tails[line, left, machine])
            lengths[line, place] = max(float(max(length, ready)), lines.sums[line, place, MAKESPAN])


@kernel_in_place
def tardiness_by_place(lines: Lines, job: Index, added: Floats, effort: float) -> int:
    """The tardiness that the job adds, at each place that beats those tried before it.

    A place is given up once it has cost too much, as later jobs can only get later. Where a
    detour shortens a changeover they can also get earlier, and a good place may be missed.
    Returns how many jobs were timed, of which each line may take about `effort`.
    """
    draft, least, timed = np.uint32(line_count(lines.state)), np.inf, 0
    for turn in range(line_count(lines.state)):
        line = np.uint32((job + turn) % line_count(lines.state))  # so that ties spread the jobs
        size, enough = lines.state[line].size, timed + effort
        update_heads(lines, line, np.uint32(size))
        for place in range(size if size + 1 < added.shape[1] else -1, -1, -1):
            copy_heads(lines, np.uint64(draft), line, np.uint32(place))
            more = 0.0
            for at in range(place, size + 1):
                lines.order[draft, at] = job if at == place else lines.order[line, at - 1]
                run_jobs(lines, draft, np.uint32(at), np.uint32(at + 1))
                more = lines.sums[draft, at + 1, TARDINESS] - lines.sums[line, at, TARDINESS]
                timed += 1
                if more >= least:
                    break
            if more < least:
                added[line, place] = least = more
            if least == 0 or timed > enough:
                break
    return timed
