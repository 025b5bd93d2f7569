"""A time axis that reads as a calendar, while positions stay in the instance's own unit."""

from collections.abc import Sequence
from datetime import UTC
from typing import Any

import numpy as np
from matplotlib import dates, ticker
from matplotlib.axes import Axes

from ipfslib.files.cells.vocabulary import SECONDS
from ipfslib.problem.clock import Clock
from ipfslib.problem.instance import Instance
from ipfslib.views.shift_axis import label_shifts
from ipfslib.views.style import ROUND_STEPS, with_unit


def label_time(ax: Axes, instance: Instance) -> None:
    """Label the x axis, whose limits are set: with dates if the instance has an origin."""
    origin, clock = instance.origin, clock_within(ax, instance)
    if origin is None or clock is None:
        ax.locator_params(axis="x", steps=ROUND_STEPS)
        ax.set_xlabel(with_unit("Time", instance.unit))
        return
    seconds = SECONDS[str(instance.unit)]
    if instance.calendar is not None:
        label_shifts(ax, clock, seconds)
        return
    days_per_unit = seconds / SECONDS["d"]
    locator = _CalendarLocator(dates.date2num(origin), days_per_unit, origin.tzinfo or UTC)
    ax.xaxis.set_major_locator(locator)
    ax.xaxis.set_major_formatter(_CalendarFormatter(locator))
    ax.set_xlabel(f"Date and time, from {origin:%a %d %b %Y %H:%M %Z}".strip())


def clock_within(ax: Axes, instance: Instance) -> Clock | None:
    """None if ticks could pass the year 9999. They may lie beyond the axis, so allow double."""
    try:
        if instance._clock is not None:
            instance._clock.moment(2 * ax.get_xlim()[1])
    except OverflowError:
        return None
    return instance._clock


class _CalendarLocator(ticker.Locator):
    """Ticks at round dates. Matplotlib counts dates in days, and time zero is `origin_day`."""

    def __init__(self, origin_day: float, days_per_unit: float, zone: Any) -> None:
        self.origin_day, self.days_per_unit, self.zone = origin_day, days_per_unit, zone
        self.date_locator = dates.AutoDateLocator(zone, minticks=3, maxticks=9)

    def days(self, times: Any) -> Any:
        return self.origin_day + np.asarray(times) * self.days_per_unit

    def __call__(self) -> Any:
        return self.tick_values(*self.axis.get_view_interval())  # type: ignore[union-attr]

    def tick_values(self, vmin: float, vmax: float) -> Any:
        days = self.date_locator.tick_values(*dates.num2date(self.days([vmin, vmax]), self.zone))
        return np.round((np.asarray(days) - self.origin_day) / self.days_per_unit, 6)


class _CalendarFormatter(ticker.Formatter):
    def __init__(self, calendar: _CalendarLocator) -> None:
        self._calendar = calendar
        self._date_formatter = dates.ConciseDateFormatter(
            calendar.date_locator,
            calendar.zone,
            formats=["%Y", "%b", "%a %d %b", "%H:%M", "%H:%M", "%H:%M:%S"],
            zero_formats=["", "%Y", "%a %d %b", "%a %d %b", "%H:%M", "%H:%M:%S"],
        )

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{dates.num2date(self._calendar.days(x), self._calendar.zone):%Y-%m-%d %H:%M}"

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        return self._date_formatter.format_ticks(self._calendar.days(values))
