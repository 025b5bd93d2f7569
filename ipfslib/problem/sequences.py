"""Lists of jobs, one per line."""

import heapq
from collections.abc import Iterable
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from numbers import Integral
from typing import Any

import numpy as np

from ipfslib.problem.instance import Instance
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Floats, Ints


def earliest_starts(ticks: Ticks, jobs: Any, machine: int, ready: Any) -> Any:
    """When these jobs start on one machine. Those that need no time there pass it at once."""
    times = ticks.processing[jobs, machine]
    starts, needs_it = ready.copy(), times > 0
    changeovers = ticks.changeovers_in_turn(np.asarray(jobs)[needs_it], machine)
    starts[needs_it] = starts_in_turn(ready[needs_it], times[needs_it], changeovers)
    return starts


def starts_in_turn(ready: Any, times: Any, changeovers: Any = 0) -> Any:
    """When jobs start on one machine, taken in turn, each as soon as it and the machine are ready.

    The changeover before a job may be done before that job arrives.
    """
    work_before = np.cumsum(times + changeovers, axis=0) - times
    return np.maximum.accumulate(ready - work_before) + work_before


def common_order(start: Floats, times: Ints) -> list[int]:
    """An order of one line's jobs, a row each, that every machine keeps among those that need it.

    Where that leaves a choice, or there is no such order, the rows keep their own.
    """
    sorter: TopologicalSorter[int] = TopologicalSorter(dict.fromkeys(range(len(start)), ()))
    for machine in range(start.shape[1]):
        rows = np.argsort(start[:, machine], kind="stable")
        for before, after in pairwise(rows[times[rows, machine] > 0].tolist()):
            sorter.add(after, before)
    try:
        sorter.prepare()
    except CycleError:
        return list(range(len(start)))
    order: list[int] = []
    may_go_next: list[int] = []
    while sorter.is_active():
        for row in sorter.get_ready():
            heapq.heappush(may_go_next, row)
        order.append(heapq.heappop(may_go_next))
        sorter.done(order[-1])
    return order


def checked_sequences(
    instance: Instance, sequences: Iterable[Iterable[int]], name: str = "sequences"
) -> list[list[int]]:
    """Lists of jobs, one per line, that hold every job exactly once."""
    expected = f"{name} must be one list of job numbers (0 to {instance.jobs - 1}) per line"
    try:
        lists = [list(jobs) for jobs in sequences]
    except TypeError:
        raise TypeError(f"{expected}, as in [[0, 2], [1]]; got {sequences!r:.80}") from None
    if len(lists) > instance.lines:
        raise ValueError(f"{expected}; got {len(lists)}, and lines is {instance.lines}")
    seen = [0] * instance.jobs
    for job in (job for jobs in lists for job in jobs):
        if not isinstance(job, int | Integral) or not 0 <= job < instance.jobs:
            raise ValueError(f"{expected}; got {job!r}")
        seen[job] += 1
    for job, times in enumerate(seen):
        if times != 1:
            raise ValueError(f"{expected}, each job once; job {job} appears {times} times")
    return lists
