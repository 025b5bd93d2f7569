"""Values that no schedule can be below.

They hold for every plan that `check` accepts: each machine may take its jobs in any order, and a
job passes a machine on which its time is 0. They ignore the wait limit, and count the changeovers
of `least_changeovers.py`.

On a machine, a job's head is the soonest that it can get there, and its tail the work after it.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ipfslib.problem.instance import Instance
from ipfslib.problem.least_changeovers import least_changeovers
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Ints


class _Machine(NamedTuple):
    """The jobs that use one machine, on whichever line."""

    number: int
    jobs: Ints
    heads: Ints
    times: Ints
    tails: Ints


@lru_cache(maxsize=4)  # a study asks again after every run
def lower_bounds(instance: Instance) -> tuple[float, float]:
    """Makespan and earliness-tardiness, in the instance's own units."""
    ticks = instance._ticks
    return float(ticks.to_time(makespan_bound(ticks))), float(ticks.to_cost(cost_bound(ticks)))


def makespan_bound(ticks: Ticks) -> int:
    """In ticks: the longest job, or the busiest machine."""
    every_job = np.arange(len(ticks.release))
    loads = [_load_bound(machine, ticks) for machine in _machines(ticks, every_job)]
    return max([int(_ends_alone(ticks).max()), *loads])


def cost_bound(ticks: Ticks) -> float:
    """In ticks: the tardiness of each job on a line of its own, and what queues must add."""
    ends_alone, weights = _ends_alone(ticks), ticks.tardiness_weight
    alone = float(weights @ np.maximum(ends_alone - ticks.due, 0))
    weighted = np.flatnonzero(weights)
    if not len(weighted):
        return alone
    due = np.maximum(ticks.due, ends_alone)  # lateness up to here is counted already
    added = [_queue_tardiness(machine, due, ticks) for machine in _machines(ticks, weighted)]
    return alone + float(weights[weighted].min()) * max(added, default=0)


def _ends_alone(ticks: Ticks) -> Ints:
    return ticks.release + ticks.processing.sum(axis=1)


def _machines(ticks: Ticks, jobs: Ints) -> Iterator[_Machine]:
    """Each machine that any of these jobs uses."""
    processing = ticks.processing[jobs]
    heads, tails = ticks.release[jobs], processing.sum(axis=1)
    # The copy makes each machine's times adjacent in memory.
    for number, times in enumerate(processing.T.copy()):
        tails = tails - times
        if times.any():
            uses = times > 0
            yield _Machine(number, jobs[uses], heads[uses], times[uses], tails[uses])
        heads = heads + times


def _load_bound(machine: _Machine, ticks: Ticks) -> int:
    """Every line spends a head, its share of the machine's work and changeovers, and a tail.

    Leaving a line empty is no way out. Cut another line's jobs into an earlier and a later part:
    each has its own head and tail within the makespan, and only the changeover at the cut is lost.
    The same holds for the last k jobs to arrive, so each k from `lines` up is tried.
    """
    lines = min(ticks.lines, len(machine.jobs))
    latest_first = np.argsort(-machine.heads)
    head_sums = np.append(0, machine.heads[latest_first].cumsum())
    heads = head_sums[lines:] - head_sums[:-lines]  # of the first to arrive among the k
    work = machine.times[latest_first].cumsum()[lines - 1 :]
    if ticks.changeovers is not None:
        least = least_changeovers(ticks, machine.jobs[latest_first], machine.number).in_group()
        # Each line is spared one, before its first job.
        spared = np.minimum(lines * np.maximum.accumulate(least), np.sort(least)[-lines:].sum())
        work += np.maximum(least.cumsum() - spared, 0)[lines - 1 :]
    least_tail = np.minimum.accumulate(machine.tails[latest_first])[lines - 1 :]
    tails = np.maximum(lines * least_tail, np.sort(machine.tails)[:lines].sum())
    return int(_divided_up((heads + work + tails).max(), lines))


def _queue_tardiness(machine: _Machine, due: Ints, ticks: Ticks) -> float:
    """The i-th job to leave the machine cannot do so before the i shortest could be done.

    Those times cause the least tardiness if they go to the jobs in order of urgency.
    """
    done = np.arange(1, len(machine.jobs) + 1)
    sharing = np.minimum(done, ticks.lines)  # how many lines i jobs can keep busy
    heads = np.sort(machine.heads).cumsum()[sharing - 1]
    work = np.sort(machine.times).cumsum()
    if ticks.changeovers is not None:
        least = least_changeovers(ticks, machine.jobs, machine.number).in_group()
        work += np.append(0, np.sort(least).cumsum())[done - sharing]
    leaves = _divided_up(heads + work, sharing)
    must_leave = np.sort(due[machine.jobs] - machine.tails)
    return float(np.maximum(leaves - must_leave, 0).sum(dtype=float))


def _divided_up(total: Ints, parts: Ints | int) -> Ints:
    return -(-total // parts)
