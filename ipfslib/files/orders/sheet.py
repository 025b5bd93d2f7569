"""What one of several sheets or files holds, as far as a trial reading shows."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import compress
from pathlib import PurePath

from ipfslib.files.cells.cell import quoted, text_of
from ipfslib.files.cells.headers import Match, key, match_role, words
from ipfslib.files.cells.vocabulary import DATE_ROLES, NOT_WORK, ROUTE_WORDS
from ipfslib.files.orders import labels
from ipfslib.files.orders.columns import Survey
from ipfslib.files.orders.layout import find_layout
from ipfslib.files.orders.routes import hold_routes, may_hold_routes
from ipfslib.files.orders.row_per_job import surely_machines
from ipfslib.files.orders.standard_form import standard_table
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Column, Grid, Table

_EXAMPLE_TITLES = ("example", "sample", "old", "archive", "beispiel")


def name_of(grid: Grid) -> str:
    return grid.file if grid.sheet is None else f"sheet {quoted(grid.sheet)}"


def _named_after_title(table: Table, title: str) -> Table:
    """A sheet's title may say what its header does not: "Time" on "Welding", "Date" on "Due"."""
    if labels.name_machines([title]):
        columns = [column for column in table.columns if labels.is_sure(column.header, "duration")]
        is_told = any(match_role(header, "machine") for header in table.headers)
    else:
        columns = table.columns[1:] if _names_a_date(title) else []
        is_told = any(map(_names_a_date, table.headers))
    if len(columns) != 1 or is_told:
        return table
    unit = columns[0].unit
    return table.with_headers({columns[0]: f"{title} ({unit})" if unit else title})


def _names_a_date(text: str) -> bool:
    return any(match_role(text, role) for role in DATE_ROLES)


def _trial_request(table: Table, request: Request) -> Request:
    """It leaves no notes, and names no columns of other sheets."""
    return replace(
        request,
        columns={role: name for role, name in request.columns.items() if table.has_column(name)},
        ignore=list(filter(table.has_column, request.ignore)),
        machines=list(filter(table.has_column, request.machines or ())) or None,
        notes=[],
    )


class Sheet:
    """Raises ValueError if the grid holds no table. A bad cell does not matter yet.

    `job` is the column of the jobs' names, and `numbers` are those that may be machines.
    """

    def __init__(self, grid: Grid, request: Request, is_alone: bool = False) -> None:
        self.grid, self.title = grid, grid.sheet or PurePath(grid.file).stem
        self.notes: list[str] = []  # they count only if the sheet is used
        try:
            table = standard_table(grid, replace(request, notes=self.notes))
            self.obeys_rows = True
        except ValueError:  # beside times with a row per machine, due dates may have one per job
            table = standard_table(grid, replace(request, notes=self.notes, rows=None))
            self.obeys_rows = False
        if not is_alone:
            table = _named_after_title(table, self.title)
        self.table = table
        names = [*request.columns.values(), *request.ignore, *(request.machines or ())]
        self.columns_named = sum(map(table.has_column, names))
        self.survey = Survey(table, _trial_request(table, request))
        self.layout = self.survey.layout
        self.is_complete = False
        with suppress(ValueError):
            find_layout(self.survey)
            self.is_complete = True
        self.job = self.layout.roles.get("job")
        self.numbers = self.layout.machines or list(
            filter(self.survey.is_numeric, self.survey.unexplained)
        )

    @property
    def is_schedule(self) -> bool:
        return {"start", "end"} <= {key(column.name) for column in self.table.columns}

    @property
    def has_times(self) -> bool:
        return (self.is_complete or bool(self.numbers)) and not self.is_schedule

    @property
    def surely_has_times(self) -> bool:
        """Whether its headers show that, and neither its title nor its cells speak against it."""
        if not self.has_times or self.route_columns or self.is_aside:
            return False
        if self.is_complete and not self.layout.machines:  # a row per operation, or products
            return True
        return bool(self.survey.request.machines or surely_machines(self.numbers))

    @property
    def is_example(self) -> bool:
        return key(self.title).startswith(_EXAMPLE_TITLES)

    @property
    def is_aside(self) -> bool:
        """Whether its title names something else than processing times: "Setup times", "Costs"."""
        title_words = words(self.title)
        return any(word.removesuffix("s") in NOT_WORK | {"cost", "price"} for word in title_words)

    @property
    def is_titled_as_route(self) -> bool:
        has_route_word = not ROUTE_WORDS.isdisjoint(words(self.title))
        return has_route_word or labels.heads_machines(self.title)

    @cached_property
    def route_columns(self) -> list[Column]:
        """Those that give each job's machines, if that is all that the sheet does."""
        if self.layout.dates or self.layout.weights:
            return []
        others = self.survey.unexplained
        steps = compress(others, labels.in_a_series([column.name for column in others]))
        columns = self.numbers or list(steps)
        if self.is_titled_as_route and may_hold_routes(self.table, columns):
            return columns
        return columns if hold_routes(self.table, columns) else []

    @cached_property
    def job_names(self) -> dict[int, str]:
        """By row, for those that have one."""
        if self.job is None:
            return {}
        cells = {number: row[self.job.index] for number, row in self.table.rows.items()}
        return {number: text_of(cell) for number, cell in cells.items() if cell != ""}

    def shares_jobs_with(self, other: "Sheet") -> bool:
        """Whether half the names of the shorter list are in both."""
        own, others = (
            {name.casefold() for name in sheet.job_names.values()} for sheet in (self, other)
        )
        shared = own & others
        if not shared or 2 * len(shared) < min(len(own), len(others)):
            return False
        # Any list may be numbered 1, 2, 3, such as one of customers.
        return own == others or not all(map(str.isdecimal, shared)) or self._heads_jobs_like(other)

    def _heads_jobs_like(self, other: "Sheet") -> bool:
        headers = [sheet.job.header for sheet in (self, other) if sheet.job]
        are_sure = all(
            (match_role(text, "job") or Match.ANY_ITEM) <= Match.LOOSE for text in headers
        )
        return are_sure or key(headers[0]) == key(headers[1])
