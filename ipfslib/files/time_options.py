"""The dates and lengths of time that options give: the start, the wait limit, a deadline."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from ipfslib.files.cells.amounts import AmountReader, amount_of
from ipfslib.files.cells.cell import Unreadable, clean, quoted
from ipfslib.files.cells.dates import DateReader, is_date, time_on
from ipfslib.files.cells.vocabulary import SECONDS
from ipfslib.files.request import Request
from ipfslib.problem.instance import Instance


def date_option(name: str, value: Any, request: Request, date_order: str | None = None) -> datetime:
    """A date and time. `date_order` is that of the file's own dates, if they show one."""
    cell = clean(value)
    if not is_date(cell):
        raise ValueError(f"{name}: {quoted(cell)} is not a date. Write it as 2027-03-15 06:00.")
    if request.calendar is not None and isinstance(getattr(cell, "tzinfo", None), ZoneInfo):
        return cell  # shifts follow its clock through the year, which a fixed offset would not
    own_request = replace(request, date_order=request.date_order or date_order, notes=[])
    try:
        return DateReader([cell], own_request).read(cell)
    except Unreadable as error:
        raise ValueError(f"{name}: {error}") from None


def time_option(name: str, text: str, instance: Instance, request: Request) -> float:
    """A point in the instance's time, from a date or from the length of time since time zero."""
    if is_date(clean(text)):
        if instance._clock is None:
            raise ValueError(
                f"{name} is a date, but the orders have no calendar dates. Add --start."
            )
        try:
            return time_on(instance._clock, date_option(name, text, request))
        except Unreadable as error:
            raise ValueError(f"{name}: {error}") from None
    amount = amount_of(clean(text))
    if instance.origin and amount is None:
        raise ValueError(
            f'{name} must be a date, such as "{instance.origin:%Y-%m-%d} 14:00", or a number from '
            f"time zero; got {quoted(text)}."
        )
    if instance.origin and amount and amount.is_clock:
        raise ValueError(
            f"{name} {text} could be a time of day or a length of time. Write it as "
            f'"{instance.origin:%Y-%m-%d} {text}", or as a number from time zero.'
        )
    return float(duration_option(name, text, instance.unit, request))


def duration_option(name: str, value: Any, unit: str | None, request: Request) -> Any:
    """A length of time in `unit`, from a number, a timedelta, "1:30" or "40 min"."""
    if not isinstance(value, str | timedelta):
        return value
    amount = amount_of(clean(value))
    if amount is None or amount.sign < 0:
        raise ValueError(
            f'{name} must be a time of at least 0, such as 40 or "1:30"; got {value!r}'
        )
    if not amount.is_bare and unit not in SECONDS:
        raise ValueError(
            f"{name} has a unit, but the times in the file have none. Give a plain number, "
            f"or use {request.option('unit', 'min')}."
        )
    has_decimal_point = "." in str(value) and "," not in str(value)
    reader = AmountReader((), Request(decimal="." if has_decimal_point else None))
    try:
        return reader.in_unit(amount, unit, bare_unit=unit)
    except Unreadable:
        raise ValueError(f"{name}: write {value!r} without a thousands separator.") from None
