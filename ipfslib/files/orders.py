"""An order book as an instance, from a row per job or a row per operation."""

import re
from typing import Any

from ..problem.instance import Instance
from ..problem.words import counted, listed
from .body import keep_jobs
from .grid import DELIMITERS, Grid, quoted, text_of
from .request import Request, require_size
from .roles import PER_JOB, Layout, Survey
from .table import Column, Table, find_table, names_of
from .timescale import Timescale
from .vocabulary import key

Rows = dict[str, list[int]]  # the rows of each job


def read_orders(grids: list[Grid], request: Request) -> Instance:
    table = find_table(_best_sheet(grids, request))
    place, delimiter = table.grid.place, table.grid.delimiter
    layout = Survey(table, request).assign()
    roles = layout.roles
    dated = [roles[role] for role in ("release", "due") if role in roles]
    shape = "a row per job" if layout.machines else "a row per operation"
    split = f", separated by {DELIMITERS.get(delimiter, delimiter)}" if delimiter else ""
    request.facts += [f"Read {place}: {shape}{split}", *_column_facts(table, layout)]
    keep_jobs(table, roles.get("job"), layout.durations, dated, request)
    jobs = _rows_by_job(table, layout, request)
    require_size(place, len(jobs), len(layout.machines))
    scale = Timescale(table, layout, request)
    if layout.machines:
        machines = [column.name for column in layout.machines]
        processing = list(zip(*(scale.durations(c).values() for c in layout.machines)))
    else:
        machines, processing = _operations(table, layout, jobs, scale, request)
    by_row = scale.releases_and_due_dates()
    by_row |= {role: table.read(roles[role], scale.number) for role in PER_JOB[2:] if role in roles}
    given = {role: _per_job(table, roles[role], jobs, values) for role, values in by_row.items()}
    if table.grid.code_page and (odd := [n for n in (*jobs, *machines) if not n.isascii()]):
        request.caution(
            f"The file is not UTF-8, and was read as {table.grid.code_page}. If {quoted(odd[0])} "
            f"looks wrong, name the encoding, as in {request.option('encoding', 'cp1250')}."
        )
    arguments = _filled_in(list(jobs), given, request)
    try:
        return Instance(
            processing,
            job_names=jobs,
            machine_names=machines,
            unit=scale.unit,
            origin=scale.origin,
            **arguments,
        )
    except ValueError as error:
        raise table.error(None, None, str(error)) from None


def chosen_sheets(grids: list[Grid], request: Request) -> list[Grid]:
    """The sheet that the caller named, or else those that show something."""
    if request.sheet is None or grids[0].sheet is None:
        return [grid for grid in grids if grid.rows and not grid.hidden] or grids
    wanted = str(request.sheet).strip().casefold()
    for number, grid in [*((0, grid) for grid in grids), *enumerate(grids, 1)]:
        if wanted == (str(number) if number else str(grid.sheet).strip().casefold()):
            return [grid]
    raise ValueError(
        f"{grids[0].place.rsplit(', sheet', 1)[0]} has no sheet {quoted(request.sheet)}. "
        f"Its sheets are {listed([quoted(grid.sheet) for grid in grids])}."
    )


def _best_sheet(grids: list[Grid], request: Request) -> Grid:
    """The sheet whose header is most like an order book's. A bad cell never sways the choice."""
    grids = chosen_sheets(grids, request)
    if len(grids) == 1:
        return grids[0]

    def likeness(grid: Grid) -> tuple[bool, bool, int]:
        try:
            survey = Survey(find_table(grid), Request(**vars(request) | {"cautions": []}))
        except ValueError:
            return False, False, -1
        try:
            timed = bool(survey.assign().durations)
        except ValueError:
            timed = survey.doubted
        headers = {key(column.name) for column in survey.table.columns}
        is_plan = {"line", "start", "end"} <= headers
        roles = survey.layout.roles.keys() & {"release", "due"}
        return timed and not is_plan, bool(roles), len(survey.layout.machines) != 1

    scores = [likeness(grid) for grid in grids]
    best = grids[scores.index(max(scores))]
    if others := [
        grid.sheet for grid, score in zip(grids, scores) if score[0] and grid is not best
    ]:
        request.caution(
            f"Only sheet {quoted(best.sheet)} was read, not {listed(list(map(quoted, others)))}. "
            f"To read another, use {request.option('sheet', str(others[0]))}."
        )
    return best


def _column_facts(table: Table, layout: Layout) -> list[str]:
    roles = [f"{role.replace('_', ' ')} = {column}" for role, column in layout.roles.items()]
    roles += [f"{role} time of day = {column}" for role, column in layout.clocks.items()]
    used = set(layout.used)
    rest = [c for c in table.columns if c not in used and (c.header or any(table.cells(c)))]
    return [f"Columns: {', '.join(roles)}"] * bool(roles) + [
        f"Ignored columns: {names_of(rest) or 'none'}"
    ]


def _rows_by_job(table: Table, layout: Layout, request: Request) -> Rows:
    if (column := layout.roles.get("job")) is None:
        if not layout.machines:
            raise table.error(table.header_row, None, f"no column names the jobs. {table.listing}")
        request.facts.append("No column names the jobs, so they are numbered from J1")
        return {f"J{count}": [number] for count, number in enumerate(table.rows, 1)}
    jobs: Rows = {}
    spellings: dict[str, str] = {}
    name = ""
    for number, cell in table.read(column, text_of).items():
        # Merged cells name a job on its first row only.
        name = cell if cell or layout.machines else name
        if not name:
            raise table.error(
                number, column, "the job has no name. Give it one, or delete the row."
            )
        if layout.machines and name in jobs:
            raise table.error(
                number,
                column,
                f"duplicate job {quoted(name)}, which is also in row {jobs[name][0]}. Give each "
                "job its own name, or name another column with "
                f"{request.option('columns', 'job', 'HEADER')}.",
            )
        if (other := spellings.setdefault(name.casefold(), name)) != name:
            request.caution(f"{quoted(other)} and {quoted(name)} were taken as different jobs.")
        jobs.setdefault(name, []).append(number)
    return jobs


def _operations(
    table: Table, layout: Layout, jobs: Rows, scale: Timescale, request: Request
) -> tuple[list[str], list[list[float]]]:
    column, spellings = layout.roles["machine"], dict[str, str]()
    names = table.read(
        column, lambda cell: spellings.setdefault(text_of(cell).casefold(), text_of(cell))
    )
    require_size(table.grid.place, 0, len(spellings))
    times = scale.durations(layout.roles["duration"])
    steps = table.read(layout.roles["step"], scale.number) if "step" in layout.roles else {}
    routes: dict[str, dict[str, int]] = {}
    for job, numbers in jobs.items():
        route = routes[job] = {}
        for number in sorted(numbers, key=lambda number: steps.get(number) or 0):
            if not (machine := names[number]):
                raise table.error(number, column, "the cell is blank. Name the machine.")
            if machine in route:
                raise table.error(
                    number,
                    column,
                    f"duplicate operation: {quoted(job)} is also on {quoted(machine)} in row "
                    f"{route[machine]}. A job visits each machine once.",
                )
            route[machine] = number
    machines = list(spellings.values())
    if request.machines is not None:
        if unknown := [name for name in request.machines if name.casefold() not in spellings]:
            cause = f"there is no machine {quoted(unknown[0])}. There are {listed(machines)}."
            raise table.error(None, column, cause)
        named = [spellings[name.casefold()] for name in request.machines]
        if left_out := [machine for machine in machines if machine not in named]:
            request.caution(f"Operations on {listed(left_out)} were left out.")
        machines = named
    for machine in sorted(machines, key=lambda m: sum(m in route for route in routes.values())):
        having = [job for job in routes if machine in routes[job]]
        if lacking := [job for job in routes if machine not in routes[job]]:
            rare = len(having) < len(lacking)
            raise table.error(
                routes[having[0]][machine] if rare else jobs[lacking[0]][0],
                column,
                f"missing operation: job {quoted(lacking[0])} has no row for {quoted(machine)}"
                + (
                    f", which only {counted(len(having), 'job')} visit. Is it misspelt? If not, add"
                    if rare
                    else ". Add"
                )
                + " one, with 0 if the job needs no time there.",
            )
    if request.machines is None:
        machines = _shared_route(table, column, routes, bool(steps), request)
    return machines, [[times[route[machine]] for machine in machines] for route in routes.values()]


def _shared_route(
    table: Table, column: Column, routes: dict[str, dict[str, int]], stated: bool, request: Request
) -> list[str]:
    first = next(iter(routes))
    order = list(routes[first])
    other = next((job for job in routes if list(routes[job]) != order), None)
    numbered = len({re.sub(r"\d+", "#", name) for name in order}) == 1
    counted_up = sorted(order, key=lambda name: [int(n) for n in re.findall(r"\d+", name)])
    remedy = request.option("machines", *(counted_up if numbered else order)[:12])
    if other is None:
        if numbered and not stated and counted_up != order:
            request.caution(
                f"The machines follow the order of the rows. For another, use {remedy}."
            )
        return order
    raise table.error(
        min(routes[other].values()),
        column,
        f"{quoted(other)} visits {listed(list(routes[other]))}, but {quoted(first)} visits "
        f"{listed(order)}. All jobs must take the same route. If only the rows are out of order, "
        f"give the route, as in {remedy}.",
    )


def _per_job(table: Table, column: Column, jobs: Rows, values: dict[int, Any]) -> list[Any]:
    """One value for each job, from any of its rows."""
    found = []
    for job, numbers in jobs.items():
        given = [number for number in numbers if values[number] is not None]
        for number in given:
            if values[number] != values[given[0]]:
                here, there = (quoted(table.rows[n][column.index]) for n in (number, given[0]))
                cause = f"{quoted(job)} has {here} here but {there} in row {given[0]}. Keep one."
                raise table.error(number, column, cause)
        found.append(values[given[0]] if given else None)
    return found


def _filled_in(jobs: list[str], given: dict[str, list[Any]], request: Request) -> dict[str, Any]:
    """The per-job arguments of the instance, with every blank settled and mentioned."""

    def mention(flags: Any, text: str) -> None:
        if names := [job for job, flag in zip(jobs, flags) if flag]:
            request.caution(text.format(listed(names, 6)))

    due, release = given.get("due", []), given.get("release", [])
    arguments: dict[str, Any] = {}
    if release:
        mention((at is None for at in release), "No release for {}: taken as time zero.")
        mention(
            (at is not None and at < 0 for at in release),
            "Released before the start: {}. Their wait counts from the start.",
        )
        arguments["release"] = [max(at or 0, 0) for at in release]
    undated = [at is None for at in due] if any(at is not None for at in due) else []
    if undated:
        mention(undated, "No due date for {}: never early or late (both weights are 0).")
        mention(
            (
                at is not None and at < ready
                for at, ready in zip(due, release and arguments["release"] or [0] * len(due))
            ),
            "Due before work can begin, so late in any plan: {}.",
        )
        arguments["due"] = [at or 0 for at in due]
    for role in PER_JOB[2:]:
        weights, free = given.get(role, [1] * len(jobs)), undated or [False] * len(jobs)
        blank = (weight is None and not skip for weight, skip in zip(weights, free))
        mention(blank, f"No {role.replace('_', ' ')} for {{}}: taken as 1.")
        arguments[role] = [0 if skip else 1 if w is None else w for w, skip in zip(weights, free)]
    return arguments
