"""Deciding what each column of a schedule's table is for."""

from typing import NamedTuple

from ipfslib.files.cells.headers import key, match_role, words
from ipfslib.files.tables.table import Column, Table, names_of
from ipfslib.problem.instance import Instance

_HEADERS = {
    "line": "line lineno linenumber lineid productionline assignedline factory linie ligne linea",
    "start": "start starts starttime startdate begin begins beginn from debut inicio",
    "end": "end ends endtime enddate finish finishtime completion to ende fin",
    "position": "position pos sequence seq seqno rank slot turn order reihenfolge",
}


class ScheduleLayout(NamedTuple):
    roles: dict[str, Column]
    machine_starts: list[Column]  # a column of starts for each machine, or none

    @property
    def used(self) -> list[Column]:
        return [*self.roles.values(), *self.machine_starts]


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
