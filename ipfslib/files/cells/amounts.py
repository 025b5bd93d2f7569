"""Numbers and durations as people write them: 1.234,5 or 1:30 or 2 h 15 min."""

import math
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from ipfslib.files.cells.cell import Cell, Unreadable, quoted
from ipfslib.files.cells.headers import unit_named
from ipfslib.files.cells.vocabulary import SECONDS
from ipfslib.files.request import Request

LONGEST_VALUE = 60  # characters; longer text is no number, duration or date

_DIGITS = r"(?:\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d[\d.,]*|[.,]\d+)(?:[eE][+-]?\d+)?"
_TERM = re.compile(rf"(?P<digits>{_DIGITS}) ?(?P<unit>[^\W\d_]+)?\.?,? ?(?:and )?")
_CLOCK = re.compile(
    r"(?:(?P<d>\d+) days?,? )?"
    r"(?P<h>\d+):(?P<min>[0-5]\d)(?::(?P<s>[0-5]\d(?:[.,]\d+)?))?"
    r"(?: ?(?:h|hrs?))?"
)
_ISO_DURATION = re.compile(r"P(\d+D)?T[\d.,HMS]+")
_FRACTION = re.compile(r"(?:(?P<whole>\d+) )?(?P<above>[1-7])/(?P<below>[2348])(?!\d)")
_WITH_DECIMAL_POINT = re.compile(r"([1-9]\d{0,2}(,\d{2,3})*,\d{3}|\d*)(\.\d*)?(e[+-]?\d+)?", re.I)
_WITH_DECIMAL_COMMA = re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?(e[+-]?\d+)?", re.I)
_DAYS_ZERO = (datetime(1899, 12, 30), datetime(1899, 12, 31), datetime(1904, 1, 1))
_NEXT_SMALLER_UNIT = {"h": "min", "min": "s"}


class Term(NamedTuple):
    number: str | float  # text, until the decimal mark is known
    unit: str | None


class Amount(NamedTuple):
    """A sum of terms, such as 2 h + 15 min."""

    terms: tuple[Term, ...]
    sign: int = 1
    is_clock: bool = False  # written as 1:30 or 1:30:00
    is_short_clock: bool = False  # written as 1:30, which may also mean minutes and seconds

    @property
    def is_bare(self) -> bool:
        """Whether it is a number without a unit."""
        return self.terms[0].unit is None

    def as_minutes_and_seconds(self) -> "Amount":
        """The other meaning of a short clock."""
        number_of = {term.unit: term.number for term in self.terms}
        return Amount((Term(number_of["h"], "min"), Term(number_of["min"], "s")), self.sign)


@lru_cache(maxsize=2**16)
def amount_of(cell: Cell) -> Amount | None:
    """The number or duration in a cell, or None if it holds neither."""
    if isinstance(cell, float):
        return Amount((Term(cell, None),)) if math.isfinite(cell) else None
    if isinstance(cell, str):
        return _amount_in_text(cell) if len(cell) <= LONGEST_VALUE else None
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell.replace(tzinfo=None)) - datetime.min
    elif isinstance(cell, date) and cell.year <= 1904:
        cell = _duration_in(datetime.fromisoformat(cell.isoformat()).replace(tzinfo=None))
    if isinstance(cell, timedelta):
        return Amount((Term(cell.total_seconds(), "s"),), is_clock=True)
    return None


def _duration_in(moment: datetime) -> timedelta:
    """Excel's h:mm beyond one day arrives as a date, just after the workbook's day zero."""
    day_zero = max((day for day in _DAYS_ZERO if day <= moment), default=_DAYS_ZERO[0])
    return moment - day_zero


def _amount_in_text(text: str) -> Amount | None:
    text = re.sub(r"(?<=\d)(?=[¼½¾])", " ", text)  # or 1½ would become 11/2
    text = unicodedata.normalize("NFKC", text)
    text = text.replace("−", "-").replace("⁄", "/").removeprefix("'")
    sign = -1 if text.startswith("-") else 1
    if text.startswith(("+", "-")):
        text = text[1:].strip()

    if clock := _CLOCK.fullmatch(text):
        fields = clock.groupdict(default="0").items()
        terms = tuple(Term(float(digits.replace(",", ".")), unit) for unit, digits in fields)
        return Amount(terms, sign, is_clock=True, is_short_clock=clock["s"] is None)
    fraction = _FRACTION.match(text)
    if fraction and int(fraction["above"]) < int(fraction["below"]):
        number = int(fraction["whole"] or 0) + int(fraction["above"]) / int(fraction["below"])
        unit = unit_named(text[fraction.end() :])
        return Amount((Term(number, unit),), sign) if unit else None  # a bare 3/4 may be a date
    if _ISO_DURATION.fullmatch(text):
        text = text.replace("P", "").replace("T", "")
    return _sum_of_terms(text, sign)


def _sum_of_terms(text: str, sign: int) -> Amount | None:
    """One number, or several whose units get smaller."""
    terms: list[Term] = []
    position = 0
    while position < len(text):
        match = _TERM.match(text, position)
        if not match:
            return None
        digits, unit = re.sub("[ '’]", "", match["digits"]), unit_named(match["unit"] or "")
        if not _values_by_mark(digits) or (match["unit"] and not unit):
            return None
        if terms:
            previous_unit = terms[-1].unit
            if previous_unit is None:
                return None
            unit = unit or _NEXT_SMALLER_UNIT.get(previous_unit)  # 1h30
            if unit is None or SECONDS[unit] >= SECONDS[previous_unit]:
                return None
        terms.append(Term(digits, unit))
        position = match.end()
    return Amount(tuple(terms), sign) if terms else None


@lru_cache(maxsize=2**16)
def _values_by_mark(digits: str) -> dict[str, float]:
    """The value under each decimal mark that makes sense of these digits."""
    values = {}
    if _WITH_DECIMAL_POINT.fullmatch(digits):
        values["."] = float(digits.replace(",", ""))
    if _WITH_DECIMAL_COMMA.fullmatch(digits):
        values[","] = float(digits.replace(".", "").replace(",", "."))
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


@lru_cache(maxsize=2**16)
def rough_size(cell: Cell) -> float:
    """A cell's size, or NaN, for comparing cells before their unit and decimal mark are known.

    A duration counts in minutes, and an ambiguous number as the larger of its values.
    """
    amount = amount_of(cell)
    if amount is None:
        return math.nan
    sizes = []
    for number, unit in amount.terms:
        value = number if isinstance(number, float) else max(_values_by_mark(number).values())
        minutes_per_unit = SECONDS[unit] / 60 if unit else 1
        sizes.append(value * minutes_per_unit)
    return amount.sign * sum(sizes)


class AmountReader:
    """Reads the amounts of one table, whose clear cases settle its unclear ones such as 1,250."""

    def __init__(self, cells: Iterable[Cell], request: Request, delimiter: str | None = None):
        self._request = request
        self._mark = request.decimal
        self._must_mention_guess = False
        if self._mark is not None:
            return
        marks = _marks_shown_by(cells)
        if len(marks) == 1:
            self._mark = marks.pop()
        elif marks:
            request.note("Some numbers have a decimal point and others a decimal comma.")
        elif delimiter == ",":
            self._mark = "."
            self._must_mention_guess = True

    def bare_number(self, amount: Amount) -> float:
        """The value of an amount that has no unit."""
        return amount.sign * self._value(amount.terms[0].number)

    def in_unit(self, amount: Amount, unit: str | None, bare_unit: str | None) -> float:
        """An amount in `unit`, where a number without a unit of its own is in `bare_unit`."""
        terms = [(self._value(term.number), term.unit or bare_unit) for term in amount.terms]
        first_value, first_unit = terms[0]
        if len(terms) == 1 and first_unit == unit:
            return amount.sign * first_value
        seconds = sum(value * SECONDS[str(own_unit)] for value, own_unit in terms)
        return amount.sign * round(seconds, 6) / SECONDS[str(unit)]

    def _value(self, number: str | float) -> float:
        if isinstance(number, float):
            return number
        values, option = _values_by_mark(number), self._request.option
        if self._request.decimal and self._mark not in values:
            raise Unreadable(
                f'{quoted(number)} is not a number with "{self._mark}" as decimal mark.'
            )
        if len(set(values.values())) == 1:
            return next(iter(values.values()))
        if self._mark is None:
            raise Unreadable(
                f"{quoted(number)} could be {values['.']:g} or {values[',']:g}. Name the decimal "
                f"mark with {option('decimal', '.')} or {option('decimal', ',')}."
            )
        if self._must_mention_guess:
            self._must_mention_guess = False
            self._request.note(
                f"{quoted(number)} was read as {values['.']:g}, because commas separate the "
                f"columns. If it means {values[',']:g}, use {option('decimal', ',')}."
            )
        return values[self._mark]


def _marks_shown_by(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks of those numbers that make sense under one mark only."""
    marks: set[str] = set()
    for amount in filter(None, map(amount_of, set(cells))):
        for number, _ in amount.terms:
            if isinstance(number, str) and len(_values_by_mark(number)) == 1:
                marks.update(_values_by_mark(number))
    return marks
