"""`read_schedule`: a schedule that a person made or edited, or that `save` wrote."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ipfslib.files import json_format
from ipfslib.files.overwrite_guard import protect_plan
from ipfslib.files.request import Request
from ipfslib.files.schedules.as_saved import schedule_grid
from ipfslib.files.schedules.builder import ScheduleBuilder, WrittenSchedule
from ipfslib.files.schedules.checksum import (
    CHECKSUM_LABEL,
    checksum,
    jobs_sheet_hash,
    jobs_sheet_part,
)
from ipfslib.files.schedules.layout import plan_tables
from ipfslib.files.schedules.replanned import (
    from_first_start,
    note_own_times,
    replanning_in,
    summary_values,
    times_between,
)
from ipfslib.files.schedules.values import date_tolerance
from ipfslib.files.tables.from_workbook import candidate_sheets
from ipfslib.files.tables.header_row import find_table
from ipfslib.files.tables.source import Source, open_source
from ipfslib.files.tables.table import Grid, Table
from ipfslib.problem import validate
from ipfslib.problem.dates import when
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import with_downtime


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
    schedule, contradictions, _ = schedule_from(source, instance, request, name=name)
    protect_plan(source, schedule)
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
    now: float | None = None,
) -> WrittenSchedule:
    """The work of `read_schedule`. What there is to tell is left in `request`.

    With `may_add_lines`, the instance gets as many lines as the schedule uses. With `now`, what is
    running then may take the time that the file gives it.
    """
    file = open_source(source, name, request)
    if json_format.is_json(file.name, file.text):
        request.facts.append(f"Read {file.name}: JSON")
        data = json_format.parse(file.name, file.text)
        with json_format.errors_naming(file.name):
            is_replanned = "situation" in data.get("result", data)
        if not is_replanned:
            return _from_json(file, data, instance, may_add_lines)
        stored = _from_json(file, data, None, may_add_lines=False).schedule
        if stored._situation and instance in (None, stored.instance):
            return WrittenSchedule(stored, [], stored._situation.now)
        sheets = [schedule_grid(file.name, stored)]
    else:
        sheets = candidate_sheets(file.grids(), request.sheet)
    if instance is None:
        raise TypeError(
            f"{file.name} is a table, so read_schedule needs the instance that it is for."
        )
    require_instance(instance)
    return _from_tables(file, sheets, instance, request, may_add_lines, now)


def _from_tables(
    file: Source,
    sheets: list[Grid],
    instance: Instance,
    request: Request,
    may_add_lines: bool,
    now: float | None,
) -> WrittenSchedule:
    tables = plan_tables(sheets, instance)

    def read_for(instance: Instance) -> ScheduleBuilder:
        return ScheduleBuilder(instance, request, may_add_lines, tables)

    builder, every_sheet = read_for(instance), file.sheets or sheets
    at, downtime = replanning_in(every_sheet, builder)
    if at is not None or now is not None:
        builder = read_for(from_first_start(instance, builder.times.start[:, 0], request))
        at, downtime = replanning_in(every_sheet, builder)
        instance, start, end = builder.instance, builder.times.start, builder.times.end
        is_own = start < at if now is None else (start < now) & (start + instance.processing > now)
        times = np.where(
            is_own & (end >= start), times_between(start, end, instance), instance.processing
        )
        note_own_times(instance, times != instance.processing, request)
        instance = instance.replace(processing=times)
        builder = read_for(instance)
    written = builder.build()
    if builder.has_actual_times:
        request.note("The actual times were not read. `ipfslib replan` reads them.")

    if None not in tables and (jobs := _jobs_sheet_if_only_it_was_edited(sheets, written, request)):
        request.facts.pop()  # which said that the Line sheets were read
        written = ScheduleBuilder(instance, request, may_add_lines, {None: jobs}).build()
    return WrittenSchedule(with_downtime(written.schedule, downtime), written.contradictions, at)


def _from_json(
    file: Source, data: dict[str, Any], instance: Instance | None, may_add_lines: bool
) -> WrittenSchedule:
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


def _jobs_sheet_if_only_it_was_edited(
    sheets: list[Grid], from_line_sheets: WrittenSchedule, request: Request
) -> Table | None:
    """Our workbook holds the schedule twice: on the Line sheets, and on the Jobs sheet."""
    by_name = {grid.sheet: grid for grid in sheets}
    if "Jobs" not in by_name:
        return None
    jobs_sheet = find_table(by_name["Jobs"])
    saved = next(map(str, summary_values(sheets, CHECKSUM_LABEL)), None)
    schedule, contradictions, _ = from_line_sheets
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
