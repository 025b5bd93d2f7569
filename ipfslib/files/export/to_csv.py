"""Schedules and order books as CSV or TSV files."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from operator import attrgetter
from typing import Any

from ipfslib.files.downtime_text import down_in_words
from ipfslib.files.export.rows import (
    OperationRow,
    fields_in_use,
    operation_rows,
    order_rows,
    replanned_at,
)
from ipfslib.files.export.wording import shown
from ipfslib.problem.dates import written
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import plain

_LIKE_A_FORMULA = re.compile(r"\s*'*[=+\-@]")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")  # 1.125 is 1125 in much of Europe


def orders_csv(instance: Instance, delimiter: str) -> bytes:
    return csv_bytes(order_rows(instance), delimiter)


def schedule_csv(schedule: Schedule, delimiter: str) -> bytes:
    fields = fields_in_use(OperationRow._fields, schedule)
    rows = [fields, *map(attrgetter(*fields), operation_rows(schedule))]
    if (at := replanned_at(schedule)) is not None:
        down = "; ".join(down_in_words(schedule._downtime, schedule.instance))
        header, first, *others = rows
        rows = [[*header, "replanned_at", "down"], [*first, at, down]]
        rows += [[*row, None, None] for row in others]
    return csv_bytes(rows, delimiter)


def as_spreadsheet_text(value: Any) -> Any:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, str) and _LIKE_A_FORMULA.match(value):
        return "'" + value
    return value


def csv_bytes(rows: Iterable[Sequence[Any]], delimiter: str) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=delimiter).writerows(map(_cell_text, row) for row in rows)
    text = buffer.getvalue()
    # Excel takes a file for UTF-8 only if it has a byte-order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _cell_text(value: Any) -> str:
    if isinstance(value, str):
        return as_spreadsheet_text(value)
    if isinstance(value, float):
        return _exact_number(value)
    if isinstance(value, datetime):
        return written(value)
    return shown(value)


def _exact_number(value: float) -> str:
    """Text that reads back as the same number, whichever decimal mark its reader expects."""
    text = plain(value)
    if float(text) != value:
        text = repr(value)
    return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text
