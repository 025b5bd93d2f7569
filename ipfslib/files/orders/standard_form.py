"""One sheet as a table in standard form: with headers, and with a row per job or per operation."""

from dataclasses import replace

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import filled, text_of
from ipfslib.files.cells.headers import key, match_role, split_unit
from ipfslib.files.cells.vocabulary import TOTALS
from ipfslib.files.orders import labels, missing_header
from ipfslib.files.orders.columns import Survey
from ipfslib.files.orders.row_per_operation import has_row_per_operation
from ipfslib.files.request import Request
from ipfslib.files.tables.header_row import find_table, has_header, table_below
from ipfslib.files.tables.table import Column, Grid, Table, names_of
from ipfslib.files.tables.turned import turned

_NEARLY_ALL = 0.7


def standard_table(grid: Grid, request: Request) -> Table:
    table, rows = _table_as_written(grid, request), request.rows
    if table.header_row is None and rows is None and missing_header.lists_operations(table):
        request.note(
            "There are no headers, and the columns were taken as job, machine and time. If they "
            f"are three machines, use {request.option('rows', 'jobs')}."
        )
        used = [column for column in table.columns if table.texts(column)]
        return table.with_headers(dict(zip(used, ("Job", "Machine", "Time"))))
    if rows and has_row_per_operation(_survey_of_jobs(table)):
        request.refuse(["rows"], f"{grid.place} has a row per operation")

    side = _label_column(table)
    if (rows or _rows_by_labels(table, side, request)) == "machines":
        table = turned(table, side, _job_columns(table, side, request))
        has_headers = side is not None
    else:
        has_headers = table.header_row is not None
    return table if has_headers else missing_header.with_made_up_headers(table)


def _table_as_written(grid: Grid, request: Request) -> Table:
    # A row of jobs is the header, even if a row of words below it looks more like one.
    wide_rows = ((number, row) for number, row in grid.rows.items() if len(filled(row)) > 2)
    number, first = next(wide_rows, (0, []))
    if labels.name_jobs([text_of(cell) for cell in first[1:]]):
        return _with_corner(table_below(grid, number))
    if not has_header(grid) and (table := missing_header.table_of_numbers(grid, request)):
        return table
    return _with_corner(find_table(grid))


def _with_corner(table: Table) -> Table:
    """R and pandas print no header above the names of the rows, so the others slip to the left."""
    grid, number = table.grid, table.header_row
    if grid.delimiter not in (" ", "\t") or number is None or match_role(table.headers[0], "job"):
        return table
    header = grid.rows[number]
    are_longer = all(len(filled(row)) == len(header) + 1 for row in table.rows.values())
    if not (are_longer and missing_header.holds_names(table)):
        return table
    return table_below(replace(grid, rows=grid.rows | {number: ["", *header]}), number)


def _survey_of_jobs(table: Table) -> Survey:
    survey = Survey(table, Request())
    survey.assign("job")
    return survey


def _label_column(table: Table) -> Column | None:
    """The first column, if it names the rows. An index before it is passed over."""
    first = table.first_column
    if table.header_row is None:
        return first if missing_header.holds_names(table) else None
    for column in table.columns[first.index + 1 : first.index + 2]:
        is_index = not first.name and labels.are_positions(table.texts(first))
        if is_index and not any(map(amount_of, table.cells(column))):
            return column
    has_times = all(map(amount_of, table.texts(first)))
    return None if has_times and labels.in_a_series(table.headers)[first.index] else first


def _job_columns(table: Table, side: Column | None, request: Request) -> list[Column]:
    """With a row per machine: the columns of the jobs, but none such as "Description"."""
    columns = table.columns[side.index + 1 :] if side else table.columns
    are_numbered = labels.are_a_series([column.header for column in columns])
    others = []
    for column in columns:
        if labels.describes_a_job(column.header):
            option = request.option("rows", "machines")
            raise table.header_error(f"{option} does not apply, since this is no job.", column)
        has_times = any(map(amount_of, table.cells(column)))
        if labels.has_a_meaning(column.header) and (are_numbered or not has_times):
            others.append(column)
    if others:
        request.note(f"These columns were not taken as jobs: {names_of(others)}.")
    return [column for column in columns if column not in others]


def _rows_by_labels(table: Table, side: Column | None, request: Request) -> str:
    """What the rows are for, with a note unless the table has the usual form and says so."""
    top = [column.header for column in table.columns if column != side and column.header]
    down, corner = (table.texts(side), side.header) if side else ([], "")
    lists_headers = any(map(table.has_column, request.machines or ())) and any(top)
    if _machines_are_rows(corner, top, down) and not lists_headers:
        request.note(
            "The rows were taken as machines, and the columns as jobs. If the rows are jobs, use "
            f"{request.option('rows', 'jobs')}."
        )
        return "machines"
    are_mere_numbering = all(amount_of(label) or len(label) == 1 for label in top)
    # "Job, 1, 2, 3, 4" may also list the jobs, and these usually outnumber the machines.
    seem_jobs = labels.name_jobs(down) or (match_role(corner, "job") and len(down) >= len(top))
    if are_mere_numbering and not seem_jobs and not table.grid.is_from_pandas:
        names = ", the first column as their names," if side and not corner else ","
        request.note(
            f"The rows were taken as jobs{names} and the columns of numbers as machines. "
            f"If the rows are machines, use {request.option('rows', 'machines')}."
        )
    return "jobs"


def _machines_are_rows(corner: str, top: list[str], down: list[str]) -> bool:
    if labels.name_jobs(down) or labels.name_machines(top):
        return False
    if any(labels.describes_a_job(label) or labels.is_sure(label, "duration") for label in top):
        return False
    if len(set(down)) < len(down):  # names repeat with a row per operation
        return False
    if labels.name_jobs(top) or any(map(labels.describes_a_job, down)):
        return True
    if labels.heads_machines(corner):
        return not all(map(labels.has_a_meaning, top))
    # Only the labels of the rows are left to go by, so nothing may speak against them.
    headers_of_data = [label for label in top if key(label) not in TOTALS]
    if any(labels.has_a_meaning(label) or split_unit(label)[1] for label in headers_of_data):
        return False
    if not corner:
        return labels.name_machines(down, share=_NEARLY_ALL)
    # Under the corner "Job", a "Drill" is a product, but "Drilling" and "M1" are none.
    are_steps = labels.are_a_series(down) or any(label.endswith("ing") for label in down)
    return are_steps and labels.name_machines(down, share=_NEARLY_ALL) and labels.are_a_series(top)
