"""An instance as the kernels see it, and the flow shop's one rule of timing."""

from typing import Any, NamedTuple

import numpy as np

from ipfslib.algorithms.kernels.arrays import Index
from ipfslib.algorithms.kernels.jit import kernel_step
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.handover import NO_LINE
from ipfslib.problem.ticks import NO_LIMIT, Ticks
from ipfslib.problem.validate import Floats, Ints

# One record per job: a kernel call pays for every array it is passed.
JOB = np.dtype(
    [
        ("release", np.int64),
        ("latest_start", np.int64),  # by when the wait limit needs its first machine to be free
        ("latest_end", np.int64),  # what the wait limit allows, if there is only one machine
        ("due", np.int64),
        ("total", np.int64),  # its time on all machines
        ("earliness_weight", np.float64),
        ("tardiness_weight", np.float64),
        ("release_rank", np.uint32),  # how many jobs are released before it
        ("critical", np.uint16),  # 1 if the LBP places it in phase 2
        ("passes", np.bool_),  # it needs no time on some machine
    ],
    align=True,
)
Job = Any  # one such record
Jobs = Any  # an array of them; type checkers do not know a record's fields
NO_FAMILY = -1  # what a machine is set up for before its first job


class Opening(NamedTuple):
    """The lines as the jobs of a search find them: empty, or with the jobs that a replan keeps."""

    free_at: Ints  # [line, machine]
    makespan: Ints  # of each line's kept jobs, at the soonest
    cost: float  # of all kept jobs, with the best idle time
    # What it adds to hurry them (see `idle_time/idle.py`): a heap for each line, and last one for
    # the jobs that pass the last machine. Heap i is kinks[heaps[i] : heaps[i + 1]].
    kinks: Floats
    heaps: Ints
    old_line: Ints  # of each job, or NO_LINE. Taking another adds a price to both objectives.
    makespan_price: float
    cost_price: float

    @classmethod
    def empty(cls, jobs: int, lines: int, machines: int) -> "Opening":
        free_at, makespan = np.zeros((lines, machines), np.int64), np.zeros(lines, np.int64)
        kinks, heaps = np.empty((0, 2)), np.zeros(lines + 2, np.int64)
        return cls(free_at, makespan, 0.0, kinks, heaps, np.full(jobs, NO_LINE, np.int64), 0.0, 0.0)


def job_records(ticks: Ticks) -> Jobs:
    jobs = np.zeros(len(ticks.release), JOB)
    jobs["release"] = ticks.release
    # A job that passes the first machine starts at its release, however busy that machine is.
    needs_first = ticks.processing[:, 0] > 0
    may_wait = ticks.max_wait - ticks.waited
    jobs["latest_start"] = ticks.release + np.where(needs_first, may_wait, NO_LIMIT)
    jobs["latest_end"] = ticks.release + may_wait + ticks.processing[:, 0]
    jobs["due"] = ticks.due
    jobs["total"] = ticks.processing.sum(axis=1)
    jobs["earliness_weight"] = ticks.earliness_weight
    jobs["tardiness_weight"] = ticks.tardiness_weight
    jobs["release_rank"] = np.searchsorted(np.sort(ticks.release), ticks.release)
    jobs["passes"] = (ticks.processing == 0).any(axis=1)
    return jobs


def limit_is_enforced(ticks: Ticks, wait: str) -> bool:
    return wait == "enforce" and ticks.max_wait != NO_LIMIT


@kernel_step
def wait_excess(job: Job, free_at: Index) -> Any:
    """How much too late a job starts, if its first machine is free at this time."""
    return max(0, free_at - job.latest_start)


@kernel_step
def run_operation(ready: Index, free_at: Index, time: Index) -> tuple[Any, Any]:
    """When the job is ready to go on, and when the machine is free, after one operation.

    A job passes a machine on which it needs no time: it neither waits for it nor holds it.
    """
    if time == 0:
        return ready, free_at
    end = max(ready, free_at) + time
    return end, end


@kernel_step
def first_family(changeovers: Changeovers, line: Index) -> Any:
    """What a line is set up for at first. Below NO_FAMILY is a row of `changeovers.first`."""
    return NO_FAMILY - 1 - np.int64(line) if len(changeovers.first) else NO_FAMILY


@kernel_step
def is_moved(opening: Opening, job: Index, line: Index) -> Any:
    return opening.old_line[job] != NO_LINE and opening.old_line[job] != np.int64(line)


@kernel_step
def copy_kinks(opening: Opening, heap: Index, kinks: Floats) -> int:
    """Begin with one of the opening's heaps, and return its size."""
    begin, end = opening.heaps[heap], opening.heaps[np.uint32(heap + 1)]
    for at in range(end - begin):
        kinks[at, 0], kinks[at, 1] = opening.kinks[begin + at, 0], opening.kinks[begin + at, 1]
    return int(end - begin)


@kernel_step
def changeover_time(changeovers: Changeovers, before: Index, after: Index, machine: Index) -> Any:
    """Between two families, either of which may be NO_FAMILY."""
    if before <= NO_FAMILY or after == NO_FAMILY:  # one test for all that is rare
        if before == NO_FAMILY or after == NO_FAMILY:
            return 0
        return changeovers.first[np.uint32(NO_FAMILY - 1 - before), np.uint32(after), machine]
    if changeovers.is_one_time:
        return changeovers.table[0, np.uint32(before != after), machine]
    return changeovers.table[np.uint32(before), np.uint32(after), machine]


@kernel_step
def change_over(
    changeovers: Changeovers, family: Index, times: Ints, set_for: Ints, free_at: Ints
) -> None:
    """Set up the machines that a job needs, each as soon as it is free."""
    for machine in range(len(times)):
        if times[machine]:
            free_at[machine] += changeover_time(changeovers, set_for[machine], family, machine)
            set_for[machine] = family


@kernel_step
def append_job(free_at: Ints, times: Ints, release: int) -> int:
    """Run a job down a line as early as possible, and return its completion time."""
    ready = release
    for machine in range(len(times)):
        ready, free_at[machine] = run_operation(ready, free_at[machine], times[machine])
    return ready
