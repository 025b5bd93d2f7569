"""What each machine of a line is set up for, so that changeovers join heads and tails.

A job that passes a machine leaves it as it was. So the families on either side of a place
differ from machine to machine, and are kept in tables like those of heads and tails.

A shop without changeovers has None for its setups, and numba compiles these steps to nothing.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ipfslib.algorithms.kernels.arrays import Index
from ipfslib.algorithms.kernels.jit import optional_step
from ipfslib.algorithms.kernels.shop import NO_FAMILY, changeover_time, first_family
from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.validate import Ints

Families = NDArray[np.int32]


class Setups(NamedTuple):
    changeovers: Changeovers
    needed: Families  # [job, machine]: the job's family, or NO_FAMILY if it passes the machine
    last: Families  # [line, jobs done, machine]: of the last of them to use the machine
    next: Families  # [line, jobs left, machine]: of the first of them to use it


def setups_for(
    changeovers: Changeovers | None, processing: Ints, shape: tuple[int, int]
) -> Setups | None:
    if changeovers is None:
        return None
    needed = np.where(processing > 0, changeovers.family[:, None], NO_FAMILY)
    last, following = np.full((2, *shape, processing.shape[1]), NO_FAMILY, np.int32)
    for line in range(len(changeovers.first)):
        last[line, 0] = first_family(changeovers, line)
    return Setups(changeovers, np.ascontiguousarray(needed, np.int32), last, following)


@optional_step
def changeover_before(
    setups: Setups | None, line: Index, done: Index, job: Index, machine: Index
) -> Any:
    """From the first jobs of a line to this one."""
    if setups is None:
        return 0
    before, after = setups.last[line, done, machine], setups.needed[job, machine]
    return changeover_time(setups.changeovers, before, after, machine)


@optional_step
def changeover_after(
    setups: Setups | None, line: Index, left: Index, job: Index, machine: Index
) -> Any:
    """From this job to the last jobs of a line."""
    if setups is None:
        return 0
    before, after = setups.needed[job, machine], setups.next[line, left, machine]
    return changeover_time(setups.changeovers, before, after, machine)


@optional_step
def changeover_across(
    setups: Setups | None, row: Index, done: Index, line: Index, left: Index, machine: Index
) -> Any:
    """From the first jobs of a line or a draft to the last jobs of a line."""
    if setups is None:
        return 0
    before, after = setups.last[row, done, machine], setups.next[line, left, machine]
    return changeover_time(setups.changeovers, before, after, machine)


@optional_step
def note_family(setups: Setups | None, line: Index, known: Index, job: Index, ahead: bool) -> None:
    """Add a job to the first `known` jobs of a line, or with `ahead` to the last."""
    if setups is not None:
        families, more = setups.next if ahead else setups.last, np.uint32(known + 1)
        for machine in range(families.shape[2]):
            own, old = setups.needed[job, machine], families[line, known, machine]
            families[line, more, machine] = old if own == NO_FAMILY else own


@optional_step
def copy_families(setups: Setups | None, target: Index, source: Index, done: Index) -> None:
    if setups is not None:
        for machine in range(setups.last.shape[2]):
            setups.last[target, done, machine] = setups.last[source, done, machine]
