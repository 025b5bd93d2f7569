"""The changeovers that a group of jobs cannot avoid, for the bounds and the wait-limit proofs.

On a line, every job of the group but the first comes after some changeover. If it is the first of
its family there, the machine must have been changed to that family from another. Jobs from outside
the group may run in between, and can make that quicker. So the least times are taken over all
jobs that use the machine, and no table needs to obey the triangle inequality.
"""

from typing import NamedTuple

import numpy as np

from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Ints


class LeastChangeovers(NamedTuple):
    """For each of some jobs on one machine, in ticks."""

    from_other_family: Ints
    from_any_family: Ints
    previous_of_family: Ints  # its place among these jobs, or -1

    def in_group(self) -> Ints:
        """A time for each job, which also holds for a group of only the first few.

        Together they need at least these times, without the longest ones: one per line.
        """
        return np.where(self.previous_of_family < 0, self.from_other_family, self.from_any_family)


def least_changeovers(ticks: Ticks, jobs: Ints, machine: int) -> LeastChangeovers:
    """These jobs must all use the machine."""
    if ticks.changeovers is None:
        none = np.zeros(len(jobs), np.int64)
        return LeastChangeovers(none, none, none)
    family_of, table, is_one_time, _ = ticks.changeovers
    families = np.unique(family_of[ticks.processing[:, machine] > 0])
    if is_one_time:
        from_same, from_other = np.repeat(table[0, :, machine, None], len(families), axis=1)
    else:
        times = table[:, :, machine][np.ix_(families, families)]
        from_same = times.diagonal().copy()
        np.fill_diagonal(times, times.max())
        from_other = times.min(axis=0)
    if len(families) == 1:
        from_other = from_same
    family = np.searchsorted(families, family_of[jobs])
    from_any = np.minimum(from_same, from_other)
    return LeastChangeovers(from_other[family], from_any[family], _previous_equal(family))


def _previous_equal(values: Ints) -> Ints:
    """For each value, the last place before it that holds the same, or -1."""
    places = np.argsort(values, kind="stable")
    previous = np.full(len(values), -1)
    previous[places[1:]] = np.where(np.diff(values[places]) == 0, places[:-1], -1)
    return previous
