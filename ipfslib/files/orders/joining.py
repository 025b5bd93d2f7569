"""Adding what another sheet or file says about the same jobs to the table of their times."""

from dataclasses import replace

from ipfslib.files.cells.cell import quoted
from ipfslib.files.cells.headers import key, words
from ipfslib.files.cells.vocabulary import PER_JOB_ROLES, TOTALS
from ipfslib.files.orders import labels
from ipfslib.files.orders.routes import shared_route
from ipfslib.files.orders.row_per_operation import find_operations
from ipfslib.files.orders.sheet import Sheet, name_of
from ipfslib.files.request import Request
from ipfslib.files.tables.alignment import require_aligned_rows
from ipfslib.files.tables.joined import joined
from ipfslib.files.tables.table import Column, names_of
from ipfslib.problem.words import listed

_STEP_SERIES = ("o", "op", "operation", "step", "stage", "task")


def continues(first: Sheet, second: Sheet) -> bool:
    """Whether the second has times on further machines."""
    if not (first.surely_has_times and second.surely_has_times and first.numbers):
        return False
    names = [column.name for column in second.numbers]
    return labels.name_machines(names) and not _repeats_a_machine(first, second)


def _repeats_a_machine(first: Sheet, second: Sheet) -> bool:
    """As another version of the orders does, or a sheet with "Cutting" or "Cutting, actual"."""
    old, new = ([set(words(column.name)) for column in sheet.numbers] for sheet in (first, second))
    return any(one <= other or other <= one for one in old for other in new)


class Join:
    """`table` grows from that of the main sheet, which has the times and gives the jobs' order."""

    def __init__(self, main: Sheet, request: Request) -> None:
        self.main, self.request, self.table = main, request, main.table
        self._source_of_role = {
            role: main for role, column in main.layout.roles.items() if main.survey.sample[column]
        }

    def add(self, sheet: Sheet) -> bool:
        """Take in what a sheet adds, and say whether it was of any use."""
        if route := self._route_on(sheet):
            self._follow(sheet, route)
            return True
        if sheet.job is None or not sheet.shares_jobs_with(self.main) or not self._belongs(sheet):
            return False
        columns = self._new_columns(sheet)
        if not columns:
            return False
        has_more_machines = continues(self.main, sheet)
        require_aligned_rows(sheet.table, [sheet.job, *columns])
        rows = self._matching_rows(sheet, columns)
        if has_more_machines:
            self._require_every_job(sheet, rows)
        columns = [replace(column, may_be_machine=has_more_machines) for column in columns]
        self.table = joined(self.table, sheet.table, columns, rows)
        self.request.facts.append(f"Joined by job: {names_of(columns)} from {sheet.grid.place}")
        return True

    def _route_on(self, sheet: Sheet) -> list[str]:
        """The route that a sheet gives for the jobs, if that is what it does."""
        # Where jobs have no names, a sheet of routes has the same shape as that of the times.
        sizes = {(len(each.table.rows), len(each.numbers)) for each in (sheet, self.main)}
        if not (sheet.shares_jobs_with(self.main) if sheet.job else len(sizes) == 1):
            return []
        if sheet.route_columns:
            return shared_route(sheet.table, sheet.route_columns)
        if not sheet.is_titled_as_route or sheet.has_times or "machine" not in sheet.layout.roles:
            return []
        rows_of_job: dict[str, list[int]] = {}
        for number, name in sheet.job_names.items():
            rows_of_job.setdefault(name, []).append(number)
        return find_operations(sheet.table, sheet.layout, rows_of_job, sheet.survey.request)[0]

    def _belongs(self, sheet: Sheet) -> bool:
        """Whether it has a row per job, with more about them, and no rival figures."""
        if sheet.is_schedule or (sheet.job and sheet.survey.repeats(sheet.job)):
            return False
        if sheet.grid.file == self.main.grid.file and sheet.is_example:
            return False
        if _repeats_a_machine(self.main, sheet):
            return False
        has_roles = any(role in sheet.layout.roles for role in PER_JOB_ROLES)
        is_wanted = has_roles or sheet.columns_named or continues(self.main, sheet)
        return bool(is_wanted or not (sheet.surely_has_times or sheet.is_aside))

    def _new_columns(self, sheet: Sheet) -> list[Column]:
        """Those that the table lacks. Of two columns for one role, the first sheet's is kept."""
        taken = {key(column.header) for column in self.table.columns if self.table.texts(column)}
        left_out = [sheet.job]
        for role in PER_JOB_ROLES:
            column = sheet.layout.roles.get(role)
            if column is None or not sheet.survey.sample[column]:
                continue
            source = self._source_of_role.setdefault(role, sheet)
            is_named = role in sheet.survey.request.columns and key(column.header) not in taken
            if source is not sheet and not is_named:
                left_out += [column, sheet.layout.times_of_day.get(role)]
                self.request.note(
                    f"{column} of {name_of(sheet.grid)} was not read, since "
                    f"{name_of(source.grid)} has {source.layout.roles[role]}."
                )
        return [
            column
            for column in sheet.table.columns
            if column.header and key(column.header) not in taken and column not in left_out
        ]

    def _matching_rows(self, sheet: Sheet, columns: list[Column]) -> dict[int, int]:
        """For each row of the main sheet, that of the same job."""
        jobs = set(self.main.job_names.values())
        spellings = {job.casefold(): job for job in jobs}
        row_of_job: dict[str, int] = {}
        for number, name in sheet.job_names.items():
            job = name if name in jobs else spellings.get(name.casefold())
            is_blank = all(sheet.table.cell(number, column) == "" for column in columns)
            if is_blank or (job is None and TOTALS.intersection(words(name))):
                continue
            if job is None:
                raise sheet.table.error(number, sheet.job, self._without_times(name))
            if job in row_of_job:
                earlier = f"{sheet.table.row_word} {row_of_job[job]}"
                cause = f"duplicate job {quoted(name)}, which is also in {earlier}. Keep one."
                raise sheet.table.error(number, sheet.job, cause)
            row_of_job[job] = number
        names = self.main.job_names.items()
        return {number: row_of_job[name] for number, name in names if name in row_of_job}

    def _without_times(self, job: str) -> str:
        grid = self.main.grid
        cause = f"{quoted(job)} has no times in {name_of(grid)}. Add it there, or delete it here."
        if grid.sheet is not None:
            cause += f" To read that sheet alone, use {self.request.option('sheet', grid.sheet)}."
        return cause

    def _require_every_job(self, sheet: Sheet, rows: dict[int, int]) -> None:
        for number, name in self.main.job_names.items():
            has_times = any(self.main.table.cell(number, c) != "" for c in self.main.numbers)
            if number not in rows and has_times and not TOTALS.intersection(words(name)):
                cause = f"job {quoted(name)} is missing. Add it, with 0 if it needs no time here."
                raise sheet.table.error(None, None, cause)

    def _follow(self, sheet: Sheet, route: list[str]) -> None:
        """The columns of times are read from left to right, so the route must agree with that."""
        self.request.facts.append(f"Route: {listed(route)} for every job, in {sheet.grid.place}")
        names = [column.name for column in self.main.numbers]
        are_steps = all(
            (labels.series_of(name) or "").strip("# ") in _STEP_SERIES for name in names
        )
        agrees = labels.are_positions(route) or list(map(key, route)) == list(map(key, names))
        if self.main.layout.machines and not (are_steps or agrees or self.request.machines):
            raise sheet.table.error(
                None,
                None,
                f"the route is {listed(route)}, but the times stand in the order {listed(names)}. "
                f"List these in the route's order, as in {self.request.machines_option(names)}.",
            )
