"""What the first numbers of an instance may count."""

from collections.abc import Iterator
from itertools import permutations
from typing import NamedTuple

from ipfslib.files.bare_numbers.rows import Row

MOST_ON_FIRST_ROW = 5  # as in Taillard's files: jobs, machines, a seed and two bounds
_MOST_NAMED_ROWS = 6
_USUAL_LINES = 20  # a number above this, and above the jobs, is rather a seed or a bound


class Counts(NamedTuple):
    jobs: int
    machines: int
    lines: int | None
    rows: list[Row]  # where they stand
    spare: list[float]  # numbers among them that nothing explains
    is_named: bool = False  # words say which count is which
    is_usual_order: bool = True  # jobs, machines, lines

    @property
    def share_a_row(self) -> bool:
        return len(self.rows[0].values) > 1

    @property
    def has_taillards_heading(self) -> bool:
        return "seed" in self.rows[0].heading and self.share_a_row

    @property
    def has_row_for_lines(self) -> bool:
        return [len(row.values) for row in self.rows[1:]] == [1] and self.share_a_row


def could_be_counts(row: Row) -> bool:
    has_text_too_early = row.stray is not None and len(row.values) < 2  # a name may follow them
    are_whole = all(value.is_integer() and value >= 0 for value in row.values)
    is_short = len(row.values) <= MOST_ON_FIRST_ROW
    return bool(row.heading) or (is_short and are_whole and not has_text_too_early)


def possible_counts(rows: list[Row]) -> Iterator[Counts]:
    """Every way to read the counts, the most usual first."""
    named, named_rows = _named_counts(rows)
    if "jobs" in named and "machines" in named:
        jobs, machines = named["jobs"], named["machines"]
        counts = Counts(jobs, machines, named.get("lines"), named_rows, [], is_named=True)
        yield counts
        for row in rows[len(named_rows) :][:1]:
            if row.values == [jobs, machines]:  # the words were a title
                yield counts._replace(rows=[*named_rows, row])
        return
    numbers: list[int] = []
    for end, row in enumerate(rows[:3], 1):
        numbers += map(int, row.values)
        if not could_be_counts(row) or (end > 1 and (len(row.values) > 2 or row.label)):
            return
        if end > 1 and len(numbers) > 3 and len(row.values) > 1:
            return
        for counts in _in_every_order(numbers, rows[:end]):
            if all(getattr(counts, name, value) == value for name, value in named.items()):
                yield counts


def _named_counts(rows: list[Row]) -> tuple[dict[str, int], list[Row]]:
    named: dict[str, int] = {}
    named_rows = []
    for row in rows[:_MOST_NAMED_ROWS]:
        if row.heading and row.heading[0] not in named.keys() - {"bound"}:
            named |= dict(zip(row.heading, map(int, row.values)))
            named_rows.append(row)
    return named, named_rows


def _could_be_lines(number: int, jobs: int) -> bool:
    return 1 <= number <= max(jobs, _USUAL_LINES)


def _in_every_order(numbers: list[int], rows: list[Row]) -> Iterator[Counts]:
    if len(numbers) < 2:
        return
    first, second, *spare = numbers
    usual = Counts(first, second, None, rows, list(spare))
    if usual.has_row_for_lines and (len(numbers) > 3 or not _could_be_lines(spare[-1], first)):
        yield usual._replace(lines=spare[-1], spare=list(spare[:-1]))
    elif len(numbers) == 3:
        for jobs, machines, lines in permutations(numbers):
            is_usual = [jobs, machines, lines] == numbers
            if _could_be_lines(lines, jobs) and (is_usual or lines <= jobs):
                yield Counts(jobs, machines, lines, rows, [], is_usual_order=is_usual)
    if not usual.has_row_for_lines:
        yield usual
        if first != second:
            yield usual._replace(jobs=second, machines=first, is_usual_order=False)
