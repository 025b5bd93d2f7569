"""An order book with a row per operation: how to know one, its columns, and its route."""

import re
from collections import Counter

from ipfslib.files.cells.amounts import rough_size
from ipfslib.files.cells.cell import Cell, Unreadable, quoted, text_of
from ipfslib.files.cells.headers import Match
from ipfslib.files.limits import require_size
from ipfslib.files.orders.columns import REPEAT_SHARE, Layout, Survey
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Column, Table
from ipfslib.problem.words import listed

Operations = dict[str, dict[str, int]]  # for each job, the row of each machine, in order


def has_row_per_operation(survey: Survey) -> bool:
    roles = survey.layout.roles
    if "machine" in roles:
        return True
    machine_columns = list(survey.candidates("machine"))
    has_duration = "duration" in roles or bool(survey.candidates("duration"))
    has_other_times = any(map(survey.is_numeric, survey.unexplained))
    if "job" not in roles:
        return has_duration and not has_other_times and any(map(survey.repeats, machine_columns))
    jobs_repeat = survey.repeats(roles["job"])
    if machine_columns and has_duration:
        names, operations = survey.sample[roles["job"]], survey.sample[machine_columns[0]]
        names_are_merged = len(names) <= REPEAT_SHARE * len(operations)
        return jobs_repeat or names_are_merged or not has_other_times
    return jobs_repeat and (bool(machine_columns) or has_duration)


def assign_operation_roles(survey: Survey) -> None:
    """Find the job, the machine and the duration, and the step if there is one."""
    survey.assign("duration")
    text_columns = [
        column for column in survey.free if survey.sample[column] and not survey.is_numeric(column)
    ]
    # "Operation" may hold machines or step numbers, so under such a header text is preferred.
    matches = survey.candidates("machine")
    surely_machines = [column for column, match in matches.items() if match <= Match.SYNONYM]
    survey.assign("machine", surely_machines or text_columns)
    survey.assign("machine")  # failing those, any column with such a header
    survey.assign("step", [column for column in survey.free if survey.has_digits(column)])

    for role in ("job", "machine", "duration"):
        if role in survey.layout.roles:
            continue
        left = [column for column in survey.unexplained if survey.sample[column]]
        if role == "duration":
            fitting = [column for column in left if column not in text_columns]
        else:
            fitting = [column for column in left if column in text_columns]
        if role == "machine" and not fitting and "step" in survey.layout.roles:
            fitting = [survey.layout.roles["step"]]  # in a flow shop, a step is a machine
        if len(fitting) != 1:
            raise survey.table.header_error(
                f'there is a row per operation, but no column is headed "{role}". '
                f"{survey.table.column_list} Name it with "
                f"{survey.request.column_option(role, 'HEADER')}."
            )
        survey.layout.roles[role] = fitting[0]


def find_operations(
    table: Table, layout: Layout, rows_of_job: dict[str, list[int]], request: Request
) -> tuple[list[str], Operations]:
    """The route, which is the machines in order, and where each job's operations are."""
    column = layout.roles["machine"]
    machine_in_row = _read_machines(table, column)
    machines = list(dict.fromkeys(machine_in_row.values()))
    require_size(table.grid.place, machines=len(machines))
    step_in_row = table.read(layout.roles["step"], _step) if "step" in layout.roles else {}

    operations: Operations = {job: {} for job in rows_of_job}
    for job, numbers in rows_of_job.items():
        for number in sorted(numbers, key=lambda number: step_in_row.get(number, 0)):
            machine = machine_in_row[number]
            if machine in operations[job]:
                cause = (
                    f"duplicate operation: {quoted(job)} is also on {quoted(machine)} in "
                    f"row {operations[job][machine]}. A job visits each machine once."
                )
                raise table.error(number, column, cause)
            operations[job][machine] = number

    if request.machines is not None:
        route = _requested_route(table, column, machines, request)
        _require_every_operation(table, column, operations, route)
        return route, operations
    _require_every_operation(table, column, operations, machines)
    route = _shared_route(table, column, operations, request)
    has_steps = len(set(step_in_row.values())) > 1
    if not has_steps and _looks_sorted_as_text(route):
        request.note(
            "The route follows the order of the rows, which may only have been sorted. "
            f"For another, list the machines, as in {_route_option(route, request)}."
        )
    return route, operations


def _read_machines(table: Table, column: Column) -> dict[int, str]:
    """Each row's machine. Names that differ only in case are spelt as the first of them."""
    spellings: dict[str, str] = {}

    def machine_in(cell: Cell) -> str:
        if cell == "":
            raise Unreadable("the cell is blank. Name the machine.")
        return spellings.setdefault(text_of(cell).casefold(), text_of(cell))

    return table.read(column, machine_in)


def _step(cell: Cell) -> float:
    if rough_size(cell) >= 0:
        return rough_size(cell)
    if digits := re.search(r"\d{1,9}", text_of(cell)):  # such as "OP10"
        return float(digits[0])
    raise Unreadable(f"{quoted(cell)} is not a step. Number each job's steps in order.")


def _requested_route(
    table: Table, column: Column, machines: list[str], request: Request
) -> list[str]:
    spellings = {machine.casefold(): machine for machine in machines}
    route = []
    for name in request.machines or ():
        if name.casefold() not in spellings:
            cause = f"there is no machine {quoted(name)}. There are {listed(machines)}."
            raise table.error(None, column, cause)
        route.append(spellings[name.casefold()])
    if left_out := [machine for machine in machines if machine not in route]:
        request.note(f"Operations on {listed(left_out)} were left out.")
    return route


def _require_every_operation(
    table: Table, column: Column, operations: Operations, machines: list[str]
) -> None:
    visits = Counter(machine for rows in operations.values() for machine in rows)
    rarest = min(machines, key=lambda machine: visits[machine])
    lacking = [job for job, rows in operations.items() if rarest not in rows]
    if not lacking:
        return
    fault = f"missing operation: job {quoted(lacking[0])} has no row for {quoted(rarest)}"
    if visits[rarest] >= len(lacking):
        row = min(operations[lacking[0]].values())
        cause = f"{fault}. Add one"
    else:  # more likely a slip in the name, so point at that
        row = next(rows[rarest] for rows in operations.values() if rarest in rows)
        cause = f"{fault}, which few jobs have. If it is spelt right, add one"
    raise table.error(row, column, f"{cause}, with 0 if the job needs no time there.")


def _shared_route(
    table: Table, column: Column, operations: Operations, request: Request
) -> list[str]:
    first_job = next(iter(operations))
    route = list(operations[first_job])
    for job, rows in operations.items():
        if list(rows) != route:
            cause = (
                f"{quoted(job)} visits {listed(list(rows))}, but {quoted(first_job)} visits "
                f"{listed(route)}. All jobs must take the same route. If only the rows are out of "
                f"order, give the route, as in {_route_option(route, request)}."
            )
            raise table.error(min(rows.values()), column, cause)
    return route


def _looks_sorted_as_text(route: list[str]) -> bool:
    """As M1, M10, M2 does, or a long route in alphabetical order."""
    if _differ_only_in_numbers(route):
        return route != _sorted_by_number(route)
    return len(route) > 3 and len(route[0]) > 1 and route == sorted(route)


def _route_option(route: list[str], request: Request) -> str:
    likely_route = _sorted_by_number(route) if _differ_only_in_numbers(route) else route
    return request.machines_option(likely_route)


def _differ_only_in_numbers(names: list[str]) -> bool:
    return len({re.sub(r"\d+", "#", name) for name in names}) == 1


def _sorted_by_number(names: list[str]) -> list[str]:
    return sorted(names, key=lambda name: [int(part) for part in re.findall(r"\d{1,9}", name)])
