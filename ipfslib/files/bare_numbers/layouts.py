"""The layouts that fit the numbers of one instance, the likeliest first.

A layout fits if it needs as many numbers as there are, if those that it takes for the numbers of
machines or rows count up, and if the line breaks do not speak against it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import product
from typing import NamedTuple

import numpy as np

from ipfslib.files.bare_numbers.counts import Counts, possible_counts
from ipfslib.files.bare_numbers.rows import Row
from ipfslib.files.limits import MOST_JOBS, MOST_LINES, MOST_MACHINES
from ipfslib.problem.validate import Floats


class Layout(NamedTuple):
    """How the numbers stand that follow the counts, apart from blocks with a label."""

    rows: str  # "jobs" or "machines"
    has_pairs: bool  # (machine, time)
    is_numbered: bool  # each row starts with its number
    due: str | None  # "before" or "after" the times, or "first" or "last" in each row
    has_changeovers: bool  # at the end, a table for each machine

    def shape(self, counts: Counts) -> tuple[int, int]:
        """How many rows of times there are, and how many numbers in each."""
        if self.rows == "machines":
            return counts.machines, self.is_numbered + counts.jobs
        times = 2 * counts.machines if self.has_pairs else counts.machines
        return counts.jobs, self.is_numbered + times + (self.due in ("first", "last"))

    def sizes(self, counts: Counts) -> list[int]:
        """How many numbers are due dates before, rows of times, due dates after and changeovers."""
        height, width = self.shape(counts)
        return [
            counts.jobs if self.due == "before" else 0,
            height * width,
            counts.jobs if self.due == "after" else 0,
            block_size("changeover", counts) if self.has_changeovers else 0,
        ]

    @property
    def is_plain(self) -> bool:
        return not (self.is_numbered or self.due or self.has_changeovers)


_LAYOUTS = [
    Layout(rows, has_pairs, is_numbered, due, has_changeovers)
    for has_changeovers, due, is_numbered, has_pairs, rows in product(
        (False, True),
        (None, "after", "before", "last", "first"),
        (False, True),
        (True, False),
        ("jobs", "machines"),
    )
    if rows == "jobs" or not (has_pairs or due in ("first", "last"))
]


class Evidence(IntEnum):
    """What speaks for a layout, besides the count of numbers."""

    NONE = 0
    WRAPPED = 1  # each of its rows ends where a line does
    CLEAR = 2  # its rows are the lines, or the numbers of machines or rows mark them


@dataclass
class Fit:
    counts: Counts
    layout: Layout
    evidence: Evidence
    processing: Floats
    routes: Floats | None  # the machines of each job's pairs, from 0
    blocks: dict[str, Floats]  # by their labels

    @property
    def is_taillards(self) -> bool:
        """Jobs and machines on one row, then the times of each machine, however they wrap."""
        counts, layout = self.counts, self.layout
        is_usual = counts.is_usual_order and counts.share_a_row and len(counts.rows) == 1
        return is_usual and layout.is_plain and layout.rows == "machines"

    @property
    def has_usual_rows(self) -> bool:
        """Taillard's rows are machines. Files that give each count a row have a row per job."""
        is_like_taillards = self.counts.share_a_row and len(self.counts.rows) == 1
        return self.layout.rows == ("machines" if is_like_taillards else "jobs")


def fits_of(rows: list[Row]) -> list[Fit]:
    """The layouts that fit, the likeliest first. Clear ones leave no room for others."""
    fits = [fit for counts in possible_counts(rows) for fit in _fits_with(counts, rows)]
    clear = [fit for fit in fits if fit.evidence == Evidence.CLEAR]
    return sorted(clear or fits, key=_unlikeliness)


def _unlikeliness(fit: Fit) -> tuple[bool | int, ...]:
    return (
        not (fit.layout.has_pairs and fit.counts.is_usual_order),
        not fit.is_taillards,
        -fit.evidence,
        not fit.counts.is_usual_order,
        fit.counts.jobs < fit.counts.machines,
        fit.layout.due is not None,
        not fit.has_usual_rows,
    )


def block_size(label: str, counts: Counts) -> int:
    per_job = {"reldue": 4, "changeover": counts.jobs * counts.machines}
    return counts.jobs * per_job.get(label, 1)


def split_by_labels(rows: list[Row], counts: Counts) -> tuple[list[Row], dict[str, list[Row]]]:
    """The rows with the times, and the blocks that have a label, such as "Duedate"."""
    rows_of_counts = {row.number for row in counts.rows}
    body: list[Row] = []
    blocks: dict[str, list[Row]] = {}
    label, missing = None, 0
    for row in rows:
        if row.number in rows_of_counts:
            continue
        if row.label and row.label != label:
            label, missing = row.label, block_size(row.label, counts)
        if missing <= 0 and (not body or row.above):  # the times need no label of their own
            label = None
        if label in (None, "times"):
            body.append(row)
        else:
            blocks.setdefault(str(label), []).append(row)
            missing -= len(row.values)
    return body, blocks


def values_of(rows: list[Row]) -> Floats:
    return np.array([value for row in rows for value in row.values])


def _fits_with(counts: Counts, rows: list[Row]) -> Iterator[Fit]:
    lines = 1 if counts.lines is None else counts.lines
    sizes = (counts.jobs, MOST_JOBS), (counts.machines, MOST_MACHINES), (lines, MOST_LINES)
    if not all(1 <= count <= most for count, most in sizes):
        return
    body, labelled = split_by_labels(rows, counts)
    blocks = {label: values_of(block) for label, block in labelled.items()}
    if any(len(values) != block_size(label, counts) for label, values in blocks.items()):
        return
    total = sum(len(row.values) for row in body)
    for layout in _LAYOUTS:
        if layout.due and blocks.keys() & {"due", "reldue"}:
            continue
        if layout.has_changeovers and ("changeover" in blocks or counts.jobs == 1):
            continue
        if sum(layout.sizes(counts)) == total and (fit := _fit(counts, layout, body)):
            fit.blocks |= blocks
            if fit.evidence > Evidence.NONE or fit.is_taillards or _is_wrapped_evenly(fit, body):
                yield fit


def _fit(counts: Counts, layout: Layout, body: list[Row]) -> Fit | None:
    """Deal the numbers out to a layout that needs just as many."""
    ends = np.cumsum(layout.sizes(counts))
    parts = _parts(body, ends.tolist())
    if parts is None:
        return None
    before, times, after, changeovers = parts
    table = values_of(times).reshape(layout.shape(counts))
    evidence = _evidence_of_breaks(times, width=table.shape[1])
    blocks = {"changeover": values_of(changeovers)} if changeovers else {}

    if layout.is_numbered:
        numbers, table = table[:, 0], table[:, 1:]
        if numbers[0] not in (0, 1) or (np.diff(numbers) != 1).any():
            return None
        if len(numbers) > 2 and evidence == Evidence.WRAPPED:
            evidence = Evidence.CLEAR
    if layout.due == "first":
        blocks["due"], table = table[:, 0], table[:, 1:]
    elif layout.due == "last":
        blocks["due"], table = table[:, -1], table[:, :-1]
    elif layout.due:
        blocks["due"] = values_of(before or after)
    routes = None
    if layout.has_pairs:
        routes, table = routes_from_zero(table[:, ::2]), table[:, 1::2]
        if not visits_every_machine(routes).all():
            return None
        if routes.size > 2:
            evidence = Evidence.CLEAR
    processing = table if layout.rows == "jobs" else table.T

    if after and after[0].above:  # words that we do not know say what these are
        return None
    if layout.due and not layout.has_pairs:
        widths = {len(row.values) for row in times}
        stand_apart = bool(before or after) and len((before or after)[0].values) not in widths
        if not stand_apart and not _are_like_due_dates(blocks["due"], processing):
            return None
    return Fit(counts, layout, evidence, processing, routes, blocks)


def routes_from_zero(machines: Floats) -> Floats:
    counts_from_one = machines.min(axis=1, keepdims=True) == 1
    return machines - counts_from_one


def visits_every_machine(routes: Floats) -> np.ndarray:
    """For each job, whether it does so once."""
    return (np.sort(routes) == np.arange(routes.shape[1])).all(axis=1)


def _parts(rows: list[Row], ends: list[int]) -> list[list[Row]] | None:
    """The rows, cut after these counts of numbers. None if a cut would fall within a row."""
    row_ends = np.cumsum([0] + [len(row.values) for row in rows])
    cuts = np.searchsorted(row_ends, ends)
    if (row_ends[cuts] != ends).any():
        return None
    return [rows[start:end] for start, end in zip([0, *cuts], cuts)]


def _evidence_of_breaks(rows: list[Row], width: int) -> Evidence:
    widths = np.array([len(row.values) for row in rows])
    if (widths == width).all():
        return Evidence.CLEAR
    full_rows = np.count_nonzero(widths.cumsum() % width == 0)
    return Evidence.WRAPPED if full_rows * width == widths.sum() else Evidence.NONE


def _is_wrapped_evenly(fit: Fit, body: list[Row]) -> bool:
    """Whether the times run on without regard to rows, as many to each line as it holds."""
    *full, last = (len(row.values) for row in body)
    return fit.layout.is_plain and all(last <= width == full[0] for width in full)


def _are_like_due_dates(due: Floats, processing: Floats) -> bool:
    """Too large to be one more machine."""
    return bool(due.sum() > max(processing.sum(axis=0).max(), processing.sum() / 2))
