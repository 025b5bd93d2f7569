"""An old plan's file as the record of what has happened, for the orders as they are today."""

from datetime import datetime
from typing import NamedTuple

import numpy as np

from ipfslib.files import json_format
from ipfslib.files.request import Request
from ipfslib.files.schedules.actual_times import as_run
from ipfslib.files.schedules.as_saved import saved_schedule, schedule_grid
from ipfslib.files.schedules.builder import ScheduleBuilder
from ipfslib.files.schedules.entries import Entries
from ipfslib.files.schedules.layout import plan_tables
from ipfslib.files.schedules.planned_jobs import planned_jobs, with_jobs
from ipfslib.files.schedules.replanned import (
    from_first_start,
    note_own_times,
    replanning_in,
    rounding_of,
    without_noise,
)
from ipfslib.files.tables.from_workbook import candidate_sheets
from ipfslib.files.tables.source import Source
from ipfslib.files.tables.table import Grid
from ipfslib.problem.dates import Moment, when
from ipfslib.problem.downtime import Downtime
from ipfslib.problem.instance import Instance
from ipfslib.problem.old_plan import old_plan_for
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import with_downtime
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import listed


class Record(NamedTuple):
    """The first three arguments of `replan`."""

    schedule: Schedule
    now: float
    orders: Instance  # today's, with the times that have really been taken


def read_record(
    file: Source,
    saved: Instance | None,
    orders: Instance,
    now: Moment,
    request: Request,
    may_add_lines: bool,
) -> Record:
    """`saved` are the file's `saved_orders`. A date for `now` stays right if time zero moves."""
    sheets = _sheets_of(file, saved, orders, request)
    orders, builder = _read_plan(sheets, orders, request)
    if isinstance(now, datetime):
        assert orders._clock is not None
        now = max(orders._clock.time_of(now), 0)

    replanned_at, downtime = replanning_in(sheets, builder)
    if replanned_at is not None and now < replanned_at and any(downtime):
        raise ValueError(
            f"{file.name} holds breakdowns as they were known at {when(orders, replanned_at)}, "
            f"which is after --now, {when(orders, now)}. Correct that, or use an earlier plan."
        )
    by_title = {grid.sheet: grid for grid in sheets}
    entries = Entries(
        builder,
        by_title.get("Jobs") if "Summary" in by_title else None,
        saved_schedule(sheets, saved) if saved else None,
        _times_with_stops(builder, downtime),
        now,
    )
    schedule = with_downtime(_late_as_planned(as_run(entries), entries.planned, builder), downtime)
    _require_begun_jobs(schedule, orders, now, file.name)

    lines = max([schedule.instance.lines, *(line + 1 for line, _ in downtime.until)])
    if may_add_lines and lines > orders.lines:
        orders = orders.replace(lines=lines)
        request.note(f"Without --lines, the plan's {lines} lines were taken.")
    old = old_plan_for(orders, schedule, now)
    times = np.where(old.begun_by(now), old.times, orders.processing)
    note_own_times(orders, times != orders.processing, request)
    return Record(schedule, now, orders.replace(processing=times))


def _sheets_of(
    file: Source, saved: Instance | None, orders: Instance, request: Request
) -> list[Grid]:
    if saved and saved._clock is None and len({saved.unit, orders.unit} - {None}) > 1:
        raise ValueError(
            f"{file.name} counts time in {saved.unit}, but the orders in {orders.unit}. "
            f"Use {request.option('unit', str(saved.unit))}."
        )
    if not json_format.is_json(file.name, file.text):
        return file.grids()
    data = json_format.parse(file.name, file.text)
    if saved is None:  # what `solve --json` prints has the starts, but not the orders
        with json_format.errors_naming(file.name):
            stored = data["schedule"]
            saved = with_jobs(orders, stored["job"], {}).replace(lines=max(stored["line"]) + 1)
        saved = json_format.with_saved_dates(file.name, data, saved)
    return [schedule_grid(file.name, json_format.schedule_in(file.name, data, saved))]


def _read_plan(
    sheets: list[Grid], orders: Instance, request: Request
) -> tuple[Instance, ScheduleBuilder]:
    """The orders, with a time zero early enough, and the plan's own jobs on their clock."""
    tables = plan_tables(candidate_sheets(sheets, None), orders)
    builder = ScheduleBuilder(planned_jobs(tables, orders), request, True, tables)
    if builder.contradictions:
        raise ValueError(f"{sheets[0].file}: {builder.contradictions[0]}")
    first_start = dict(zip(builder.instance.job_names, builder.times.start[:, 0]))
    of_orders = np.array([first_start.get(name, 0) for name in orders.job_names])
    if (earlier := from_first_start(orders, of_orders, request)) is orders:
        return orders, builder
    return earlier, ScheduleBuilder(planned_jobs(tables, earlier), request, True, tables)


def _times_with_stops(builder: ScheduleBuilder, downtime: Downtime) -> Floats:
    """Today's times, each with the stop that the plan has in it."""
    times, line, written = builder.instance.processing.copy(), builder.lines(), builder.times
    for (name, machine), stop in downtime.stops.items():
        job = builder.instance.job_names.index(name)
        start, end = written.start[job, machine], written.end[job, machine]
        terms = np.array([times[job, machine], stop, start, end])
        time = times[job, machine] + stop
        # The orders may be the plan's own, or give less time than had been worked by the stop.
        has_stop = abs(end - start - times[job, machine]) <= rounding_of(end, builder.instance)
        if has_stop or start + time <= downtime.until.get((line[job], machine), 0) < end:
            time = end - start
        times[job, machine] = without_noise(np.array(time), terms)
    return times


def _late_as_planned(schedule: Schedule, planned: Schedule, builder: ScheduleBuilder) -> Schedule:
    """With due dates by which just those jobs are late that were so in the plan.

    The others have become late, be it by a delay or by today's due date.
    """
    instance = schedule.instance
    if instance.due is None:
        return schedule
    written = builder.times_below("due")
    due = np.zeros(instance.jobs) if written else instance.due.copy()
    is_dated = np.full(instance.jobs, not written)
    for (job, _), entry in written.items():
        due[job], is_dated[job] = entry.value.time, True
    was_late = is_dated & (planned.completion > due + rounding_of(due, instance))
    due = np.where(was_late, due, np.maximum(due, schedule.completion))
    return Schedule(instance.replace(due=due), schedule.line, schedule.start)


def _require_begun_jobs(schedule: Schedule, orders: Instance, now: float, file: str) -> None:
    names, ordered = schedule.instance.job_names, set(orders.job_names)
    has_begun = ((schedule.start < now) & (schedule.instance.processing > 0)).any(axis=1)
    if gone := [names[job] for job in np.flatnonzero(has_begun) if names[job] not in ordered]:
        raise ValueError(
            f"{file}: a job that has begun cannot be cancelled, but the orders "
            f"no longer have {listed(gone)}. Put each back; to drop the "
            "rest of its work, give that a time of 0. If one is finished, or never began, you may "
            "instead delete its rows from the plan too."
        )
