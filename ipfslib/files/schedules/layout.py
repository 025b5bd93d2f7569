"""Deciding which tables hold a schedule, and what each of their columns is for."""

import re
from contextlib import suppress
from typing import NamedTuple

from ipfslib.files.cells.headers import key, match_role, words
from ipfslib.files.tables.header_row import find_table
from ipfslib.files.tables.table import Column, Grid, Table, names_of
from ipfslib.problem.instance import Instance

Tables = dict[int | None, Table]  # by the line that the sheet's name gives

_HEADERS = {
    "line": "line lineno linenumber lineid productionline assignedline factory linie ligne linea",
    "start": "start starts starttime startdate begin begins beginn from debut inicio",
    "end": "end ends endtime enddate finish finishtime completion to ende fin",
    "position": "position pos sequence seq seqno rank slot turn order reihenfolge",
}

_ACTUAL = re.compile("^(?:actually|actual|act|real|ist)|(?:actual|act|real|reel|reelle|ist)$")
_DONE = {"started": "start", "ended": "end", "finished": "end", "completed": "end"}


class ScheduleLayout(NamedTuple):
    roles: dict[str, Column]
    machine_starts: list[Column]  # a column of starts for each machine, or none

    @property
    def used(self) -> list[Column]:
        return [*self.roles.values(), *self.machine_starts]


def plan_tables(sheets: list[Grid], instance: Instance) -> Tables:
    """Those on sheets with names such as "Line 2", or else the likeliest one."""
    tables: Tables = {}
    for grid in sheets:
        match = re.fullmatch(r"line ?(\d+)", (grid.sheet or "").strip(), re.I)
        if match and len(grid.rows) > 1:
            tables[int(match[1])] = find_table(grid)
    return tables or {None: _likeliest_table(sheets, instance)}


def _likeliest_table(sheets: list[Grid], instance: Instance) -> Table:
    """The table that has the most of a schedule's columns."""
    tables = []
    for grid in sheets:
        with suppress(ValueError):
            tables.append(find_table(grid))
    if not tables:
        return find_table(sheets[0])  # raises the error that says what is wrong with it
    return max(tables, key=lambda table: len(find_roles(table, instance)))


def find_layout(table: Table, instance: Instance, is_for_one_line: bool) -> ScheduleLayout:
    """`is_for_one_line` says that the sheet's name gives the line, in place of a column."""
    roles = find_roles(table, instance)
    machine_starts = [] if "machine" in roles else _machine_starts(table, instance)
    if machine_starts:
        roles.pop("start", None)
        roles = {role: column for role, column in roles.items() if column not in machine_starts}

    required = ["job"]
    if "machine" in roles:
        required.append("start")
    # With a column per machine and no line, an order book would pass for a schedule.
    if not is_for_one_line and (instance.lines > 1 or machine_starts):
        required.append("line")
    for role in required:
        if role not in roles:
            raise table.header_error(f'a plan needs a column "{role}". {table.column_list}')
    return ScheduleLayout(roles, machine_starts)


def find_roles(table: Table, instance: Instance) -> dict[str, Column]:
    """The column for each of job, machine, line, start, end and position that the table has."""
    machines = {key(name) for name in instance.machine_names}
    # The checker works changeovers out for itself, and "Changeover start" is not the start.
    columns = [column for column in table.columns if "changeover" not in words(column.name)]
    if {"start", "start_date", "end_date"} <= set(table.headers):  # as `Schedule` writes them
        columns = [column for column in columns if column.header not in ("start_date", "end_date")]
    planned = [column for column in columns if not actual_role(key(column.name))]
    if _headed_as_in_schedules("start", planned, machines):
        columns = planned
    roles: dict[str, Column] = {}
    for role in ("job", "machine", *_HEADERS):
        free = [column for column in columns if column not in roles.values()]
        if role in _HEADERS:
            candidates = _headed_as_in_schedules(role, free, machines)
        else:
            candidates = _headed_as_in_order_books(role, free, machines)
        if role == "start" and len(candidates) > 1:
            raise table.header_error(
                f"{names_of(candidates)} could each be the start. Keep one, with the whole time."
            )
        if candidates:
            roles[role] = candidates[0]
    if "start" in roles and not _position_matters(roles.get("position"), instance):
        roles.pop("position", None)
    return roles


def actual_role(name: str) -> str | None:
    """The role, start or end, for the `key` of a header such as "Actual start" or "Ended at"."""
    rest = _ACTUAL.sub("", name)
    for role in ("start", "end"):
        if rest != name and rest in _HEADERS[role].split():
            return role
    return _DONE.get(rest.removesuffix("at").removesuffix("on"))


def _position_matters(column: Column | None, instance: Instance) -> bool:
    """Starts give the order, except for a job that passes the first machine at its release."""
    is_sure = column is not None and key(column.name) == "position"
    return is_sure and not instance.processing[:, 0].all()


def _headed_as_in_order_books(role: str, columns: list[Column], machines: set[str]) -> list[Column]:
    """The columns that may have the role, the surest first."""
    matches = {
        column: match
        for column in columns
        if key(column.name) not in machines and (match := match_role(column.header, role))
    }
    return sorted(matches, key=lambda column: matches[column])


def _headed_as_in_schedules(role: str, columns: list[Column], machines: set[str]) -> list[Column]:
    """The columns with a known header, or else the only one such as "Planned start"."""
    if known := [column for column in columns if key(column.name) in _HEADERS[role].split()]:
        return known
    with_the_word = [
        column
        for column in columns
        if role in words(column.name) and machines.isdisjoint(words(column.name))
    ]
    return with_the_word if len(with_the_word) == 1 else []


def _machine_starts(table: Table, instance: Instance) -> list[Column]:
    """A column such as "Cutting" or "Start on Cutting" for each machine, if the table has them."""
    by_header: dict[str, Column] = {}
    for column in table.columns:
        by_header.setdefault(key(column.name), column)
    found = []
    for name in filter(None, map(key, instance.machine_names)):
        headers = (f"starton{name}", f"start{name}", f"{name}start", name)  # the surest first
        if header := next((header for header in headers if header in by_header), None):
            found.append(by_header[header])
    if 1 < len(found) < instance.machines:
        raise table.header_error(
            f"there are starts for {names_of(found)}, but not for every machine."
        )
    return found if len(found) == instance.machines else []
