"""The fewest options of `read_instance` under which the columns get the roles that are wanted."""

from contextlib import suppress
from typing import Any

from ipfslib.course.widgets.upload.roles import IGNORE, PROCESSING_TIME, Roles, holders, roles_in
from ipfslib.files.cells.vocabulary import ROLE_HEADERS
from ipfslib.files.orders.columns import Survey
from ipfslib.files.orders.layout import find_layout
from ipfslib.files.orders.row_per_job import likely_machine_columns
from ipfslib.files.request import Request
from ipfslib.files.shop.reader import Shop
from ipfslib.files.tables.table import Table

Options = dict[str, Any]


class Trial:
    """The roles that the reader gives out under some options, as far as it gets."""

    def __init__(self, table: Table, shop: Shop | None, options: Options) -> None:
        self.table, self.shop, self.options = table, shop, options
        self.survey = Survey(table, Request(shop=shop, **options))
        self.failed = False
        try:
            find_layout(self.survey)
        except ValueError:  # the reading proper will say why
            self.failed = True
        self.roles = roles_in(self.survey.layout)
        if not self.failed:
            self.roles = {column.index: IGNORE for column in table.columns} | self.roles

    def name_of(self, index: int) -> str:
        """What an option must call a column."""
        column = self.table.columns[index]
        if column.header and self.table.column_named(column.header) == column:
            return column.header
        return column.place


def trial_for(wanted: Roles, trial: Trial) -> Trial:
    """Add to the options of a trial, a step at a time, until no step is left that could help."""
    while options := _next_options(wanted, trial):
        trial = Trial(trial.table, trial.shop, options)
    return trial


def with_route(route: list[str], trial: Trial) -> Trial:
    """`machines=` gives the route, once it is plain to the reader that rows are operations."""
    options = trial.options | {"machines": route}
    return trial_for(trial.roles, Trial(trial.table, trial.shop, options))


def _next_options(wanted: Roles, trial: Trial) -> Options | None:
    options = trial.options
    named, ignored = options.get("columns", {}), options.get("ignore", [])
    wrong = {index: role for index, role in wanted.items() if trial.roles.get(index) != role}
    for role in ROLE_HEADERS:
        if role not in named and (indexes := holders(wrong, role)):
            return options | {"columns": named | {role: trial.name_of(indexes[0])}}

    unwanted = [index for index in holders(wrong, IGNORE) if trial.name_of(index) not in ignored]
    if in_use := [index for index in unwanted if index in trial.roles]:
        return options | {"ignore": [*ignored, *map(trial.name_of, in_use)]}
    if holders(wrong, PROCESSING_TIME) and "machines" not in options:
        # A list of the machines leaves out the rest, so they may not need to be ignored any more.
        return options | {"machines": _machines(wanted, trial), "ignore": []}
    for index in holders(wrong, PROCESSING_TIME):
        # The reader picks the job's name before the machines, but never from an ignored column.
        if trial.roles.get(index) == "job" and trial.name_of(index) not in ignored:
            return options | {"ignore": [*ignored, trial.name_of(index)]}
    if unwanted:  # the reader gave up before it came to these, perhaps because of them
        return options | {"ignore": [*ignored, *map(trial.name_of, unwanted)]}
    return None


def _machines(wanted: Roles, trial: Trial) -> list[str]:
    """The columns that are wanted as machines, and those not decided that look like them."""
    likely = trial.survey.layout.machines
    with suppress(ValueError):  # there are too many
        likely = likely or likely_machine_columns(trial.survey)
    undecided = [column.index for column in likely if column.index not in wanted]
    return [trial.name_of(index) for index in sorted(holders(wanted, PROCESSING_TIME) + undecided)]
