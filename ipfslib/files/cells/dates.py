"""Calendar dates and times as people write them."""

import re
import warnings
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from ipfslib.files.cells.amounts import LONGEST_VALUE, amount_of
from ipfslib.files.cells.cell import Cell, Unreadable, quoted
from ipfslib.files.cells.headers import key
from ipfslib.files.cells.vocabulary import MONTHS, SECONDS
from ipfslib.files.request import Request
from ipfslib.problem.clock import Clock

_DATE_IN_DIGITS = re.compile(
    r"(?:[^\W\d]{2,10}\.?,? )?"  # a weekday
    r"(?P<first>\d{1,4})(?P<separator>[./-]) ?(?P<second>\d{1,2})(?P=separator) ?"
    r"(?P<third>\d{4}|\d{1,2})(?!\d)\.?"
    r"(?:[T ,_]+(?P<time>.+))?"
)
_TIME = re.compile(
    r"(?:at |- )?"
    r"(?P<hour>\d{1,2})"
    r"(?:[:.h](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,](?P<decimals>\d+))?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?m\.?|uhr|h)?"
    r" ?(?P<zone>z|utc|gmt|(?P<sign>[+-])(?P<zone_hours>\d\d):?(?P<zone_minutes>\d\d)?)?",
    re.I,
)
_NAMED_OFFSET = re.compile(  # as in GMT+2, (UTC-05:00) or GMT+0100 (CET)
    r"(?<=[\dm.]) ?\(?(?!oct|sept)(?:utc|[a-z]{1,3}t|z) ?(?P<sign>[+−-]) ?"
    r"(?P<hours>\d\d?)(?::?(?P<minutes>\d\d))?(?![\d:.-])\)?(?: \(\D+\))?",
    re.I,
)
_WORD = re.compile(r"[^\W\d_]+")
_ANY_ORDER = "any"  # in place of "dmy", "mdy" or "ymd", for a date that can be read one way only
_EXCEL_DAY_ZERO = datetime(1899, 12, 30)


def is_date(cell: Cell) -> bool:
    """Whether a cell is meant as a date, be it a valid one or not."""
    if isinstance(cell, date):
        return not amount_of(cell)  # Excel gives long durations as dates
    if not isinstance(cell, str) or len(cell) > LONGEST_VALUE or amount_of(cell):
        return False
    return bool(_DATE_IN_DIGITS.fullmatch(cell) or _dates_by_order(cell))


def time_of_day(cell: Cell) -> timedelta | None:
    """The time since midnight, for a cell such as "2:30 PM" that has no time zone."""
    if isinstance(cell, timedelta):
        return cell if timedelta() <= cell <= timedelta(days=1) else None
    if isinstance(cell, time):
        cell = cell.isoformat()
    if not isinstance(cell, str):
        return None
    midnight = datetime(2000, 1, 1)
    moment = _with_time(midnight, cell)
    return moment - midnight if moment and not moment.tzinfo else None


def _with_time(midnight: datetime, text: str) -> datetime | None:
    """That day at the time that the text gives, or None if it gives none."""
    match = _TIME.fullmatch(text)
    if not match or not (match["minute"] or match["half"]):
        return None
    hour, minute, second = (int(match[field] or 0) for field in ("hour", "minute", "second"))
    latest = (12, 59, 59) if match["half"] else (24, 0, 0)
    if (hour, minute, second) > latest or minute > 59 or second > 59:
        return None
    if match["half"]:
        hour %= 12
        if match["half"].lower() == "p":
            hour += 12
    if match["zone"]:
        hours, minutes = int(match["zone_hours"] or 0), int(match["zone_minutes"] or 0)
        if hours > 23 or minutes > 59:
            return None
        offset = timedelta(hours=hours, minutes=minutes)
        midnight = midnight.replace(tzinfo=timezone(-offset if match["sign"] == "-" else offset))
    decimals = float(f"0.{match['decimals'] or 0}")
    return midnight + timedelta(hours=hour, minutes=minute, seconds=second + decimals)


@lru_cache(maxsize=2**16)
def _dates_by_order(text: str) -> dict[str, datetime]:
    """The date under each order of day, month and year that makes sense of the text."""
    text = _NAMED_OFFSET.sub(_bare_offset, text)
    match = _DATE_IN_DIGITS.fullmatch(text)
    if not match:
        moment = _date_by_dateutil(text)
        return {_ANY_ORDER: moment} if moment else {}
    first, second, third = int(match["first"]), int(match["second"]), int(match["third"])
    if len(match["first"]) == 4:
        year_month_day = {_ANY_ORDER: (first, second, third)}
    else:
        year_month_day = {"dmy": (third, second, first), "mdy": (third, first, second)}
    if len(match["first"]) == 2 and len(match["third"]) <= 2:
        year_month_day["ymd"] = (first, second, third)
    dates = {}
    for order, (year, month, day) in year_month_day.items():
        try:
            midnight = datetime(year + 2000 if year < 100 else year, month, day)
            moment = _with_time(midnight, match["time"]) if match["time"] else midnight
        except (ValueError, OverflowError):
            continue
        if moment:
            dates[order] = moment
    return dates


def _bare_offset(zone: re.Match[str]) -> str:
    """+02:00 for GMT+2, which people mean as ahead of Greenwich, and dateutil takes as behind."""
    sign = "+" if zone["sign"] == "+" else "-"
    return f" {sign}{int(zone['hours']):02}:{zone['minutes'] or '00'}"


def _date_by_dateutil(text: str) -> datetime | None:
    """A date that names its month, as "15 Mar 2027" does, or one such as 20270315T0800."""
    names_month = any(key(word) in MONTHS for word in _WORD.findall(text))
    if not (names_month and re.search(r"\d", text)) and not re.match(r"\d{8}[T ]\d", text):
        return None
    from dateutil import parser

    english = _WORD.sub(lambda word: MONTHS.get(key(word[0]), word[0]), text)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # such as for a time zone that it would drop
            # It fills in what is missing from a default, so two defaults show an incomplete date.
            one = parser.parse(english, default=datetime(2001, 1, 1), dayfirst=names_month)
            other = parser.parse(english, default=datetime(2003, 3, 3), dayfirst=names_month)
        one.utcoffset()  # an offset of a day or more fails only here
    except (ValueError, ArithmeticError, Warning):
        return None
    return one if one == other else None


class DateReader:
    """Reads the dates of one table, whose clear cases settle its unclear ones such as 03/04."""

    def __init__(self, cells: Iterable[Cell], request: Request) -> None:
        self._request = request
        self.order = request.date_order or self._infer_order(cells)

    def _infer_order(self, cells: Iterable[Cell]) -> str | None:
        request = self._request
        texts = sorted(cell for cell in set(cells) if isinstance(cell, str) and is_date(cell))
        need_order = [text for text in texts if _dates_by_order(text).keys() - {_ANY_ORDER}]
        orders_shown: set[str] = set()
        for text in need_order:
            possible = _dates_by_order(text).keys() - {"ymd"}
            if len(possible) == 1:
                orders_shown |= possible
        if need_order and not orders_shown and all("." in text[:3] for text in need_order):
            request.note(
                f"Dates such as {quoted(need_order[0])} were read as day.month.year. "
                f"If the month comes first, use {request.option('date_order', 'mdy')}."
            )
            return "dmy"
        if with_short_year := [text for text in need_order if "ymd" in _dates_by_order(text)]:
            request.note(
                f"The year is taken to come last in dates such as {quoted(with_short_year[0])}. "
                f"If it comes first, use {request.option('date_order', 'ymd')}."
            )
        return orders_shown.pop() if len(orders_shown) == 1 else None

    def read(self, cell: Cell) -> datetime:
        if isinstance(cell, date):
            return datetime.fromisoformat(cell.isoformat())  # also fixes a zone's offset
        dates = _dates_by_order(cell)
        if _ANY_ORDER in dates:
            return dates[_ANY_ORDER]
        if self.order is not None and self.order in dates:
            return dates[self.order]

        day_first, month_first = dates.get("dmy"), dates.get("mdy")
        remedy = "Write it as 2027-03-15 08:00."
        if not day_first and not month_first:
            raise Unreadable(f"{quoted(cell)} is not a date. {remedy}")
        if self.order:
            raise Unreadable(f"{quoted(cell)} is not a date in the order {self.order}. {remedy}")
        if not day_first or not month_first:
            doubt = "has day and month in another order than other dates here"
        elif day_first != month_first:
            doubt = f"could be {day_first:%d %B} or {month_first:%d %B}"
        else:
            return day_first
        option = self._request.option
        raise Unreadable(
            f"{quoted(cell)} {doubt}. Use {option('date_order', 'dmy')} for day first, "
            f"or {option('date_order', 'mdy')} for month first."
        )


class CodedDates(NamedTuple):
    coding: str  # its name, for messages
    dates: list[datetime]


def coded_dates(values: list[float]) -> CodedDates | None:
    """The dates that these numbers stand for, if they all fit one way of coding dates."""
    low, high = min(values), max(values)
    if low >= 40_000 and high <= 60_000 and high - low < 1_000:  # 2009 to 2064
        days = [timedelta(seconds=round(value * SECONDS["d"])) for value in values]
        return CodedDates("Excel's day numbers", [_EXCEL_DAY_ZERO + day for day in days])
    if low >= 1.2e9 and high <= 2.5e9:  # 2008 to 2049
        return CodedDates("Unix times", [datetime.fromtimestamp(value, UTC) for value in values])
    for form, digits in (("%Y%m%d", 8), ("%Y%m%d%H%M", 12), ("%Y%m%d%H%M%S", 14)):
        one_year = 10 ** (digits - 4)
        if low >= 2000 * one_year and high < 2100 * one_year:
            try:
                dates = [datetime.strptime(f"{value:.0f}", form) for value in values]
            except ValueError:
                return None
            return CodedDates("YYYYMMDD", dates)
    return None


def time_on(clock: Clock, moment: datetime) -> float:
    """The working time from time zero. A moment without a time zone is in that of time zero."""
    if clock.origin.tzinfo is None and moment.tzinfo is not None:
        raise Unreadable("this date has a time zone, but others have none. Give all one, or none.")
    return clock.time_of(moment)
