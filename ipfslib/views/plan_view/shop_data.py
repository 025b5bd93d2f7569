"""What all the plans of a view share: the jobs, their families, and the shop's clock."""

from datetime import UTC, datetime
from typing import Any

import numpy as np

from ipfslib.files.cells.vocabulary import SECONDS
from ipfslib.files.export.rows import due_dates
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats
from ipfslib.views import palette
from ipfslib.views.outages import outages_of


def shop_data(schedule: Schedule, latest: float) -> dict[str, Any]:
    """Each job keeps, in every plan, the colour that it has in this schedule."""
    instance = schedule.instance
    return {
        "jobs": list(instance.job_names),
        "machines": list(instance.machine_names),
        "times": json_numbers(instance.processing),
        "release": json_numbers(instance.release),
        "due": due_dates(instance),
        "unit": instance.unit,
        "palette": list(palette.JOB_COLOURS),
        "colourNumbers": palette.colour_numbers(schedule),
        "families": None if instance.family is None else list(map(str, instance._families)),
        "familyColours": palette.family_colours(instance) if instance.family else None,
        "family": instance._family_numbers,
        "changeover": json_numbers(instance.changeover) if instance._ticks.changeovers else None,
        "outages": [outage._asdict() for outage in outages_of(schedule)],
        **_clock_data(instance, latest),
    }


def _clock_data(instance: Instance, latest: float) -> dict[str, Any]:
    """Dates are in seconds. Without them, or beyond the year 9999, the view shows numbers."""
    clock = instance._clock
    if clock is None or instance.origin is None:
        return {"origin": None}
    # An edit may put every job on one line, and the axis runs on beyond the makespan.
    furthest = 2 * latest * instance._ticks.lines
    try:
        clock.moment(2 * latest)
        due_dates_on_clock = [
            None if due is None else _seconds(clock.moment(due, is_end=True))
            for due in due_dates(instance)
        ]
        pauses = clock.pauses(0, furthest)
    except OverflowError:
        return {"origin": None}
    return {
        "origin": _seconds(instance.origin),
        "seconds": SECONDS[str(instance.unit)],
        "dueDates": due_dates_on_clock,
        "pauses": [
            {"time": time, "closes": _seconds(closes), "opens": _seconds(opens)}
            for time, closes, opens in pauses
        ],
    }


def _seconds(moment: datetime) -> float:
    """The shop's own clock, counted as if it were UTC so that no browser shifts it."""
    return moment.replace(tzinfo=UTC).timestamp()


def json_numbers(values: Floats | Any) -> Any:
    """Nested lists, of integers if all the values are whole, which makes them shorter."""
    return (values if np.any(values % 1) else values.astype(np.int64)).tolist()
