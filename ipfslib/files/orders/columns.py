"""What the columns of an order book hold, and which role each has been given so far."""

import re
from dataclasses import dataclass, field
from itertools import islice

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import UNCALCULATED, Cell, filled, first_text, text_of
from ipfslib.files.cells.dates import is_date, time_of_day
from ipfslib.files.cells.headers import Match, is_not_a_time, key, match_role
from ipfslib.files.cells.vocabulary import (
    DATE_ROLES,
    ORDER_ROLES,
    PER_JOB_ROLES,
    TOTALS,
    WEIGHT_ROLES,
)
from ipfslib.files.orders.labels import are_positions, name_machines
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Column, Table

REPEAT_SHARE = 0.6  # with a row per operation, there are at most this many jobs per row
_SAMPLE_SIZE = 600  # cells of each column
_PLACEHOLDER = re.compile(r"[-–—?x.]+|n[/.]?a\.?|tb[dac]|none|null|nan|#.*", re.I)


@dataclass
class Layout:
    """What each column that is used is for."""

    roles: dict[str, Column] = field(default_factory=dict)
    machines: list[Column] = field(default_factory=list)  # empty with a row per operation
    times_of_day: dict[str, Column] = field(default_factory=dict)  # beside dates, by role
    product_unit: str | None = None  # set if a sheet of products gives the times, in this unit

    @property
    def has_row_per_job(self) -> bool:
        return bool(self.machines or self.product_unit)

    @property
    def durations(self) -> list[Column]:
        """The columns of processing times, or else of the quantities that give them."""
        if self.product_unit:
            return [self.roles["quantity"]] if "quantity" in self.roles else []
        return self.machines or [self.roles["duration"]]

    @property
    def dates(self) -> dict[str, Column]:
        """The columns of releases and due dates, by role."""
        return {role: self.roles[role] for role in DATE_ROLES if role in self.roles}

    @property
    def weights(self) -> dict[str, Column]:
        return {role: self.roles[role] for role in WEIGHT_ROLES if role in self.roles}

    @property
    def used(self) -> list[Column]:
        return [*self.roles.values(), *self.machines, *self.times_of_day.values()]


class Survey:
    """Judges columns by their headers and a sample of their cells, and fills in a `Layout`."""

    def __init__(self, table: Table, request: Request) -> None:
        self.table, self.request, self.layout = table, request, Layout()
        rows = [row for row in table.rows.values() if _may_be_job(row)] or [*table.rows.values()]
        self.sample: dict[Column, list[Cell]] = {}
        for column in table.columns:
            cells = (row[column.index] for row in rows if row[column.index] != "")
            self.sample[column] = list(islice(cells, _SAMPLE_SIZE))
        self._ignored = [table.column_named(name) for name in request.ignore]
        self._names = {key(column.name) for column in table.columns}

    @property
    def free(self) -> list[Column]:
        """The columns that are neither used nor ignored."""
        taken = {*self.layout.used, *self._ignored}
        return [column for column in self.table.columns if column not in taken]

    @property
    def unexplained(self) -> list[Column]:
        """The free columns whose headers mean nothing else, so that they may be machines."""
        return [
            column
            for column in self.free
            if column.may_be_machine
            and not any(self.match(column, role) for role in ORDER_ROLES)
            and not is_not_a_time(column.name, column.unit)
            and not self.is_index(column)
            and not self.is_weight(column)
        ]

    def is_index(self, column: Column) -> bool:
        """Whether it only numbers the rows, before the jobs' names, as pandas' index does."""
        job = self.layout.roles.get("job")
        if job is None or column.index > job.index or column.unit:
            return False
        texts = self.texts(column)
        if column.header:
            return len(texts) > 2 and are_positions(texts) and not name_machines([column.name])
        return are_positions(texts) or all(map(str.isdecimal, texts))

    def is_weight(self, column: Column) -> bool:
        """Whether it has the literature's symbol for a weight. After v, w is a machine."""
        is_symbol = column.header == "w" or key(column.header) in ("wj", "wi")
        return is_symbol and not self._continues_alphabet(column)

    def texts(self, column: Column) -> list[str]:
        return [text_of(cell) for cell in self.sample[column]]

    def is_numeric(self, column: Column) -> bool:
        """Whether it has numbers, and no more words than numbers. "n/a" counts as neither."""
        numbers = words = 0
        for cell in self.sample[column]:
            if amount_of(cell) or cell == UNCALCULATED:
                numbers += 1
            elif not _PLACEHOLDER.fullmatch(text_of(cell)):
                words += 1
        return numbers > 0 and numbers >= words

    def has_only_failed_times(self, column: Column) -> bool:
        """Whether all its cells are like "n/a" or "3 or so"."""
        texts = self.texts(column)
        return bool(texts) and all(
            text[0].isdigit() or _PLACEHOLDER.fullmatch(text) for text in texts
        )

    def has_digits(self, column: Column) -> bool:
        return any(re.search(r"\d", text) for text in self.texts(column))

    def has_dates(self, column: Column) -> bool:
        return any(map(is_date, self.sample[column]))

    def repeats(self, column: Column) -> bool:
        """Whether values recur as a job's name does when it has a row per operation."""
        cells = self.sample[column]
        return 0 < len(set(cells)) <= REPEAT_SHARE * len(cells)

    def match(self, column: Column, role: str) -> Match | None:
        """How well a column's header matches a role, unless the table speaks against it."""
        match = match_role(column.header, role)
        if match is None or self._continues_alphabet(column):
            return None
        # "Delivery" may hold an address, and "Late" a yes or no.
        needs_values = role in PER_JOB_ROLES and match != Match.EXACT
        if needs_values and not (self.has_digits(column) or self._has_failed_formulas(column)):
            return None
        return match

    def candidates(self, role: str, among: list[Column] | None = None) -> dict[Column, Match]:
        """The columns that may have a role, the surest first and the empty ones last.

        They are taken from `among`, or else from the free columns.
        """
        columns = self.free if among is None else among
        matches = {column: match for column in columns if (match := self.match(column, role))}
        in_order = sorted(matches, key=lambda column: (not self.sample[column], matches[column]))
        return {column: matches[column] for column in in_order}

    def assign(self, role: str, among: list[Column] | None = None) -> None:
        """Give a role to its best candidate, if it has one and is not given yet."""
        matches = self.candidates(role, among)
        if role in self.layout.roles or not matches:
            return
        best = next(iter(matches))
        rivals = [column for column in matches if self.sample[column]]
        if role in DATE_ROLES and self._assign_date_and_time(role, rivals):
            return
        role_name = role.replace("_", " ")
        is_tie = len(rivals) > 1 and matches[rivals[1]] == matches[best]
        if is_tie and role in (*PER_JOB_ROLES, "duration"):
            raise self.table.header_error(
                f"both {best} and {rivals[1]} could be the {role_name}. Choose with "
                f"{self.request.column_option(role, best.header)}, or rename one."
            )
        if _is_doubtful(role, matches[best]):
            self.request.note(
                f"Column {best} was taken as the {role_name}. If it is not, use "
                f"{self.request.option('ignore', best.header)}."
            )
        self.layout.roles[role] = best

    def _assign_date_and_time(self, role: str, rivals: list[Column]) -> bool:
        """Give a role to a pair such as "Due date" and "Due time", and say if there was one."""
        dates = [column for column in rivals if self.has_dates(column)]
        times = [
            column
            for column in rivals
            if all(time_of_day(cell) is not None for cell in self.sample[column])
        ]
        if not (dates and times):
            return False
        self.layout.roles[role], self.layout.times_of_day[role] = dates[0], times[0]
        return True

    def _continues_alphabet(self, column: Column) -> bool:
        """D beside C is a machine, not a due date."""
        name = key(column.name)
        return len(name) == 1 and chr(ord(name) - 1) in self._names

    def _has_failed_formulas(self, column: Column) -> bool:
        return any(text == UNCALCULATED or text.startswith("#") for text in self.texts(column))


def _may_be_job(row: list[Cell]) -> bool:
    return len(filled(row)) > 1 and key(first_text(row)) not in TOTALS


def _is_doubtful(role: str, match: Match) -> bool:
    if role in WEIGHT_ROLES and match == Match.SYNONYM:  # "Tardiness" may be a result instead
        return True
    return role in PER_JOB_ROLES and match >= Match.MISSPELT
