"""A weekly pattern of shifts: from text such as "Mon-Fri 06:00-14:00", and back."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

DAY = 24 * 60  # times here are in minutes
WEEK = 7 * DAY
_LONGEST_NIGHT = 12 * 60
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_SETS_OF_DAYS = {"daily": range(7), "weekday": range(5), "weekend": range(5, 7)}
_EXAMPLE = '"Mon-Fri 06:00-10:00, 10:30-14:00; Sat 06:00-12:00"'

_TO = r"\s*(?:[-\u2010-\u2015\u2212]|\bto\b)\s*"
_TIME = r"\d\d?(?:[:.]\d\d(?::00)?)?(?:\s*[ap]\.?m\b\.?)?"
_PART = re.compile(
    rf"(?P<begin>{_TIME}){_TO}(?P<end>{_TIME})(?![\d:])"
    r"|(?P<off>closed|off)\b"
    r"|(?P<stop>;)"
    r"|(?P<separator>[\s,:/&+]+|and\b|from\b)"
    rf"|(?P<first>every day|[a-z]+)\.?(?:{_TO}(?P<last>[a-z]+)\.?)?",
    re.I,
)


class Shift(NamedTuple):
    """Times count from the midnight at which `day` begins, so a night ends after 24:00."""

    day: int  # 0 is Monday
    begin: int
    end: int

    @property
    def hours(self) -> str:
        end = "24:00" if self.end == DAY else _clock_text(self.end)
        return f"{_clock_text(self.begin)}-{end}"

    @property
    def begin_in_week(self) -> int:
        return self.day * DAY + self.begin

    @property
    def length(self) -> int:
        return self.end - self.begin

    def __str__(self) -> str:
        return f"{_DAYS[self.day][:3]} {self.hours}"


def parse_shifts(text: str) -> tuple[Shift, ...]:
    """The shifts in order of their beginning. None is empty, and no two overlap."""
    shifts = sorted(_shifts_in(text), key=lambda shift: shift.begin_in_week)
    if not shifts:
        raise ValueError(f"shifts: {text!r} has no open time. Write them as in {_EXAMPLE}.")
    for shift, following in zip(shifts, [*shifts[1:], shifts[0]]):
        until_following = (following.begin_in_week - shift.begin_in_week) % WEEK
        if len(shifts) > 1 and until_following < shift.length:
            raise ValueError(
                f"shifts: {shift} and {following} overlap. "
                "Let one end before the other begins, or join them."
            )
    return tuple(shifts)


def shifts_text(shifts: tuple[Shift, ...]) -> str:
    """One way to write them, with the days that are alike together."""
    days_with: dict[str, list[int]] = {}
    for day, of_day in groupby(sorted(shifts), key=lambda shift: shift.day):
        days_with.setdefault(", ".join(shift.hours for shift in of_day), []).append(day)
    return "; ".join(f"{_days_text(days)} {hours}" for hours, days in days_with.items())


def _shifts_in(text: str) -> list[Shift]:
    shifts: list[Shift] = []
    days: list[int] = []
    hours: list[tuple[int, int]] = []
    awaits_hours = False
    for part in _parts(text + ";"):
        if part["first"]:
            if not awaits_hours:
                days, hours = [], []
            days += [day for day in _days_named(part) if day not in days]
        elif part["stop"]:
            if awaits_hours:
                raise ValueError(
                    f"shifts: {_days_text(days)} has no hours. Write them as in {_EXAMPLE}."
                )
        elif not days:
            raise ValueError(
                f'shifts: {part[0]!r} has no days before it. Write it as in "Mon-Fri {part[0]}".'
            )
        elif part["off"]:  # as in "daily 06:00-14:00; Sun closed"
            shifts = [shift for shift in shifts if shift.day not in days]
        else:
            hours.append(_placed_after(hours, *_begin_and_end(part, days)))
            shifts += [Shift(day, *hours[-1]) for day in days]
        awaits_hours = bool(part["first"])
    return shifts


def _parts(text: str) -> Iterator[re.Match[str]]:
    """The days, the hours and the semicolons, in the order of the text."""
    at = 0
    while at < len(text):
        part = _PART.match(text, at)
        if part is None:
            raise ValueError(
                f"shifts: {text[at:].partition(';')[0]!r} is neither days nor hours from and to. "
                f"Write them as in {_EXAMPLE}."
            )
        if not part["separator"]:
            yield part
        at = part.end()


def _days_named(part: re.Match[str]) -> list[int]:
    word = part["first"].lower().replace("every day", "daily").removesuffix("s")
    if word in _SETS_OF_DAYS and not part["last"]:
        return list(_SETS_OF_DAYS[word])
    first, last = _day_named(part["first"]), _day_named(part["last"] or part["first"])
    return [(first + step) % 7 for step in range((last - first) % 7 + 1)]


def _day_named(word: str) -> int:
    stem = word.capitalize().removesuffix("s")
    for day, name in enumerate(_DAYS):
        if len(stem) >= 2 and name.startswith(stem):
            return day
    raise ValueError(
        f"shifts: {word!r} is not a day. Use Mon, Tue, Wed, Thu, Fri, Sat, Sun or daily."
    )


def _begin_and_end(part: re.Match[str], days: list[int]) -> tuple[int, int]:
    place = f"shifts: {_days_text(days)} {part[0]}"
    begin, end = _minutes(part["begin"], place), _minutes(part["end"], place)
    if begin == end or (begin, end) == (DAY, 0):
        raise ValueError(f"{place} is empty. For a whole day, write 00:00-24:00.")
    if begin == DAY:
        raise ValueError(f"{place} begins when the day is over. Write 00:00 on the next day.")
    lacks_a_half = ("m" in part["begin"].lower()) != ("m" in part["end"].lower())
    is_nine_to_five = part["end"].isdigit() and 0 < end < begin <= DAY // 2
    if lacks_a_half or is_nine_to_five:
        raise ValueError(f"{place} can be read in two ways. Write it as in 09:00-17:00.")
    return begin, end if end > begin else end + DAY


def _minutes(time: str, place: str) -> int:
    hour, minute, *_ = *map(int, re.findall(r"\d+", time)), 0
    has_half = "m" in time.lower()
    if minute > 59 or (hour, minute) > ((12, 59) if has_half else (24, 0)):
        raise ValueError(f"{place} has {time}, which is no time of day. Use 00:00 to 24:00.")
    if has_half:
        hour = hour % 12 + (12 if "p" in time.lower() else 0)
    return 60 * hour + minute


def _placed_after(earlier: list[tuple[int, int]], begin: int, end: int) -> tuple[int, int]:
    """In "22:00-02:00, 02:30-06:00", the second part is the rest of the same night."""
    if earlier:
        evening = max(first for first, _ in earlier if first < DAY)
        if earlier[-1][1] <= begin + DAY and end + DAY <= evening + _LONGEST_NIGHT:
            return begin + DAY, end + DAY
    return begin, end


def _days_text(days: list[int]) -> str:
    runs = []
    for _, numbered in groupby(enumerate(days), key=lambda pair: pair[1] - pair[0]):
        names = [_DAYS[day][:3] for _, day in numbered]
        runs.append(names[0] if len(names) == 1 else f"{names[0]}-{names[-1]}")
    return ",".join(runs)


def _clock_text(minutes: int) -> str:
    return f"{minutes % DAY // 60:02}:{minutes % 60:02}"
