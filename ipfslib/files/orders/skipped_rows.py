"""Which rows of an order book are not jobs, but totals, headings or footnotes."""

import re

from ipfslib.files.cells.amounts import amount_of, rough_size
from ipfslib.files.cells.cell import filled, first_text, quoted, text_of
from ipfslib.files.cells.headers import key, words
from ipfslib.files.cells.vocabulary import STATISTICS, TOTALS
from ipfslib.files.orders.columns import Layout
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Column, Table
from ipfslib.problem.words import listed

_PROSE = re.compile(
    r"\W.*"  # starts with a sign
    r"|.*:.*"
    r"|.*[.!]"
    r"|(\S+ ){3,}.*"  # four words or more
    r"|(end|printed|exported|generated|created)\b.*",
    re.I,
)
_COMMENT = re.compile(r"#+(\s|$)")


def keep_only_jobs(table: Table, layout: Layout, request: Request) -> None:
    """Take the other rows out of the table, and say which they were."""
    judge = _RowJudge(table, layout)
    skipped = {
        "row": [f"{number} ({quoted(first_text(row))})" for number, row in table.titles.items()]
    }
    for number, row in list(table.rows.items()):
        named = f"{number} ({quoted(first_text(row))})"
        if judge.is_remark(number) or judge.is_total(number):
            if judge.has_dates(number) and not judge.sums_rows_above(number):
                request.note(f"{table.row_word.title()} {named} was not taken as a job.")
            skipped.setdefault(table.row_word, []).append(named)
            del table.rows[number]  # at once, so that a subtotal is no part of a later sum
        elif judge.may_be_unlabelled_total(number):
            request.note(
                f"{table.row_word.title()} {named} was taken as a job, though its times are the "
                'sums of those before it. If it is a total, name it "Total".'
            )
    table.require_rows()
    for kind, names in skipped.items():
        if names:
            request.facts.append(f"Skipped {kind}s: {listed(names, 6)}")
    if table.grid.has_hidden_rows:
        request.note("Rows that are hidden or filtered out in the workbook were read too.")


class _RowJudge:
    """Answers questions about a row, which is given by its number."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self.rows = table.rows
        self.job_column = layout.roles.get("job") or layout.roles.get("product")
        self.time_columns = layout.durations
        self.date_columns = list(layout.dates.values())
        self.rows_with_times = {
            number
            for number, row in self.rows.items()
            if any(amount_of(row[column.index]) for column in self.time_columns)
        }
        self.last_with_times = max(self.rows_with_times, default=0)
        names = map(self._name, self.rows_with_times)
        self.job_patterns = {_pattern(name) for name in names if name and key(name) not in TOTALS}

    def is_remark(self, number: int) -> bool:
        """A heading or a footnote, as opposed to a job whose times were left out."""
        row, name = self.rows[number], self._name(number)
        is_named_like_a_job = _pattern(name) in self.job_patterns
        if _COMMENT.match(first_text(row)) and not is_named_like_a_job:
            return True
        if number in self.rows_with_times or not self.rows_with_times:
            return False
        cell_count = len(filled(row))
        if key(name) in TOTALS or (_PROSE.fullmatch(name) and cell_count <= 2):
            return True
        if name and is_named_like_a_job:
            return False
        is_heading = cell_count == 1
        is_footnote = number > self.last_with_times and cell_count <= 2
        has_job_data = bool(name) or self._has_any(number, self.time_columns + self.date_columns)
        return is_heading or is_footnote or not has_job_data

    def is_total(self, number: int) -> bool:
        """The less its label says so, the more a row must look like a total."""
        if number not in self.rows_with_times:
            return False
        row, name = self.rows[number], self._name(number)
        label = name or " ".join(map(text_of, filled(row)))
        is_last = number == self.last_with_times
        lacks_dates = bool(self.date_columns) and not self.has_dates(number)
        if key(name or first_text(row)) in TOTALS:  # "Total", "Average"
            could_be_a_job = key(label).startswith(("total", "sum")) and self.has_dates(number)
            return not could_be_a_job or is_last or self._is_as_large_as_a_sum(number)
        if TOTALS.intersection(words(label)):  # "Total time", but also the customer "Total Oil"
            lacks_name = self.job_column is not None and not name
            if lacks_dates or lacks_name or self.sums_rows_above(number):
                return True
            return is_last and self._is_as_large_as_a_sum(number)
        if key(label) in STATISTICS:  # "Max"
            return lacks_dates
        return is_last and (lacks_dates or not name) and self.sums_rows_above(number)

    def may_be_unlabelled_total(self, number: int) -> bool:
        is_last = number == self.last_with_times
        return is_last and len(self.time_columns) > 1 and self.sums_rows_above(number)

    def has_dates(self, number: int) -> bool:
        return self._has_any(number, self.date_columns)

    def sums_rows_above(self, number: int) -> bool:
        """Whether a row holds the sums of the two or more rows above it."""
        above = self._rows_above(number)
        if len(above) < 2:
            return False

        def is_sum(column: Column) -> bool:
            total = sum(self._size(other, column) for other in above)
            return abs(total - self._size(number, column)) <= 1e-6 * total

        return all(map(is_sum, self.time_columns))

    def _is_as_large_as_a_sum(self, number: int) -> bool:
        """Whether a row has as much work as the two rows above it together."""
        above = self._rows_above(number)[-2:]
        return len(above) == 2 and self._work(number) >= sum(map(self._work, above)) * (1 - 1e-9)

    def _name(self, number: int) -> str:
        return text_of(self.rows[number][self.job_column.index]) if self.job_column else ""

    def _has_any(self, number: int, columns: list[Column]) -> bool:
        return any(self.rows[number][column.index] != "" for column in columns)

    def _rows_above(self, number: int) -> list[int]:
        return [other for other in self.rows if other < number]

    def _size(self, number: int, column: Column) -> float:
        return rough_size(self.rows[number][column.index])

    def _work(self, number: int) -> float:
        return sum(self._size(number, column) for column in self.time_columns)


def _pattern(name: str) -> str:
    """What the names of one order book have in common: "WO-9" for "WO-101" and "WO-102"."""
    if re.search(r"\d", name):
        return re.sub(r"\d+", "9", name)
    return "several words" if " " in name else "one word"
