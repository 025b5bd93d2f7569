"""Values and warnings in the words that every export uses."""

from datetime import datetime
from typing import Any

import numpy as np

from ipfslib.problem.dates import written
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import counted


def shown(value: Any) -> str:
    """A cell for people to read: no digits that only rounding put there."""
    if value is None:
        return ""
    if isinstance(value, datetime):
        return written(value.replace(microsecond=0))
    if isinstance(value, float):
        return f"{value:.10g}"
    return str(value)


def with_unit(value: float, instance: Instance) -> str:
    return f"{value:.10g} {instance.unit or ''}".strip()


def header_with_unit(header: str, instance: Instance) -> str:
    return f"{header} ({instance.unit})" if instance.unit else header


def breach(schedule: Schedule) -> str | None:
    """The warning that every export of a schedule that breaks the wait limit carries."""
    if not schedule.wait_excess:
        return None
    instance = schedule.instance
    jobs_over_limit = int(np.count_nonzero(schedule._excess_ticks))
    return (
        f"BREAKS THE WAIT LIMIT of {with_unit(instance.max_wait or 0, instance)}: "
        f"{counted(jobs_over_limit, 'job')}, by {with_unit(schedule.wait_excess, instance)} in all"
    )
