"""When the shop is open."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from ipfslib.problem import validate
from ipfslib.problem.shifts import Shift, parse_shifts, shifts_text


@validate.known_keywords
@dataclass(frozen=True, init=False, eq=False, repr=False)
class Calendar:
    """A weekly pattern of shifts, and the days on which the shop is closed.

    `shifts` is text such as "Mon-Fri 06:00-10:00, 10:30-14:00; Sat 06:00-12:00". A night shift,
    such as "Sun 22:00-06:00", belongs to the day on which it begins. `closed` has dates, or
    text such as "2027-03-26". A closed day drops the shifts that begin on it.

    Times are those of the clock on the wall, on which every day has 24 hours.
    """

    shifts: str
    closed: tuple[date, ...]

    def __init__(self, shifts: str, closed: Iterable[date | str] = ()) -> None:
        if not isinstance(shifts, str):
            raise TypeError(f'shifts must be text such as "Mon-Fri 06:00-14:00"; got {shifts!r}')
        days = closed if isinstance(closed, Iterable) and not isinstance(closed, str) else [closed]
        vars(self).update(
            shifts=shifts_text(parse_shifts(shifts)), closed=tuple(sorted(set(map(_day, days))))
        )

    @cached_property
    def _pattern(self) -> tuple[Shift, ...]:
        """The week's shifts in order. Those of one day that touch are joined."""
        joined: list[Shift] = []
        for shift in parse_shifts(self.shifts):
            if joined and (joined[-1].day, joined[-1].end) == (shift.day, shift.begin):
                joined[-1] = joined[-1]._replace(end=shift.end)
            else:
                joined.append(shift)
        return tuple(joined)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Calendar)
            and self._pattern == other._pattern
            and self.closed == other.closed
        )

    def __hash__(self) -> int:
        return hash((self._pattern, self.closed))

    def __repr__(self) -> str:
        closed = f", closed={list(map(str, self.closed))}" if self.closed else ""
        return f"Calendar({self.shifts!r}{closed})"


def require_calendar(calendar: object) -> None:
    if not isinstance(calendar, Calendar):
        raise TypeError(
            f'calendar must be a Calendar, as in Calendar("Mon-Fri 06:00-14:00"); got {calendar!r}'
        )


def _day(value: object) -> date:
    try:
        return datetime.fromisoformat(str(value).strip()).date()
    except ValueError:
        raise ValueError(f'closed: {value!r} is not a date. Write it as "2027-03-26".') from None
