"""`read_instance`: the one way in for every kind of file."""

import math
from collections.abc import Callable, Mapping, Sequence
from datetime import datetime, timedelta
from pathlib import PurePath
from typing import Any

from ipfslib.files import json_format
from ipfslib.files.bare_numbers.reader import read_benchmark
from ipfslib.files.bare_numbers.recognition import is_benchmark
from ipfslib.files.orders.reader import read_order_book
from ipfslib.files.overwrite_guard import protect
from ipfslib.files.request import Request
from ipfslib.files.several_files import open_as_one
from ipfslib.files.shifts_option import with_calendar, with_dates_kept
from ipfslib.files.time_options import date_option, duration_option
from ipfslib.problem import validate
from ipfslib.problem.calendar import Calendar
from ipfslib.problem.dates import written
from ipfslib.problem.instance import Instance
from ipfslib.problem.words import listed, plain

_TABLE_OPTIONS = ("sheet", "machines", "ignore", "columns")


@validate.known_keywords
def read_instance(
    source: Any,
    *,
    lines: int | None = None,
    max_wait: float | str | timedelta | None = None,
    unit: str | None = None,
    start: str | datetime | None = None,
    calendar: Calendar | None = None,
    sheet: str | None = None,
    machines: Sequence[str] | None = None,
    ignore: Sequence[str] = (),
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    rows: str | None = None,
    case: int | str | None = None,
    name: str | None = None,
    explain: Callable[[str], object] | None = None,
) -> Instance:
    """Read an order book (CSV, TSV, Excel), our JSON, or a benchmark's counts and bare numbers.

    source: a path, a pandas table, an open file, or bytes; `name` is what messages call it.
        A list of these is one order book, whose tables are joined by the jobs' names.
    lines, max_wait: replace what the file says, which for a table is one line and no limit.
    unit: "s", "min", "h" or "d": the unit of the instance, and of numbers that state none.
    start: the date and time of time zero; by default, the earliest release.
    calendar: the shifts, in place of any that the file has. Dates become working time.
    machines: the machines, in order. ignore: columns to leave out.
    columns: headers for roles, as in {"due": "Ship by"}. The roles are job, release, due,
        earliness_weight, tardiness_weight, machine, duration, step, unit, family, product
        and quantity.
    sheet, decimal ("." or ","), date_order ("dmy", "mdy", "ymd"), encoding: settle a doubt.
    rows: "jobs" or "machines": what each row of times is for.
    case: one of a collection of instances, by its number from 1 or by its name.
    explain: a function, such as `print`, that is told what was understood. Without one,
        anything that had to be assumed is given as a warning.
    """
    request = Request(
        unit=unit,
        start=start,
        calendar=calendar,
        sheet=sheet,
        machines=machines,
        ignore=ignore,
        columns=columns or {},
        decimal=decimal,
        date_order=date_order,
        encoding=encoding,
        rows=rows,
        case=case,
    )
    instance = instance_from(source, request, lines=lines, max_wait=max_wait, name=name)
    request.report(explain)
    return instance


def instance_from(
    source: Any, request: Request, *, lines: int | None, max_wait: Any, name: str | None = None
) -> Instance:
    """The work of `read_instance`. What there is to tell is left in `request`."""
    sources = source if isinstance(source, list | tuple) else [source]
    file = open_as_one(sources, name, request)
    is_json = json_format.is_json(file.name, file.text)
    if is_json:
        request.refuse([*_TABLE_OPTIONS, "rows"], f"{file.name} is JSON, not a table")
        if str(request.case) != "1":
            request.refuse(["case"], f"{file.name} holds one instance")
        request.facts.append(f"Read {file.name}: JSON")
        instance = json_format.instance_in(file.name, json_format.parse(file.name, file.text))
        instance = _with_unit_and_start(with_dates_kept(instance, request), request)
    elif is_benchmark(file.text):
        request.refuse(_TABLE_OPTIONS, f"{file.name} holds bare numbers, not a table")
        instance = _with_unit_and_start(read_benchmark(file.name, file.text, request), request)
    else:
        instance = read_order_book(file.grids(), request)
    for each in sources:
        protect(each, is_json)

    changes: dict[str, Any] = {"name": instance.name or PurePath(file.name).stem}
    if lines is not None:
        changes["lines"] = lines
    if max_wait is not None:
        changes["max_wait"] = _wait_limit(max_wait, instance.unit, request)
    instance = with_calendar(instance.replace(**changes), request)
    request.facts += _description(instance, request, lines_given=lines is not None)
    return instance


def _with_unit_and_start(instance: Instance, request: Request) -> Instance:
    """Apply the options that mean something for a file that is not a table."""
    if request.unit and instance.unit not in (None, request.unit):
        raise ValueError(f"The file's times are in {instance.unit}, not in {request.unit}.")
    unit, origin = request.unit or instance.unit, instance.origin
    if request.start is not None:
        origin = date_option(request.start_name, request.start, request)
        if unit is None:
            raise ValueError(f"A start needs a unit of time: use {request.option('unit', 'min')}.")
        if instance.calendar is not None and origin != instance.origin:
            request.note("The releases and due dates move with the start, in working time.")
    return instance.replace(unit=unit, origin=origin)


def _wait_limit(max_wait: Any, unit: str | None, request: Request) -> float:
    if isinstance(max_wait, str) and max_wait.lower() in ("none", "inf"):
        return math.inf
    name = "--max-wait" if request.command_line else "max_wait"
    return duration_option(name, max_wait, unit, request)


def _description(instance: Instance, request: Request, lines_given: bool) -> list[str]:
    lines = str(instance.lines)
    if instance.lines == 1 and not lines_given:
        lines += f" (for more, use {request.lines_option})"
    unit = f" {instance.unit}" if instance.unit else ""
    wait_limit = "none" if instance.max_wait is None else plain(instance.max_wait) + unit
    facts = [
        f"Jobs: {instance.jobs} ({listed(instance.job_names, 4)})",
        f"Machines, in order: {listed(instance.machine_names, 30)}",
        f"Lines: {lines}; wait limit: {wait_limit}",
        f"Unit of time: {instance.unit or 'not stated'}",
    ]
    if instance.origin is not None:
        facts.append(f"Time zero: {written(instance.origin)}")
        facts.append(f"Shifts: {_shifts_in_words(instance.calendar)}")
    if instance.due is None:
        facts.append("No due dates, so only the makespan counts")
    return facts


def _shifts_in_words(calendar: Calendar | None) -> str:
    if calendar is None:
        return "none, so lines run around the clock"
    closed = f" Closed on {listed(list(map(str, calendar.closed)))}." if calendar.closed else ""
    return f"{calendar.shifts}.{closed} Lengths of time count only while the shop is open"
