"""A schedule and an order book as rows, for CSV files, workbooks and the terminal.

Lines count from 1, and times are dates if the instance has an origin and a unit.
"""

from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from ipfslib.files.export.wording import header_with_unit, with_unit
from ipfslib.problem.changeovers import Label
from ipfslib.problem.changes import changes_of
from ipfslib.problem.dates import Moment, on_calendar
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule

Row = list[Any]


class JobRow(NamedTuple):
    job: str
    line: int
    position: int
    release: Moment
    start: Moment
    end: Moment
    due: Moment | None
    wait: float
    earliness: float | None
    tardiness: float | None
    family: Label | None
    note: str | None


class OperationRow(NamedTuple):
    job: str
    line: int
    machine: str
    start: Moment
    end: Moment
    due: Moment | None
    family: Label | None
    changeover_from: Label | None  # these three are None where no changeover is needed
    changeover_start: Moment | None
    changeover: float | None
    note: str | None
    stop: float | None  # how much of its time the machine is down


def fields_in_use(fields: Iterable[str], schedule: Schedule) -> list[str]:
    """A plan without families, changeovers or stops gets no columns for them."""
    instance = schedule.instance
    unused = [name for name in ("family", "changeover") if getattr(instance, name) is None]
    if not schedule._downtime.stops:
        unused.append("stop")
    return [field for field in fields if not field.startswith(tuple(unused))]


def due_dates(instance: Instance) -> list[float | None]:
    """None for a job without one."""
    if instance.due is None:
        return [None] * instance.jobs
    return [due if dated else None for due, dated in zip(instance.due.tolist(), instance._is_dated)]


def job_rows(schedule: Schedule) -> list[JobRow]:
    """A row per job, line by line in running order."""
    instance, ticks = schedule.instance, schedule.instance._ticks
    dues = due_dates(instance)
    waits = schedule.waits.tolist()
    lateness = ticks.to_time(schedule._end_ticks[:, -1] - ticks.due).tolist()
    excess = ticks.to_time(schedule._excess_ticks).tolist()
    rows = []
    for line, jobs in enumerate(schedule.sequences, 1):
        for position, job in enumerate(jobs, 1):
            due = dues[job]
            note = f"breaks the wait limit by {with_unit(excess[job], instance)}"
            rows.append(
                JobRow(
                    job=instance.job_names[job],
                    line=line,
                    position=position,
                    release=on_calendar(instance, float(instance.release[job])),
                    start=schedule._dates(job, 0)[0],
                    end=schedule._dates(job, -1)[1],
                    due=None if due is None else on_calendar(instance, due, is_end=True),
                    wait=waits[job],
                    earliness=None if due is None else max(0.0, -lateness[job]),
                    tardiness=None if due is None else max(0.0, lateness[job]),
                    family=instance.family[job] if instance.family else None,
                    note=note if excess[job] else None,
                )
            )
    return rows


def count_late_jobs(schedule: Schedule) -> int:
    return sum(1 for row in job_rows(schedule) if row.tardiness)


def changeover_time(schedule: Schedule) -> float:
    """The total, on all machines of all lines."""
    ticks = schedule.instance._ticks
    return float(ticks.to_time(ticks.from_time(schedule.changeovers).sum()))


def operation_rows(schedule: Schedule) -> Iterator[OperationRow]:
    """A row per operation, in the order of `job_rows`. A job's note is on its first row.

    A changeover is shown as late as it can be: it ends as its operation starts.
    """
    instance, ticks = schedule.instance, schedule.instance._ticks
    family = instance.family or instance.job_names
    begins = ticks.to_time(schedule._start_ticks - ticks.from_time(schedule.changeovers))
    for job, row in zip(chain.from_iterable(schedule.sequences), job_rows(schedule)):
        for machine, changeover in enumerate(schedule.changeovers[job].tolist()):
            start, end = schedule._dates(job, machine)
            changeover_from = changeover_start = None
            if changeover:
                changeover_from = family[schedule._job_before[job, machine]]
                changeover_start = on_calendar(instance, float(begins[job, machine]))
            yield OperationRow(
                job=row.job,
                line=row.line,
                machine=instance.machine_names[machine],
                start=start,
                end=end,
                due=row.due,
                family=row.family,
                changeover_from=changeover_from,
                changeover_start=changeover_start,
                changeover=changeover or None,
                note=row.note if machine == 0 else None,
                stop=schedule._downtime.stops.get((row.job, machine)),
            )


def replanned_at(schedule: Schedule) -> Moment | None:
    situation = schedule._situation
    return None if situation is None else on_calendar(schedule.instance, situation.now)


def change_rows(schedule: Schedule) -> list[Row]:
    """With a header: each job that a replan has added, dropped, moved or made late."""
    assert schedule._situation is not None
    changes: dict[str, list[str]] = {}
    for kind, jobs in changes_of(schedule)._asdict().items():
        for job in jobs:
            changes.setdefault(job, []).append(kind.replace("_", " "))
    old_line = {row.job: row.line for row in job_rows(schedule._situation.before)}
    new = {row.job: [row.line, row.start, row.end, row.due] for row in job_rows(schedule)}
    return [
        ["Job", "Change", "Old line", "Line", "Start", "End", "Due"],
        *(
            [job, ", ".join(kinds), old_line.get(job), *new.get(job, [None] * 4)]
            for job, kinds in changes.items()
        ),
    ]


def order_rows(instance: Instance) -> list[Row]:
    """An order book with its header, as `read_instance` takes it."""

    def cell(time: float | None, is_end: bool) -> Moment | None:
        if time == 0 and instance._clock is not None:
            return instance.origin  # even in closed time, since it is read back as time zero
        return None if time is None else on_calendar(instance, time, is_end)

    def time_column(name: str, times: list[Any]) -> Row:
        header = header_with_unit(name, instance) if instance._clock is None else name
        return [header, *(cell(time, is_end=name == "Due") for time in times)]

    columns: list[Row] = [["Job", *instance.job_names]]
    if instance.family is not None:
        columns.append(["Family", *instance.family])
    columns.append(time_column("Release", instance.release.tolist()))
    if instance.due is not None:
        columns.append(time_column("Due", due_dates(instance)))
        columns.append(["Earliness weight", *instance.earliness_weight.tolist()])
        columns.append(["Tardiness weight", *instance.tardiness_weight.tolist()])
    for name, times in zip(instance.machine_names, instance.processing.T.tolist()):
        columns.append([header_with_unit(name, instance), *times])
    return [list(row) for row in zip(*columns)]
