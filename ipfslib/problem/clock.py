"""From an instance's numbers, which are working time, to the clock on the wall, and back."""

from bisect import bisect_right
from datetime import datetime, timedelta
from itertools import accumulate

from ipfslib.problem import shifts
from ipfslib.problem.calendar import Calendar

SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86400, "w": 604800, "ms": 0.001}

# To be exact, this file counts whole microseconds. An instant counts them from datetime.min,
# which is a Monday at 00:00, and work counts only those in which the shop is open.
_MICROSECOND = timedelta(microseconds=1)
_MINUTE = 60_000_000
_DAY = shifts.DAY * _MINUTE
_WEEK = shifts.WEEK * _MINUTE
_ALWAYS = Calendar("daily 00:00-24:00")


class Clock:
    """The dates of one instance. Without a calendar, the shop never closes.

    Every day has 24 hours, also one on which the clocks change. A time beyond the years 1 to
    9999 raises OverflowError.
    """

    def __init__(self, origin: datetime, unit: str, calendar: Calendar | None) -> None:
        self.origin, self._zone = origin, origin.tzinfo
        self._unit = SECONDS[unit]
        self._open = _OpenTime(calendar or _ALWAYS)
        self._work_at_origin = self._open.work_until(self._instant(origin))

    def moment(self, time: float, is_end: bool = False) -> datetime:
        """A time at which the shop pauses is the closing for an end, and else the next opening."""
        work = self._work(time)
        if is_end:
            return self._moment(self._open.instant_after(work - 1) + 1)
        return self._moment(self._open.instant_after(work))

    def time_of(self, moment: datetime) -> float:
        """The working time since the origin. It stands still while the shop is closed."""
        return self._time(self._open.work_until(self._instant(moment)))

    def pauses(self, low: float, high: float) -> list[tuple[float, datetime, datetime]]:
        """(Working time, closes, opens again) for each pause from `low` to `high`, inclusive."""
        pauses = []
        for work in self._open.ends_of_shifts(self._work(low), self._work(high)):
            closes, opens = self._open.instant_after(work - 1) + 1, self._open.instant_after(work)
            if closes < opens:
                pauses.append((self._time(work), self._moment(closes), self._moment(opens)))
        return pauses

    def _on_the_wall(self, moment: datetime) -> datetime:
        """What the shop's clock shows at that moment. One without a time zone is taken as it is."""
        if moment.tzinfo is not None and self._zone is not None:
            shown = moment.replace(tzinfo=self._zone)
            if shown.utcoffset() != moment.utcoffset():
                moment = moment.astimezone(self._zone)
        return datetime.combine(moment.date(), moment.time())

    def _instant(self, moment: datetime) -> int:
        return (self._on_the_wall(moment) - datetime.min) // _MICROSECOND

    def _moment(self, instant: int) -> datetime:
        moment = datetime.min + timedelta(microseconds=instant)
        return moment if self._zone is None else moment.replace(tzinfo=self._zone)

    def _work(self, time: float) -> int:
        return self._work_at_origin + timedelta(seconds=float(time) * self._unit) // _MICROSECOND

    def _time(self, work: int) -> float:
        return (work - self._work_at_origin) / 1_000_000 / self._unit


class _OpenTime:
    """Whole weeks are counted by division. "Usual" work is that of a shop with no closed days."""

    def __init__(self, calendar: Calendar) -> None:
        pattern = calendar._pattern
        self._begins = [shift.begin_in_week * _MINUTE for shift in pattern]
        self._lengths = [shift.length * _MINUTE for shift in pattern]
        *self._work_before, self._weekly_work = accumulate(self._lengths, initial=0)
        self._never_closes = self._weekly_work == _WEEK and not calendar.closed

        dropped = [
            ((day.toordinal() - 1) * _DAY + shift.begin * _MINUTE, shift.length * _MINUTE)
            for day in calendar.closed
            for shift in pattern
            if shift.day == day.weekday()
        ]
        # For each shift that a closed day drops: where it lies in usual work, and in real work.
        self._lost_before = list(accumulate((length for _, length in dropped), initial=0))
        self._dropped_usual = [self._usual_work_until(begin) for begin, _ in dropped]
        self._dropped_real = [at - lost for at, lost in zip(self._dropped_usual, self._lost_before)]

    def work_until(self, instant: int) -> int:
        usual = self._usual_work_until(instant)
        begun = bisect_right(self._dropped_usual, usual)
        work = usual - self._lost_before[begun]
        return max(work, self._dropped_real[begun - 1]) if begun else work

    def instant_after(self, work: int) -> int:
        """When the next microsecond of work begins."""
        week, shift, into_shift = self._place_of(work)
        return week * _WEEK + self._begins[shift] + into_shift

    def ends_of_shifts(self, low: int, high: int) -> list[int]:
        """The amounts of work, from `low` to `high`, at which a shift ends."""
        ends: list[int] = []
        work = low - 1
        while not self._never_closes:
            _, shift, into_shift = self._place_of(work)
            work += self._lengths[shift] - into_shift
            if work > high:
                break
            ends.append(work)
        return ends

    def _place_of(self, work: int) -> tuple[int, int, int]:
        """The week, the shift, and how far into that shift."""
        usual = work + self._lost_before[bisect_right(self._dropped_real, work)]
        week, in_week = divmod(usual, self._weekly_work)
        shift = bisect_right(self._work_before, in_week) - 1
        return week, shift, in_week - self._work_before[shift]

    def _usual_work_until(self, instant: int) -> int:
        # A week starts with its first shift here, so that Sunday's night stays in one piece.
        week = (instant - self._begins[0]) // _WEEK
        in_week = instant - week * _WEEK
        shift = bisect_right(self._begins, in_week) - 1
        into_shift = min(in_week - self._begins[shift], self._lengths[shift])
        return week * self._weekly_work + self._work_before[shift] + into_shift
