"""`read_schedule`: a schedule that a person made or edited, or that `save` wrote."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ipfslib.files import json_format
from ipfslib.files.cells.cell import text_of
from ipfslib.files.request import Request
from ipfslib.files.schedules.builder import ScheduleBuilder, WrittenSchedule
from ipfslib.files.schedules.checksum import (
    CHECKSUM_LABEL,
    checksum,
    jobs_sheet_hash,
    jobs_sheet_part,
)
from ipfslib.files.schedules.layout import find_roles
from ipfslib.files.schedules.values import date_tolerance
from ipfslib.files.tables.from_workbook import candidate_sheets
from ipfslib.files.tables.header_row import find_table
from ipfslib.files.tables.source import Source, open_source
from ipfslib.files.tables.table import Grid, Table
from ipfslib.problem import validate
from ipfslib.problem.dates import when
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule


@validate.known_keywords
def read_schedule(
    source: Any,
    instance: Instance | None = None,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    name: str | None = None,
    explain: Callable[[str], object] | None = None,
) -> Schedule:
    """Read a schedule for `instance`, valid or not: `check` says which.

    A table has a row per operation (job, line, machine, start), or a row per job: job, line,
    and a start on each machine, or one start, or a position, or only the order of the rows.
    What it leaves open starts as early as possible. Lines count from 1. Our JSON needs no
    `instance`, and gives the schedule that was chosen. The options are those of `read_instance`.
    """
    request = Request(sheet=sheet, decimal=decimal, date_order=date_order, encoding=encoding)
    schedule, contradictions = schedule_from(source, instance, request, name=name)
    request.notes += contradictions
    request.report(explain)
    return schedule


def schedule_from(
    source: Any,
    instance: Instance | None,
    request: Request,
    *,
    name: str | None = None,
    may_add_lines: bool = False,
) -> WrittenSchedule:
    """The work of `read_schedule`. What there is to tell is left in `request`.

    With `may_add_lines`, the instance gets as many lines as the schedule uses.
    """
    file = open_source(source, name, request)
    if json_format.is_json(file.name, file.text):
        request.facts.append(f"Read {file.name}: JSON")
        return _from_json(file, instance, may_add_lines)
    if instance is None:
        raise TypeError(
            f"{file.name} is a table, so read_schedule needs the instance that it is for."
        )
    require_instance(instance)
    sheets = candidate_sheets(file.grids(), request.sheet)
    builder = ScheduleBuilder(instance, request, may_add_lines)
    line_sheets = _line_sheets(sheets)
    if not line_sheets:
        builder.add(_likeliest_table(sheets, instance))
        return builder.build()
    for line, table in line_sheets.items():
        builder.add(table, line)
    from_line_sheets = builder.build()

    if jobs_sheet := _jobs_sheet_if_only_it_was_edited(sheets, from_line_sheets, request):
        request.facts.pop()  # which said that the Line sheets were read
        builder = ScheduleBuilder(instance, request, may_add_lines)
        builder.add(jobs_sheet)
        return builder.build()
    return from_line_sheets


def _from_json(file: Source, instance: Instance | None, may_add_lines: bool) -> WrittenSchedule:
    data = json_format.parse(file.name, file.text)
    instance = instance or json_format.instance_in(file.name, data)
    if may_add_lines:
        with json_format.errors_naming(file.name):
            instance = instance.replace(lines=int(max(data["schedule"]["line"])) + 1)
    schedule = json_format.schedule_in(file.name, data, instance)
    return WrittenSchedule(schedule, _moved_by_other_shifts(schedule, file.name, data))


def _moved_by_other_shifts(schedule: Schedule, name: str, data: dict[str, Any]) -> list[str]:
    """JSON holds working time, which means other dates under other shifts."""
    instance = schedule.instance
    saved = json_format.with_saved_dates(name, data, instance)
    has_shifts = saved.calendar or instance.calendar
    if not has_shifts or saved._clock is None or instance._clock is None or saved == instance:
        return []
    for times, is_end in ((schedule.start, False), (schedule.end, True)):
        for time in np.unique(times):
            then, now = when(saved, time, is_end), when(instance, time, is_end)
            if then != now:
                return [
                    "The plan was saved for other shifts or another time zero. "
                    f"With those of the orders, its {then} becomes {now}."
                ]
    return []


def _line_sheets(sheets: list[Grid]) -> dict[int, Table]:
    """The tables on sheets with names such as "Line 2", by that number."""
    tables = {}
    for grid in sheets:
        match = re.fullmatch(r"line ?(\d+)", (grid.sheet or "").strip(), re.I)
        if match and len(grid.rows) > 1:
            tables[int(match[1])] = find_table(grid)
    return tables


def _likeliest_table(sheets: list[Grid], instance: Instance) -> Table:
    """The table that has the most of a schedule's columns."""
    tables = []
    for grid in sheets:
        with suppress(ValueError):
            tables.append(find_table(grid))
    if not tables:
        return find_table(sheets[0])  # raises the error that says what is wrong with it
    return max(tables, key=lambda table: len(find_roles(table, instance)))


def _jobs_sheet_if_only_it_was_edited(
    sheets: list[Grid], from_line_sheets: WrittenSchedule, request: Request
) -> Table | None:
    """Our workbook holds the schedule twice: on the Line sheets, and on the Jobs sheet."""
    by_name = {grid.sheet: grid for grid in sheets}
    if "Jobs" not in by_name:
        return None
    jobs_sheet = find_table(by_name["Jobs"])
    saved = _saved_checksum(by_name["Summary"]) if "Summary" in by_name else None
    schedule, contradictions = from_line_sheets
    if saved is None or not _was_edited(jobs_sheet, saved, schedule, request):
        return None
    if checksum(schedule) == saved and not contradictions:
        request.note("The Jobs sheet was edited and the Line sheets were not, so it was used.")
        return jobs_sheet
    request.note(
        "The Line sheets were read, not the Jobs sheet. For that one, use "
        f"{request.option('sheet', 'Jobs')}."
    )
    return None


def _saved_checksum(summary: Grid) -> str | None:
    for row in summary.rows.values():
        if row[0] == CHECKSUM_LABEL and len(row) > 1:
            return text_of(row[1])
    return None


def _was_edited(
    jobs_sheet: Table, saved: str, from_line_sheets: Schedule, request: Request
) -> bool:
    instance = from_line_sheets.instance
    trial = ScheduleBuilder(instance, Request(date_order=request.date_order), may_add_lines=True)
    times = trial.times
    try:
        trial.add(jobs_sheet)
        found = trial.lines(), times.start[:, 0], times.end[:, -1]
    except ValueError:
        return True  # as it was saved, it could be read
    if times.has_closed_dates:
        return True
    # The rounding of dates can change the hash, but then the sheets still agree.
    expected = from_line_sheets.line, from_line_sheets.start[:, 0], from_line_sheets.completion
    sheets_agree = np.allclose(found, expected, rtol=0, atol=date_tolerance(instance))
    return not sheets_agree and jobs_sheet_hash(instance, *found) != jobs_sheet_part(saved)
