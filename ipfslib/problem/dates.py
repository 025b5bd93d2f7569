"""An instance's times as the dates that people read."""

from datetime import datetime

from ipfslib.problem import validate
from ipfslib.problem.instance import Instance
from ipfslib.problem.ticks import LARGEST_TIME
from ipfslib.problem.words import plain

Moment = datetime | float  # a number where an instance has no dates


def on_calendar(instance: Instance, value: float, is_end: bool = False) -> Moment:
    """A time of the instance as a date and time, if it has an origin and a unit."""
    if instance._clock is None:
        return value
    try:
        return instance._clock.moment(value, is_end)
    except OverflowError:
        return value


def time_from(instance: Instance, name: str, moment: object) -> float:
    """An argument that is a time of the instance, or a date and time."""
    if not isinstance(moment, datetime):
        time = validate.number(name, moment)
    elif instance._clock is None:
        raise ValueError(
            f"{name} is a date, but the instance has no origin and unit. Give a number"
        )
    else:
        time = instance._clock.time_of(moment)
    if not 0 <= time <= LARGEST_TIME / 10:
        span = f"from {when(instance, 0)} to {when(instance, LARGEST_TIME / 10)}"
        raise ValueError(f"{name} must be {span}; got {moment}")
    return time


def written(moment: datetime) -> str:
    """As in 2027-03-15 08:00, with seconds only if there are any."""
    precision = "auto" if moment.second or moment.microsecond else "minutes"
    return moment.isoformat(" ", precision)


def when(instance: Instance, time: float, is_end: bool = False) -> str:
    """A point in time, for a message."""
    moment = on_calendar(instance, time, is_end)
    return written(moment) if isinstance(moment, datetime) else plain(moment)


def how_long(instance: Instance, length: float) -> str:
    """A length of time, for a message. Among dates, it needs its unit."""
    return plain(length) if instance._clock is None else f"{plain(length)} {instance.unit}"
