"""From the sheets of one or more files to one table of orders."""

from contextlib import suppress
from typing import NamedTuple

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import quoted
from ipfslib.files.cells.headers import match_role
from ipfslib.files.orders.joining import Join, continues
from ipfslib.files.orders.sheet import Sheet
from ipfslib.files.orders.standard_form import standard_table
from ipfslib.files.request import Request
from ipfslib.files.tables.from_workbook import candidate_sheets
from ipfslib.files.tables.table import Grid, Table
from ipfslib.problem.words import listed


class _Signs(NamedTuple):
    """The signs of an order book. Sheets are compared by them, the weightiest first."""

    columns_named_by_options: int
    has_processing_times: bool
    has_dates: bool
    has_usual_form: bool
    names_jobs: bool
    is_not_a_route: bool
    is_not_one_machine: bool
    is_not_an_example: bool
    is_titled_as_times: bool


def order_table(grids: list[Grid], request: Request) -> Table:
    """The sheet with the times, in standard form, and what other sheets add about its jobs."""
    candidates = _candidates(grids, request)
    sheets = _sheets_with_tables(candidates, request)
    if not sheets:
        return standard_table(candidates[0], request)  # raises the error that says why
    main = _main_sheet(sheets)
    if not main.obeys_rows:
        return standard_table(main.grid, request)  # likewise
    _check_for_route(main, request)
    join = Join(main, request)
    used = [sheet for sheet in sheets if sheet is main or join.add(sheet)]
    for sheet in used:
        for note in sheet.notes:
            request.note(note)
    _require_every_file(candidates, used, main, request)
    _note_passed_over(grids, [sheet.grid for sheet in used], request)
    return join.table


def _candidates(grids: list[Grid], request: Request) -> list[Grid]:
    """The sheets that show something. Of the first workbook, the caller may have named one."""
    workbook = next((grid.file for grid in grids if grid.sheet is not None), None)
    if workbook is None:
        request.refuse(["sheet"], f"{grids[0].file} is no workbook")
    candidates = []
    for file in dict.fromkeys(grid.file for grid in grids):
        its_grids = [grid for grid in grids if grid.file == file]
        candidates += candidate_sheets(its_grids, request.sheet if file == workbook else None)
    return candidates


def _sheets_with_tables(grids: list[Grid], request: Request) -> list[Sheet]:
    sheets = []
    for grid in grids:
        with suppress(ValueError):
            sheets.append(Sheet(grid, request, is_alone=len(grids) == 1))
    return sheets


def _main_sheet(sheets: list[Sheet]) -> Sheet:
    """The sheet that is most like an order book settles the jobs. Another may have their times."""
    best = max(sheets, key=_signs_of)
    related = [
        sheet
        for sheet in sheets
        if sheet is best or (sheet.shares_jobs_with(best) and not sheet.is_example)
    ]
    if not best.surely_has_times or best.is_titled_as_route:
        best = max(related, key=_signs_of_times)
    return next(sheet for sheet in related if sheet is best or continues(sheet, best))


def _signs_of_times(sheet: Sheet) -> tuple[object, ...]:
    may_have_times = sheet.has_times and not (sheet.route_columns or sheet.is_aside)
    return (
        sheet.surely_has_times,
        may_have_times,
        sheet.has_times,
        not sheet.is_titled_as_route,
        len(sheet.numbers),
        _signs_of(sheet),
    )


def _signs_of(sheet: Sheet) -> _Signs:
    table = sheet.table
    return _Signs(
        columns_named_by_options=sheet.columns_named,
        has_processing_times=sheet.has_times,
        has_dates=bool(sheet.layout.dates),
        has_usual_form=table.header_row is not None and table.row_word == "row",
        names_jobs=bool(sheet.survey.candidates("job", table.columns)),
        is_not_a_route=not sheet.route_columns,
        is_not_one_machine=len(sheet.layout.machines) != 1,
        is_not_an_example=not sheet.is_example,
        is_titled_as_times=match_role(sheet.title, "duration") is not None,
    )


def _check_for_route(main: Sheet, request: Request) -> None:
    """Times may happen to look like a route, so it takes a title to refuse them."""
    if len(main.route_columns) < 2 or request.machines or main.job is None:
        return
    if main.is_titled_as_route:
        cause = "it gives each job's route, and no times. Add the sheet or file that has them."
        raise main.table.error(None, None, cause)
    if min(len(main.route_columns), len(main.table.rows)) > 2:
        request.note(
            f"The numbers in {main.grid.place} were taken as times, though they look like routes."
        )


def _require_every_file(
    grids: list[Grid], used: list[Sheet], main: Sheet, request: Request
) -> None:
    """A file was given in order to be read. One with only the shop's sheets is empty by now."""
    files_used = {sheet.grid.file for sheet in used}
    for grid in grids:
        if grid.rows and grid.file not in files_used:
            sheet = Sheet(grid, request)  # raises the error that says why it has no table
            if sheet.shares_jobs_with(main):
                cause = "it adds no machines, dates or weights in a row per job. Leave it out"
            else:
                cause = "they have no column of job names in common. Name the jobs alike in both"
            raise ValueError(f"{grid.place} cannot be joined to {main.grid.place}: {cause}.")


def _note_passed_over(grids: list[Grid], used: list[Grid], request: Request) -> None:
    """Mention the sheets with numbers that were not read, unless the caller chose the sheet."""
    passed_over = [
        str(grid.sheet)
        for grid in grids
        if not any(grid is other for other in used)
        and any(amount_of(cell) for row in grid.rows.values() for cell in row)
    ]
    if passed_over and request.sheet is None:
        request.note(
            f"Sheets that were not read: {listed([quoted(sheet) for sheet in passed_over])}. "
            f"To read one instead, use {request.option('sheet', passed_over[0])}."
        )
