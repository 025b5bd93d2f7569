"""The Shop sheet: the number of lines, the wait limit and the start of the plan."""

import math
from datetime import datetime
from typing import NamedTuple

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import Cell, Unreadable, filled, quoted, text_of
from ipfslib.files.cells.dates import is_date
from ipfslib.files.cells.headers import key, unit_named
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.request import Request
from ipfslib.files.shop.sheets import table_of
from ipfslib.files.shop.times import time_in
from ipfslib.files.shop.vocabulary import SETTINGS, name_and_unit, name_key
from ipfslib.files.tables.table import Grid
from ipfslib.problem import validate
from ipfslib.problem.dates import written

_NO_LIMIT = ("none", "no", "nolimit", "unlimited", "inf", "keine", "aucune", "ninguna", "")


class Setting(NamedTuple):
    label: str
    value: Cell
    unit: str | None
    place: str

    def __str__(self) -> str:
        value = written(self.value) if isinstance(self.value, datetime) else text_of(self.value)
        return f"{self.label} = {value}"


def read_settings(grids: list[Grid], request: Request) -> dict[str, Setting]:
    """Those that have a value, as "lines", "max_wait" and "start"."""
    settings: dict[str, Setting] = {}
    for grid in grids:
        for setting in _labelled_values(grid):
            name = SETTINGS.get(name_key(setting.label))
            if name in settings:
                raise ValueError(f"{setting.place}: {setting.label} is given twice. Keep one.")
            if name:
                settings[name] = setting
            elif amount_of(setting.value) or is_date(setting.value):
                request.note(
                    f"{setting.place}: {quoted(setting.label)} was ignored. "
                    'The settings are "Lines", "Wait limit" and "Start".'
                )
    return settings


def lines_in(setting: Setting) -> int:
    text = text_of(setting.value)
    if not text.isdecimal():
        cause = f"{quoted(text)} is not a number of lines. Write a whole number, such as 2."
        raise ValueError(f"{setting.place}: {cause}")
    return validate.whole(f"{setting.place}: the number of lines", int(text), 1, 100_000)


def wait_limit_in(setting: Setting, orders: ValueReader) -> float:
    text = text_of(setting.value)
    if key(text) in _NO_LIMIT and not text.startswith("#"):
        return math.inf
    try:
        return time_in(setting.value, setting.unit, orders, "Leave it blank for no limit.")
    except Unreadable as error:
        raise ValueError(f"{setting.place}: {error}") from None


def _labelled_values(grid: Grid) -> list[Setting]:
    """A value stands beside its label, or below it if the labels share a row."""
    for number, row in grid.rows.items():
        if sum(name_key(cell) in SETTINGS for cell in row) > 1:
            return _values_below(grid, number)
    settings = []
    for number, row in grid.rows.items():
        known = [cell for cell in row if name_key(cell) in SETTINGS]
        label = text_of((known or filled(row))[0])
        others = [(at, cell) for at, cell in enumerate(row) if text_of(cell) not in ("", label)]
        # A remark may stand beside a value that was left blank.
        values = [
            (at, cell)
            for at, cell in others
            if text_of(row[at - 1]) == label or amount_of(cell) or is_date(cell)
        ]
        for at, value in values[:1]:
            units = [unit_named(text_of(cell)) for _, cell in others]
            unit = name_and_unit(label)[1] or next(filter(None, units), None)
            settings.append(
                Setting(label, value, unit, f"{grid.place}, row {number}, column {at + 1}")
            )
    return settings


def _values_below(grid: Grid, header_row: int) -> list[Setting]:
    table = table_of(grid, header_row)
    return [
        Setting(column.header, cell, column.unit, f"{grid.place}, row {number}, column {column}")
        for number, row in table.rows.items()
        for column, cell in zip(table.columns, row)
        if cell != ""
    ]
