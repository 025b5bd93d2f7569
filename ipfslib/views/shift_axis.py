"""A time axis for a shop with shifts. Closed time is folded, and a line marks each fold."""

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from typing import Any

from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from ipfslib.problem.clock import Clock
from ipfslib.views.style import MUTED

_DAY = timedelta(days=1)
_STEPS = [timedelta(minutes=minutes) for minutes in (1, 5, 15, 30, 60, 120, 180, 360, 720)]
_LONG_PAUSE = timedelta(hours=4)
_MOST_FOLDS = 40
_INCHES_PER_TICK = 0.95


def label_shifts(ax: Axes, clock: Clock, seconds_per_unit: float) -> None:
    ax.xaxis.set_major_locator(_ShiftLocator(clock, seconds_per_unit))
    ax.xaxis.set_major_formatter(_ShiftFormatter(clock))
    ax.set_xlabel(f"Working time, from {clock.moment(ax.get_xlim()[0]):%a %d %b %Y %H:%M}")


def mark_pauses(ax: Axes, clock: Clock) -> bool:
    """Dotted for a break, solid for longer; of too many, the longest. Returns if there are any."""
    low, high = ax.get_xlim()
    pauses = [(time, opens - closes) for time, closes, opens in clock.pauses(low, high)]
    for shortest in (timedelta(), _LONG_PAUSE, _DAY):
        shown = [(time, length) for time, length in pauses if length >= shortest and time > low]
        if 0 < len(shown) <= _MOST_FOLDS:
            folds = LineCollection(
                [[(time, 0), (time, 1)] for time, _ in shown],
                linestyles=["-" if length >= _LONG_PAUSE else ":" for _, length in shown],
                colors=MUTED,
                linewidths=0.7,
                transform=ax.get_xaxis_transform(),
                gid="pauses",
            )
            ax.add_collection(folds, autolim=False)
            return True
    return False


class _ShiftLocator(ticker.Locator):
    """New days first, then round times. One at which the shop is closed falls on its opening."""

    def __init__(self, clock: Clock, seconds_per_unit: float) -> None:
        self.clock, self.seconds_per_unit = clock, seconds_per_unit

    def __call__(self) -> Any:
        return self.tick_values(*self.axis.get_view_interval())  # type: ignore[union-attr]

    def tick_values(self, vmin: float, vmax: float) -> Any:
        ax: Any = self.axis.axes  # type: ignore[union-attr]
        gap = (vmax - vmin) / max(2, ax.bbox.width / ax.figure.dpi / _INCHES_PER_TICK)
        rough = timedelta(seconds=gap * self.seconds_per_unit)
        step = next((step for step in _STEPS if step >= rough), _DAY * math.ceil(rough / _DAY))
        first, last = self.clock.moment(vmin), self.clock.moment(vmax)
        ticks: list[float] = []
        for moment in (*_multiples(max(step, _DAY), first, last), *_multiples(step, first, last)):
            time = self.clock.time_of(moment)
            if vmin <= time <= vmax and all(abs(time - other) > 0.95 * gap for other in ticks):
                ticks.append(time)
        return sorted(ticks)


def _multiples(step: timedelta, first: datetime, last: datetime) -> Iterator[datetime]:
    midnight = first.replace(hour=0, minute=0, second=0, microsecond=0)
    return (midnight + count * step for count in range((last - midnight) // step + 1))


class _ShiftFormatter(ticker.Formatter):
    def __init__(self, clock: Clock) -> None:
        self.clock = clock

    def __call__(self, x: float, pos: int | None = None) -> str:
        return f"{self.clock.moment(x):%Y-%m-%d %H:%M}"

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        """The first tick of a day names it. If no day has more ticks, the times are left out."""
        moments = [self.clock.moment(value) for value in values]
        if len({moment.date() for moment in moments}) == len(moments):
            return [f"{moment:%a %d %b}" for moment in moments]
        labels, day_before = [], None
        for moment in moments:
            is_new_day = moment.date() != day_before
            labels.append(f"{moment:%a %d, %H:%M}" if is_new_day else f"{moment:%H:%M}")
            day_before = moment.date()
        return labels
