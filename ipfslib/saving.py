"""`save` and `load`: instances, schedules and results as files, by extension."""

import difflib
import os
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ipfslib._atomic import write_atomically
from ipfslib.algorithms.result import Result
from ipfslib.files import json_format
from ipfslib.files.export.to_csv import orders_csv, schedule_csv
from ipfslib.files.export.to_workbook import orders_workbook, schedule_workbook
from ipfslib.files.overwrite_guard import holds_old_plan, is_protected, protect_plan
from ipfslib.files.tables.decoding import decode
from ipfslib.files.tables.source import content_of
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule

DELIMITERS = {".csv": ",", ".tsv": "\t"}
DATA_SUFFIXES = (*DELIMITERS, ".xlsx", ".json")
SUFFIXES = (*DATA_SUFFIXES, ".png", ".svg", ".pdf", ".html")


@validate.known_keywords
def save(
    thing: Instance | Schedule | Result,
    path: str | os.PathLike[str],
    *,
    chosen: Schedule | None = None,
) -> None:
    """Write an instance, a schedule or a result, in the format that the extension names.

    .csv, .tsv: a row per operation; for an instance, a row per job.
    .xlsx: summary, front, jobs and a dispatch list per line; for an instance, orders and shop.
    .png, .svg, .pdf: a Gantt chart. .html: a page with the front and each point's Gantt chart.
    .json: everything, for `load`.

    `chosen` is the schedule to show for a result; by default, `result.best()`.
    """
    target = checked_target(path)
    if not isinstance(thing, Instance) and is_protected(target):
        raise ValueError(f"{path} is the order book that was read. Give the plan another name.")
    if holds_old_plan(target, getattr(thing, "_situation", None)):
        raise ValueError(f"{path} holds the old plan. Give the new one another name.")
    write_atomically(target, rendered(thing, target.suffix.lower(), chosen))
    if isinstance(thing, Instance) and target.suffix.lower() in DELIMITERS:
        parts = {"changeovers": thing.changeover, "shifts": thing.calendar}
        if lost := " and ".join(name for name, part in parts.items() if part is not None):
            message = f"{path} has the orders, but not the {lost}. Save as .xlsx or .json for all."
            warnings.warn(message, stacklevel=3)


@validate.known_keywords
def load(source: Any) -> Any:
    """The instance, schedule or result in a JSON file that `save` wrote.

    `read_schedule` gives the schedule that was chosen from a saved result.
    """
    name, content = content_of(source, limited=False)
    text, _ = decode(name, content)
    data = json_format.parse(name, text)
    instance = json_format.instance_in(name, data, limited=False)
    schedule = json_format.schedule_in(name, data, instance) if "schedule" in data else None
    if schedule is not None:
        protect_plan(source, schedule)
    if "result" in data:
        with json_format.errors_naming(name):
            return Result.from_dict(data["result"])
    return schedule or instance


def checked_target(path: str | os.PathLike[str]) -> Path:
    """Refuse a path that cannot be written, before any work is done for it."""
    target = Path(path).expanduser()
    suffix = target.suffix.lower()
    if suffix not in SUFFIXES:
        cause = f"the extension names the format, and must be one of {', '.join(SUFFIXES)}."
        if similar := difflib.get_close_matches(suffix, SUFFIXES, n=1, cutoff=0.8):
            cause += f" Did you mean {similar[0]}?"
        raise ValueError(f"{path}: {cause}")
    if target.is_dir():
        raise ValueError(f"{path} is a folder. Give the name of a file.")
    if not target.parent.is_dir():
        raise ValueError(f"{path}: there is no folder {target.parent}. Create it first.")
    if not os.access(target if target.exists() else target.parent, os.W_OK):
        raise ValueError(f"{path} cannot be written: it or its folder is read-only.")
    return target


def rendered(
    thing: Instance | Schedule | Result,
    suffix: str,
    chosen: Schedule | None = None,
    alerts: Sequence[str] = (),
) -> bytes:
    """The bytes of a file. `alerts` are shown with the schedule, where the format has room."""
    if not isinstance(thing, Instance | Schedule | Result):
        raise TypeError(
            f"save takes an Instance, a Schedule or a Result first; got {type(thing).__name__}"
        )
    if chosen is not None and not _is_schedule_of(thing, chosen):
        raise ValueError("chosen must be a schedule of the result, such as result.best(300).")
    if isinstance(thing, Instance):
        return _instance_bytes(thing, suffix)
    if isinstance(thing, Schedule):
        return _schedule_bytes(thing, None, suffix, alerts)
    return _schedule_bytes(chosen or thing.best(), thing, suffix, alerts)


def _is_schedule_of(thing: object, chosen: object) -> bool:
    return (
        isinstance(thing, Result)
        and isinstance(chosen, Schedule)
        and chosen.instance == thing.instance
    )


def _instance_bytes(instance: Instance, suffix: str) -> bytes:
    if suffix in DELIMITERS:
        return orders_csv(instance, DELIMITERS[suffix])
    if suffix == ".xlsx":
        return orders_workbook(instance)
    if suffix == ".json":
        return json_format.document("instance", instance, instance=instance.to_dict()).encode()
    raise ValueError(
        f"An instance is saved as {', '.join(DATA_SUFFIXES)}. For a chart, solve it first."
    )


def _schedule_bytes(
    schedule: Schedule, result: Result | None, suffix: str, alerts: Sequence[str]
) -> bytes:
    if suffix in DELIMITERS:
        return schedule_csv(schedule, DELIMITERS[suffix])
    if suffix == ".xlsx":
        return _workbook(schedule, result, alerts)
    if suffix == ".json":
        return _json(schedule, result).encode()
    # The views are imported late, since matplotlib is slow to load.
    if suffix == ".html":
        from ipfslib.views.schedule_page import page

        return page(schedule, result, alerts).encode(errors="replace")
    from ipfslib.views.schedule_picture import picture

    return picture(schedule, suffix.removeprefix("."), alerts)


def _workbook(schedule: Schedule, result: Result | None, alerts: Sequence[str]) -> bytes:
    if result is None:
        return schedule_workbook(schedule)
    about = [
        *(["Warning", alert] for alert in alerts),
        ["Status", f"{result.status}. {result.reason}"],
        ["Method", f"{result.algorithm}, seed {result.seed}"],
    ]
    return schedule_workbook(schedule, result.front.tolist(), about)


def _json(schedule: Schedule, result: Result | None) -> str:
    fields = json_format.schedule_fields(schedule)
    if result is None:
        about = {"instance": schedule.instance.to_dict()}
        if schedule._situation is not None:
            about["situation"] = schedule._situation.to_dict()
        return json_format.document("schedule", schedule.instance, schedule=fields, **about)
    stored = result.to_dict()
    return json_format.document(
        "result",
        result.instance,
        status=result.status,
        front=stored["front"],
        schedule=fields,
        result=stored,
    )
