"""Cutting a collection into its instances, and choosing one."""

import re
from itertools import pairwise

from ipfslib.files.bare_numbers.counts import could_be_counts, possible_counts
from ipfslib.files.bare_numbers.layouts import fits_of
from ipfslib.files.bare_numbers.rows import Row
from ipfslib.files.cells.cell import quoted
from ipfslib.files.request import Request
from ipfslib.problem.words import counted, listed

Case = list[Row]

INSTANCE_TITLE = re.compile(r"instance[ :]+(?P<name>\S+)", re.I)  # as OR-Library has them


def cases_in(rows: list[Row]) -> list[Case]:
    """Words that open an instance settle it. Otherwise, rows like the first one may."""
    by_words = _cut(rows, [at for at in range(1, len(rows)) if _is_opened_by_words(rows, at)])
    if len(by_words) > 1 or fits_of(rows):
        return by_words
    cases = _cut_by_shape(rows)
    if _are_instances(cases):
        return cases
    cases = _cut_by_shape(rows[1:])
    is_announced = rows[0].values == [len(cases)]
    return cases if is_announced and _are_instances(cases) else [rows]


def without_appendix(case: Case) -> Case:
    """Some files end with a solution under a title of its own: a makespan, an order of jobs."""
    counts = next(possible_counts(case), None)
    if counts is None or fits_of(case):
        return case
    numbers = 0
    for at in range(len(case) - 1, 1, -1):
        numbers += len(case[at].values)
        if numbers > counts.jobs + 3 or case[at].label:
            break
        if case[at].above and fits_of(case[:at]):
            return case[:at]
    return case


def name_of(case: Case) -> str:
    """Its name, or "" if it has none."""
    first = case[0]
    for title in reversed(first.above):
        if match := INSTANCE_TITLE.fullmatch(title):
            return match["name"]
    titles = first.above[:-1] if first.heading else first.above
    return first.stray or (titles[-1].strip(":[] ") if titles else "")


def choose_case(file: str, cases: list[Case], request: Request) -> int:
    """The place of the case that the caller gave by number or name, or else of the first."""
    names = [name_of(case) for case in cases]
    holds = counted(len(cases), "instance")
    if any(names):
        holds += f" ({listed([name or 'no name' for name in names], 8)})"
    if request.case is None:
        if len(cases) > 1:
            request.note(
                f"The file holds {holds}. Only the first was read. "
                f"For another, use {request.option('case', '2')}."
            )
        return 0
    wanted = str(request.case).strip().casefold()
    if wanted.isdecimal() and 1 <= int(wanted) <= len(cases):
        return int(wanted) - 1
    for place, name in enumerate(names):
        if name and name.casefold() == wanted:
            return place
    raise ValueError(
        f"{file} has no case {quoted(request.case)}: it holds {holds}. Give a number from 1, "
        f"or a name, as in {request.option('case', names[-1] or str(len(cases)))}."
    )


def _is_opened_by_words(rows: list[Row], at: int) -> bool:
    """By a title such as "instance car2", or by the heading with which the file started."""
    first, row = rows[0], rows[at]
    is_repeated = first.heading and (row.heading == first.heading or first.above[-1] in row.above)
    if is_repeated and first.heading[0] in ("jobs", "machines"):
        return True
    return at > 1 and any(map(INSTANCE_TITLE.fullmatch, row.above))


def _cut_by_shape(rows: list[Row]) -> list[Case]:
    """Cut where a row as short as the first follows a title, a gap or a row of another length."""
    starts = [
        at
        for at, (last, row) in enumerate(pairwise(rows), 1)
        if len(row.values) == len(rows[0].values)
        and (len(last.values) != len(row.values) or row.number > last.number + 1)
        and at > 1
        and could_be_counts(row)
        and not row.label
    ]
    return _cut(rows, starts)


def _are_instances(cases: list[Case]) -> bool:
    """One with a title may be damaged, as long as the first is whole."""
    if len(cases) < 2:
        return False
    untitled = [case for case in cases[1:] if not case[0].above]
    return all(fits_of(without_appendix(case)) for case in [cases[0], *untitled])


def _cut(rows: list[Row], starts: list[int]) -> list[Case]:
    return [rows[start:end] for start, end in pairwise([0, *starts, len(rows)])]
