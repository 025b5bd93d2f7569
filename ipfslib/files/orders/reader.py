"""An order book as an instance, from a row per job or a row per operation."""

from typing import Any

from ipfslib.files.cells.cell import quoted, text_of
from ipfslib.files.cells.vocabulary import WEIGHT_ROLES
from ipfslib.files.limits import require_size
from ipfslib.files.orders.columns import Layout, Survey
from ipfslib.files.orders.layout import find_layout
from ipfslib.files.orders.release_and_due import read_releases_and_due_dates
from ipfslib.files.orders.row_per_job import machine_names
from ipfslib.files.orders.row_per_operation import find_operations
from ipfslib.files.orders.sheet_choice import order_table
from ipfslib.files.orders.skipped_rows import keep_only_jobs
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.request import Request
from ipfslib.files.shop.reader import Shop
from ipfslib.files.tables.alignment import require_aligned_rows
from ipfslib.files.tables.decoding import note_guessed_encoding
from ipfslib.files.tables.from_text import DELIMITER_NAMES
from ipfslib.files.tables.table import Column, Grid, Table, names_of
from ipfslib.problem.instance import Instance
from ipfslib.problem.words import listed

RowsOfJob = dict[str, list[int]]


def read_order_book(grids: list[Grid], request: Request) -> Instance:
    shop = request.shop = Shop(grids, request)
    table = order_table(shop.other_sheets, request)
    layout = find_layout(Survey(table, request))
    _require_options_to_apply(grids, table, layout, request)
    request.facts += _layout_facts(table, layout)
    keep_only_jobs(table, layout, request)
    require_aligned_rows(table, layout.used)
    rows_of_job = _group_rows_by_job(table, layout, request)
    jobs = list(rows_of_job)
    require_size(table.grid.place, jobs=len(jobs), machines=len(layout.machines))

    shop.set_shifts_and_start()
    reader = ValueReader(table, layout, request)
    if shop.products and layout.product_unit:
        machines, processing = shop.products.machines_and_times(reader)
    else:
        machines, processing = _machines_and_times(reader, rows_of_job)
    origin, by_role = read_releases_and_due_dates(reader)
    for role, column in layout.weights.items():
        by_role[role] = reader.weights(column)
    given = {
        role: _value_of_each_job(table, layout.roles[role], rows_of_job, by_row)
        for role, by_row in by_role.items()
    }
    note_guessed_encoding(table.grid.guessed_encoding, jobs + machines, request)
    arguments = _fill_in_blanks(jobs, given, request)
    arguments |= shop.arguments(reader, rows_of_job, machines)
    try:
        return Instance(
            processing,
            job_names=jobs,
            machine_names=machines,
            unit=reader.unit,
            origin=origin,
            **arguments,
        )
    except ValueError as error:
        raise table.error(None, None, str(error)) from None


def _layout_facts(table: Table, layout: Layout) -> list[str]:
    shape = f"a {table.row_word} per job" if layout.has_row_per_job else "a row per operation"
    if delimiter := table.grid.delimiter:
        shape += f", separated by {DELIMITER_NAMES.get(delimiter, delimiter)}"
    facts = [f"Read {table.grid.place}: {shape}"]
    roles = [f"{role.replace('_', ' ')} = {column}" for role, column in layout.roles.items()]
    roles += [f"{role} time of day = {column}" for role, column in layout.times_of_day.items()]
    if roles:
        facts.append(f"Columns: {', '.join(roles)}")
    used = set(layout.used)
    ignored = [
        column
        for column in table.columns
        if column not in used and (column.header or any(table.cells(column)))
    ]
    facts.append(f"Ignored columns: {names_of(ignored) or 'none'}")
    return facts


def _require_options_to_apply(
    grids: list[Grid], table: Table, layout: Layout, request: Request
) -> None:
    if str(request.case) != "1":
        request.refuse(["case"], f"{table.grid.file} holds one order book")
    if not any(grid.delimiter for grid in grids):
        request.refuse(["encoding"], f"{table.grid.file} is no text file")
    for role in ("duration", "step"):
        if layout.has_row_per_job and role in layout.roles:
            option = request.column_option(role, layout.roles[role].header)
            raise table.error(None, None, f"there is a row per job, so {option} does not apply.")


def _group_rows_by_job(table: Table, layout: Layout, request: Request) -> RowsOfJob:
    column = layout.roles.get("job")
    if column is None:
        request.facts.append("No column names the jobs, so they are numbered from J1")
        return {f"J{count}": [number] for count, number in enumerate(table.rows, 1)}
    rows_of_job: RowsOfJob = {}
    spellings: dict[str, str] = {}
    name_above = ""
    for number, name in table.read(column, text_of).items():
        if not name and not layout.has_row_per_job:
            name = name_above  # a merged cell names a job on its first row only
        if not name:
            cause = f"the job has no name. Give it one, or delete the {table.row_word}."
            raise table.error(number, column, cause)
        if layout.has_row_per_job and name in rows_of_job:
            cause = (
                f"duplicate job {quoted(name)}, which is also in {table.row_word} "
                f"{rows_of_job[name][0]}. Give each job its own name, or name another column with "
                f"{request.column_option('job', 'HEADER')}."
            )
            raise table.error(number, column, cause)
        first_spelling = spellings.setdefault(name.casefold(), name)
        if first_spelling != name:
            request.note(
                f"{quoted(first_spelling)} and {quoted(name)} were taken as different jobs."
            )
        rows_of_job.setdefault(name, []).append(number)
        name_above = name
    return rows_of_job


def _machines_and_times(
    reader: ValueReader, rows_of_job: RowsOfJob
) -> tuple[list[str], list[list[float]]]:
    """The machines in order, and each job's processing times on them."""
    layout = reader.layout
    if layout.has_row_per_job:
        by_machine = [reader.processing_times(column).values() for column in layout.machines]
        return machine_names(layout.machines), [list(times) for times in zip(*by_machine)]
    route, operations = find_operations(reader.table, layout, rows_of_job, reader.request)
    time_in_row = reader.processing_times(layout.roles["duration"])
    processing = [[time_in_row[rows[machine]] for machine in route] for rows in operations.values()]
    return route, processing


def _value_of_each_job(
    table: Table, column: Column, rows_of_job: RowsOfJob, by_row: dict[int, float]
) -> list[float | None]:
    """A job's value may stand on any of its rows, but they must agree."""
    values = []
    for job, numbers in rows_of_job.items():
        given = [number for number in numbers if number in by_row]
        for number in given[1:]:
            if by_row[number] != by_row[given[0]]:
                cause = (
                    f"{quoted(job)} has {quoted(table.cell(number, column))} here but "
                    f"{quoted(table.cell(given[0], column))} in row {given[0]}. Keep one."
                )
                raise table.error(number, column, cause)
        values.append(by_row[given[0]] if given else None)
    return values


def _fill_in_blanks(
    jobs: list[str], given: dict[str, list[float | None]], request: Request
) -> dict[str, Any]:
    """The per-job arguments of the instance, with every blank settled and mentioned."""

    def note_on(affected: list[bool], template: str) -> None:
        if names := [job for job, is_affected in zip(jobs, affected) if is_affected]:
            request.note(template.format(jobs=listed(names, 6)))

    release = given.get("release", [0] * len(jobs))
    note_on([time is None for time in release], "No release for {jobs}: taken as time zero.")
    note_on(
        [time is not None and time < 0 for time in release],
        "Released before the start: {jobs}. Their wait counts from the start.",
    )
    ready = [max(time or 0, 0) for time in release]
    arguments: dict[str, Any] = {"release": ready}

    due = given.get("due", [])
    undated = [False] * len(jobs)
    if any(time is not None for time in due):
        undated = [time is None for time in due]
        note_on(undated, "No due date for {jobs}: never early or late (both weights are 0).")
        note_on(
            [time is not None and time < first for time, first in zip(due, ready)],
            "Due before work can begin, so late in any plan: {jobs}.",
        )
        arguments["due"] = [time or 0 for time in due]

    for role in WEIGHT_ROLES:
        stated = given.get(role, [1] * len(jobs))
        weights = [0 if is_undated else weight for weight, is_undated in zip(stated, undated)]
        note_on(
            [weight is None for weight in weights],
            f"No {role.replace('_', ' ')} for {{jobs}}: taken as 1.",
        )
        arguments[role] = [1 if weight is None else weight for weight in weights]
    return arguments
