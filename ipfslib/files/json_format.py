"""Our own JSON: an instance, a schedule or a result, with a format number."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ipfslib.files.limits import require_size
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation

# Format 2 adds families, changeovers and shifts, and 3 what a replan began from. A file gets the
# first that can hold it, so that older versions can read it.
FORMAT = 3


def is_json(name: str, text: str) -> bool:
    """Whether text starts as JSON does, or is named as JSON. A workbook has no text."""
    if not text:
        return False
    start = "".join(text.lstrip()[:200].split())
    return start.startswith(('{"', "[{", "{}")) or name.lower().endswith(".json")


def parse(name: str, text: str) -> dict[str, Any]:
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(
            f"{name}, line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
        ) from None
    except (RecursionError, ValueError):
        raise ValueError(f"{name} is not JSON that ipfslib wrote.") from None
    if not isinstance(data, dict) or not data.keys() & {"format", "processing", "schedule"}:
        raise ValueError(
            f'{name} is not JSON that ipfslib wrote: it has neither "format" nor "processing".'
        )
    number = data.get("format", FORMAT)
    if isinstance(number, bool) or not isinstance(number, int | float) or number < 1:
        raise ValueError(
            f'{name}: "format" must be a number from 1 to {FORMAT}; got {number!r:.40}.'
        )
    if number not in range(1, FORMAT + 1):
        raise ValueError(
            f"{name} has format {number}, from a newer ipfslib; this one reads up to {FORMAT}. "
            "Upgrade ipfslib to read it."
        )
    return data


@contextmanager
def errors_naming(name: str) -> Iterator[None]:
    """Turn whatever a damaged document causes into an error that names the file."""
    try:
        yield
    except KeyError as error:
        raise ValueError(f"{name} is incomplete: {error} is missing.") from None
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError) as error:
        raise ValueError(f"{name}: {error}") from None


def instance_in(name: str, data: dict[str, Any], limited: bool = True) -> Instance:
    """The instance in a document of any kind, or in an object of `Instance`'s arguments."""
    with errors_naming(name):
        if "processing" in data:
            fields = {key: value for key, value in data.items() if key not in ("format", "kind")}
        elif "result" in data:
            fields = data["result"]["instance"]
        else:
            fields = data["instance"]
        lines = fields.get("lines")
        if isinstance(lines, float) and lines.is_integer():
            fields = fields | {"lines": int(lines)}  # some JSON tools write every number as 2.0
        instance = Instance.from_dict(fields)
    if limited:
        require_size(name, jobs=instance.jobs, machines=instance.machines)
    return instance


def with_saved_dates(name: str, data: dict[str, Any], instance: Instance) -> Instance:
    """`instance` with the origin, the unit and the shifts for which a plan was saved."""
    with errors_naming(name):
        fields = data.get("result", data).get("instance", data)  # an answer has them at the top
        dates = {key: fields.get(key) for key in ("origin", "time_zone", "unit", "calendar")}
        return Instance.from_dict(instance.to_dict() | dates)


def schedule_in(name: str, data: dict[str, Any], instance: Instance) -> Schedule:
    """The stored schedule, for the jobs of `instance`, which may be listed in another order."""
    with errors_naming(name):
        stored = data["schedule"]
        names = stored.get("job", instance.job_names)
        if unmatched := set(names) ^ set(instance.job_names):
            raise ValueError(
                f"job {min(unmatched)!r} is in only one of the schedule and the orders."
            )
        if not len(stored["line"]) == len(stored["start"]) == instance.jobs:
            raise ValueError(f'"line" and "start" need an entry for each of {instance.jobs} jobs.')
        index_of = {job: index for index, job in enumerate(names)}
        line = [stored["line"][index_of[job]] for job in instance.job_names]
        start = [stored["start"][index_of[job]] for job in instance.job_names]
        about = data.get("result", data)
        if "situation" in about and instance == instance_in(name, data, limited=False):
            situation = Situation.from_dict(instance, about["situation"])
            return situation.own(Schedule(situation.instance, line, start))
        return Schedule(instance, line, start)


def schedule_fields(schedule: Schedule) -> dict[str, Any]:
    return {
        "makespan": schedule.makespan,
        "earliness_tardiness": schedule.earliness_tardiness,
        "wait_excess": schedule.wait_excess,
        "job": list(schedule.instance.job_names),
        "line": schedule.line.tolist(),
        "start": schedule.start.tolist(),
    }


def document(kind: str, of: Instance, /, **fields: Any) -> str:
    """JSON text with each key on a line of its own: short to read, and quick to write."""
    is_replanned = "situation" in fields.get("result", fields)
    entries = {"format": 3 if is_replanned else of._format, "kind": kind} | fields
    rows = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in entries.items()]
    return "{\n" + ",\n".join(rows) + "\n}\n"
