"""A quick proof that a wait limit cannot be met.

Take the jobs that are released at or after `opens` and must start by `closes`. All of them
start inside that window, and on each line all but the last also finish their first operation
inside it. So do the changeovers before all but the first. If that is more work than the first
machines can do, no schedule exists.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ipfslib.problem.dates import how_long, when
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.least_changeovers import least_changeovers
from ipfslib.problem.ticks import NO_LIMIT, Ticks
from ipfslib.problem.validate import Ints
from ipfslib.problem.words import counted, listed, plain

_EFFORT = 400_000  # windows examined, so that the proof stays quick on any instance


@dataclass(frozen=True, repr=False)
class WaitConflict:
    """Jobs (numbered from 0) that must all start within `window`, and cannot."""

    jobs: tuple[int, ...]
    window: tuple[float, float]
    _words: str

    def __repr__(self) -> str:
        return self._words


def wait_conflict(instance: Instance) -> WaitConflict | None:
    """A proof that no schedule meets the wait limit, or None if this quick test finds none.

    None does not promise that the limit can be met; the "milp" algorithm settles that.
    """
    require_instance(instance)
    return _find_conflict(instance)


def first_machine_only(instance: Instance, max_wait: float | None) -> Instance:
    """All that decides whether a wait limit can be met, with this limit."""
    changeover = instance.changeover
    return Instance(
        instance.processing[:, :1],
        release=instance.release,
        lines=instance.lines,
        max_wait=max_wait,
        family=instance.family,
        changeover=changeover[0] if changeover is not None and changeover.ndim == 3 else changeover,
    )


class _Windows:
    """A sum of times for each window, without its longest ones: one per line."""

    def __init__(self, count: int, lines: int) -> None:
        self._total = np.zeros(count, np.int64)
        self._longest = np.zeros((count, lines), np.int64)

    def grow(self, newest: Ints) -> Ints:
        """Add a time to each of the first windows, drop the other windows, and give the sums."""
        rows, longest = np.arange(len(newest)), self._longest[: len(newest)]
        self._total = self._total[: len(newest)] + newest
        shortest = longest.argmin(axis=1)
        longest[rows, shortest] = np.maximum(longest[rows, shortest], newest)
        return self._total - longest.sum(axis=1)


@lru_cache(maxsize=4)  # a study asks again after every run
def _find_conflict(instance: Instance) -> WaitConflict | None:
    ticks = instance._ticks
    jobs = np.flatnonzero(ticks.processing[:, 0] > 0)
    if ticks.max_wait == NO_LIMIT or len(jobs) <= instance.lines:
        return None
    jobs = jobs[np.argsort(ticks.release[jobs], kind="stable")]
    # Grow all windows together, a job at a time, so that the smallest group is named.
    # On each line, the last job may end after the window, and the first changeover come before it.
    release, times = ticks.release[jobs], ticks.processing[jobs, 0]
    least = least_changeovers(ticks, jobs, 0)
    operations, changeovers = (_Windows(len(jobs), instance.lines) for _ in range(2))
    for size in range(1, min(len(jobs), _EFFORT // len(jobs) + 1) + 1):
        count = len(jobs) - size + 1
        work = operations.grow(times[size - 1 :])
        if ticks.changeovers is not None:
            from_other, from_any, previous = (values[size - 1 :] for values in least)
            is_new_family = previous < np.arange(count)
            work += changeovers.grow(np.where(is_new_family, from_other, from_any))
        width = release[size - 1 :] + ticks.max_wait - release[:count]
        over = work / instance.lines - width
        if over.max() > 0:
            first = int(over.argmax())
            return _proof(instance, jobs[first : first + size])
    conflict = _proof(instance, _busiest_stretch(ticks, jobs, times))
    if conflict is None and ticks.changeovers is not None:
        return _proof(instance, _busiest_stretch(ticks, jobs, times + least.in_group()))
    return conflict


def _busiest_stretch(ticks: Ticks, jobs: Ints, times: Ints) -> Ints:
    """The run of jobs, of any length, whose work most outgrows the time between its releases."""
    after = np.cumsum(times) / ticks.lines - ticks.release[jobs]
    before = after - times / ticks.lines
    last = int((after - np.minimum.accumulate(before)).argmax())
    return jobs[int(before[: last + 1].argmin()) : last + 1]


def _proof(instance: Instance, jobs: Ints) -> WaitConflict | None:
    ticks = instance._ticks
    opens, closes = int(ticks.release[jobs].min()), int(ticks.release[jobs].max()) + ticks.max_wait
    least = least_changeovers(ticks, jobs, 0).in_group()
    changeovers = int(np.sort(least)[: -instance.lines].sum())
    work = int(np.sort(ticks.processing[jobs, 0])[: -instance.lines].sum()) + changeovers
    room = instance.lines * (closes - opens)
    if work <= room:
        return None
    begin, end, needed, available = ticks.to_time([opens, closes, work, room]).tolist()
    culprits = tuple(sorted(jobs.tolist()))
    on_each_line = " on each line" if instance.lines > 1 else ""
    including = ""
    if changeovers:
        including = f", including {plain(ticks.to_time(changeovers))} of changeovers,"
    return WaitConflict(
        culprits,
        (begin, end),
        f"The wait limit of {how_long(instance, instance.max_wait or 0)} cannot be met: "
        f"{listed([instance.job_names[job] for job in culprits])} must all start between "
        f"{when(instance, begin)} and {when(instance, end)}. "
        f"In that time, {instance.machine_names[0]} can do "
        f"{plain(available)} {instance.unit or 'units'} of work on "
        f"{counted(instance.lines, 'line')}. But at least {plain(needed)}{including} must be "
        f"done before the last of them{on_each_line} can start.",
    )
