"""Saying where the numbers of an instance go wrong."""

import re
from collections import Counter

from ipfslib.files.bare_numbers.counts import Counts, possible_counts
from ipfslib.files.bare_numbers.layouts import (
    Fit,
    block_size,
    routes_from_zero,
    split_by_labels,
    values_of,
    visits_every_machine,
)
from ipfslib.files.bare_numbers.rows import Row
from ipfslib.files.cells.cell import quoted
from ipfslib.files.limits import MOST_LINES, require_size
from ipfslib.files.request import Request
from ipfslib.problem.words import counted, plain

_BLOCKS = {
    "due": "due dates",
    "release": "releases",
    "tardiness_weight": "weights",
    "reldue": "numbers under Reldue (four for each job)",
    "changeover": "set-up times (a table of jobs by jobs for each machine)",
}
_IF_A_TABLE = "If this is an order book, give it a header row."


def require_numbers(file: str, case: list[Row], request: Request) -> None:
    for row in case[1:]:  # a name may follow the counts
        if row.stray is not None:
            cause = f"{quoted(row.stray)} is not a number."
            if re.fullmatch(r"\d+,\d+", row.stray):
                cause += f" If it has a decimal comma, use {request.option('decimal', ',')}."
            raise ValueError(f"{file}, line {row.number}, column {len(row.values) + 1}: {cause}")


def require_flow_shop(file: str, case: list[Row], fit: Fit) -> None:
    """No time is negative, and every job has the first one's route."""
    body, blocks = split_by_labels(case, fit.counts)
    others = [label for label in fit.blocks if label not in ("due", "reldue")]
    for label, values in [("times", fit.processing), *((at, fit.blocks[at]) for at in others)]:
        if (least := values.min()) < 0:
            row = next(row for row in blocks.get(label, body) if least in row.values)
            raise ValueError(
                f"{file}, line {row.number}, column {row.values.index(least) + 1}: "
                f"{quoted(plain(least))} is not a number of at least 0."
            )
    if fit.routes is not None and (differs := (fit.routes != fit.routes[0]).any(axis=1)).any():
        job = int(differs.argmax())
        before, times, *_ = fit.layout.sizes(fit.counts)
        row = _row_with(body, before + job * times // fit.counts.jobs)
        raise ValueError(
            f"{file}, line {row.number}: job {job + 1} visits the machines in another order than "
            "job 1, so this is a job shop. In a flow shop, all jobs have the same route."
        )


def misfit_error(file: str, case: list[Row]) -> ValueError:
    """For numbers that fit no layout, measured against the most usual reading of the counts."""
    counts = _likeliest_counts(case)
    if counts is None:
        return ValueError(
            f"{file}, line {case[0].number}: the numbers of jobs and machines must come first, "
            f'as in "20 5". {_IF_A_TABLE}'
        )
    require_size(file, jobs=counts.jobs, machines=counts.machines)
    row, cause = _place_and_cause(case, counts)
    return ValueError(f"{file}, line {row.number}: {cause}")


def _likeliest_counts(case: list[Row]) -> Counts | None:
    """A lone number between the counts and longer rows belongs to the counts."""
    usual = [counts for counts in possible_counts(case) if counts.is_usual_order]
    for counts in usual:
        if any(len(row.values) > 1 for row in case[len(counts.rows) :][:1]):
            return counts
    return usual[0] if usual else None


def _place_and_cause(case: list[Row], counts: Counts) -> tuple[Row, str]:
    jobs, machines = counts.jobs, counts.machines
    if jobs < 1 or machines < 1:
        return case[0], "there must be a job and a machine."
    if counts.lines is not None and not 1 <= counts.lines <= MOST_LINES:
        return counts.rows[-1], f"{counts.lines} is not a number of lines."
    size = f"{counted(jobs, 'job')} and {counted(machines, 'machine')} (line {case[0].number})"
    body, blocks = split_by_labels(case, counts)
    for label, rows in blocks.items():
        found, needed = len(values_of(rows)), block_size(label, counts)
        if found != needed:
            return rows[0], f"there are {found} {_BLOCKS[label]}, but {size} need {needed}."

    values = values_of(body)
    if len(values) == 2 * jobs * machines and values[0] in (0, 1):
        is_whole = visits_every_machine(routes_from_zero(values[::2].reshape(jobs, machines)))
        return _row_with(body, int(is_whole.argmin()) * 2 * machines), (
            f"a job needs {machines} pairs of machine and time, one for each machine. "
            "Number the machines from 0 or from 1."
        )
    row = _odd_row(body, counts) if body else case[-1]
    return row, (
        f"{size} need {counted(jobs, 'row')} of {counted(machines, 'time')} or (machine, time) "
        f"pairs, or {counted(machines, 'row')} of {counted(jobs, 'time')}. The file has "
        f"{counted(len(values), 'number')} in {counted(len(body), 'row')}. {_IF_A_TABLE}"
    )


def _odd_row(body: list[Row], counts: Counts) -> Row:
    """The first of another length than most, or else the first too many, or else the last."""
    heights = {counts.jobs: counts.machines}
    heights |= {counts.machines: counts.jobs, 2 * counts.machines: counts.jobs}
    widths = Counter(len(row.values) for row in body)
    width = max(widths, key=lambda width: (widths[width], width in heights))
    if width not in heights and width > 2:
        return body[0]
    odd = [row for row in body if len(row.values) != width]
    return (odd or body[heights.get(width, len(body)) :] or body[-1:])[0]


def _row_with(rows: list[Row], place: int) -> Row:
    """The row that holds the number at this place, from 0."""
    for row in rows:
        place -= len(row.values)
        if place < 0:
            break
    return row
