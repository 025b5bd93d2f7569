"""What one of our own files held when it was saved, before anyone typed in it."""

from contextlib import suppress

from ipfslib.files import json_format
from ipfslib.files.export.to_csv import schedule_csv
from ipfslib.files.orders.reader import read_order_book
from ipfslib.files.request import Request
from ipfslib.files.schedules.builder import ScheduleBuilder
from ipfslib.files.schedules.checksum import CHECKSUM_LABEL, checksum
from ipfslib.files.schedules.layout import plan_tables
from ipfslib.files.schedules.replanned import AS_PLANNED, summary_values
from ipfslib.files.shifts_option import calendar_of
from ipfslib.files.tables.from_text import text_grid
from ipfslib.files.tables.source import Source
from ipfslib.files.tables.table import Grid
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule

_SHEETS_OF_THE_ORDERS = ("Orders", "Changeovers", "Shifts", "Shop")


def saved_orders(file: Source, machines: tuple[str, ...]) -> Instance | None:
    """Those that were planned, with the shop. None if the file does not hold them."""
    with suppress(ValueError, TypeError):
        if json_format.is_json(file.name, file.text):
            return json_format.instance_in(file.name, json_format.parse(file.name, file.text))
        sheets = file.grids()
        (lines,), (max_wait,) = (summary_values(sheets, name) for name in ("Lines", "Wait limit"))
        request = Request(machines=machines, start=next(summary_values(sheets, "Time zero"), None))
        if grids := [grid for grid in sheets if grid.sheet in _SHEETS_OF_THE_ORDERS]:
            return read_order_book(grids, request).replace(
                lines=int(lines),
                max_wait=None if max_wait == "none" else max_wait,
                calendar=calendar_of(request),
            )
    return None


def saved_schedule(sheets: list[Grid], orders: Instance) -> Schedule | None:
    """A workbook holds its plan more than once. The checksum tells which copy is untouched."""
    saved = next(summary_values(sheets, CHECKSUM_LABEL), None)
    copies = [[grid for grid in sheets if grid.sheet == name] for name in (AS_PLANNED, "Jobs")]
    for grids in filter(None, [*copies, sheets]):
        with suppress(ValueError):
            builder = ScheduleBuilder(orders, Request(), True, plan_tables(grids, orders))
            if checksum(schedule := builder.build().schedule) == saved:
                return schedule
    return None


def schedule_grid(name: str, schedule: Schedule) -> Grid:
    """A table has dates, which mean the same under another time zero or other shifts."""
    return text_grid(name, schedule_csv(schedule, ",").decode("utf-8-sig"), None)
