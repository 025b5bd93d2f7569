"""Product families, and the time that a machine needs between jobs of two of them."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ipfslib.problem import validate
from ipfslib.problem.validate import Floats, Ints
from ipfslib.problem.words import listed

Label = str | int | float


class Changeovers(NamedTuple):
    """An instance's changeovers, in ticks. Kernels can take it as it is."""

    family: Ints  # of each job, from 0
    table: Ints  # [from family, to family, machine]
    # With one time for any change, the table is [0, whether the families differ, machine]:
    # there may be thousands of families.
    is_one_time: bool
    # [line, family, machine]: before a line's first job. It has rows only for a shop under way.
    first: Ints = np.zeros((0, 0, 0), np.int64)

    def between(self, before: Any, after: Any) -> Ints:
        """The time on each machine (the last axis) between two jobs, or two arrays of them."""
        if self.is_one_time:
            return self.table[0, np.asarray(self.family[before] != self.family[after], np.int64)]
        return self.table[self.family[before], self.family[after]]

    def after(self, job: Any, machine: Any) -> Ints:
        """The time from a job to one of each family."""
        if self.is_one_time:
            differs = np.arange(self.family.max() + 1) != self.family[job]
            return self.table[0, differs.astype(np.int64), machine]
        return self.table[self.family[job], :, machine]

    def in_turn(self, jobs: Any, machine: int) -> Ints:
        """The time before each of the jobs that a machine takes in this order; 0 for the first."""
        times = np.zeros(len(jobs), np.int64)
        times[1:] = self.between(jobs[:-1], jobs[1:])[:, machine]
        return times

    def longest_before(self) -> Ints:
        """Jobs by machines: no changeover to that job takes longer."""
        longest = self.table.max(axis=0)
        return longest[np.ones_like(self.family) if self.is_one_time else self.family]


def changeovers_of(family: Sequence[int], ticks: Ints, machines: int) -> Changeovers:
    """`ticks` has the shape of `Instance.changeover`."""
    if ticks.ndim == 3:
        table = ticks.transpose(1, 2, 0)
    else:
        for_all_machines = ticks if ticks.ndim == 2 else np.array([[0, ticks]])
        table = np.repeat(for_all_machines[:, :, None], machines, axis=2)
    return Changeovers(np.array(family, np.int64), np.ascontiguousarray(table), ticks.ndim == 0)


def checked_family(
    family: Iterable[object] | None, jobs: Sequence[str]
) -> tuple[Label, ...] | None:
    """Numbers stay numbers, so that 2 sorts before 10. Any other labels become text."""
    if family is None:
        return None
    if isinstance(family, str | Mapping) or not isinstance(family, Iterable):
        raise TypeError(f"family must be a list of {len(jobs)} labels, one per job; got {family!r}")
    labels: list[Any] = [each.item() if isinstance(each, np.generic) else each for each in family]
    if len(labels) != len(jobs):
        raise ValueError(f"family must have {len(jobs)} labels, one per job; got {len(labels)}")
    for job, label in zip(jobs, labels):
        if label is None or str(label).strip() in ("", "<NA>") or label != label:
            raise ValueError(f"family has no label for job {job!r}")
    if all(isinstance(label, int | float) for label in labels):
        return tuple(int(label) if label % 1 == 0 else label for label in labels)
    return tuple(map(str, labels))


def checked_changeover(
    changeover: Any, families: Sequence[Label], machines: Sequence[str]
) -> Floats | None:
    """One time, a table [from, to], or such a table per machine, in the order of `families`."""
    if changeover is None:
        return None
    if _is_labelled(changeover):
        return _matched("changeover", changeover, families)
    if isinstance(changeover, Mapping):
        if unmatched := sorted(set(map(str, changeover)) ^ set(machines)):
            raise ValueError(
                f"changeover must have a table for each of the machines {listed(machines, 12)}; "
                f"{unmatched[0]!r} is in only one of the two"
            )
        by_name = {str(machine): table for machine, table in changeover.items()}
        changeover = [by_name[machine] for machine in machines]
    if isinstance(changeover, list | tuple) and any(map(_is_labelled, changeover)):
        changeover = [
            _matched(f"changeover[{at}]", table, families) if _is_labelled(table) else table
            for at, table in enumerate(changeover)
        ]

    times = validate.numbers("changeover", changeover)
    square = len(families), len(families)
    if times.shape not in ((), square, (len(machines), *square)):
        raise ValueError(
            f"changeover must be one time, a table [from, to] of shape {square} for the families "
            f"{listed(list(map(str, families)), 12)}, or {len(machines)} such tables, one per "
            f"machine; got shape {times.shape}"
        )
    return times


def _is_labelled(table: Any) -> bool:
    return hasattr(table, "columns") and hasattr(table, "index")


def _matched(name: str, table: Any, families: Sequence[Label]) -> Floats:
    """A pandas table's rows and columns for these families. A blank on its diagonal is 0."""
    rows = _places(name, "row", table.index, families)
    columns = _places(name, "column", table.columns, families)
    cells = table.to_numpy(dtype=object, na_value=None)[np.ix_(rows, columns)]
    for (row, column), time in np.ndenumerate(cells):
        if time is None and row == column:
            cells[row, column] = 0
        elif not isinstance(time, Real) or not 0 <= float(time) < np.inf:
            raise ValueError(
                f"{name} from {families[row]!r} to {families[column]!r} is "
                f"{'blank' if time is None else repr(time)}, but must be a time of at least 0"
            )
    return validate.numbers(name, cells)


def _places(name: str, side: str, labels: Iterable[object], families: Sequence[Label]) -> list[int]:
    """Labels match as text, since a table that was read from a file has text for its headers."""
    places: dict[str, list[int]] = {}
    for place, label in enumerate(labels):
        is_whole = isinstance(label, float) and label.is_integer()
        places.setdefault(str(label).removesuffix(".0" if is_whole else ""), []).append(place)
    for family in families:
        count = len(places.get(str(family), []))
        if count != 1:
            raise ValueError(
                f"{name} must have one {side} for the family {family!r}; it has {count}. "
                f"Its {side}s are {listed(list(places), 12)}"
            )
    return [places[str(family)][0] for family in families]
