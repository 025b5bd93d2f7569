"""The Products sheet: a row per product, with its family and its time per piece on each machine."""

import math
import re
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import Cell, Unreadable, quoted, text_of
from ipfslib.files.cells.headers import key, split_unit, unit_named
from ipfslib.files.orders.columns import Survey
from ipfslib.files.orders.row_per_job import (
    find_machine_columns,
    likely_machine_columns,
    machine_names,
)
from ipfslib.files.orders.skipped_rows import keep_only_jobs
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.request import Request
from ipfslib.files.shop.labels import Labels, family_column
from ipfslib.files.tables.header_row import find_table
from ipfslib.files.tables.table import Column, Grid, Table, names_of
from ipfslib.problem.words import counted

_PER = r"\s*(/|\b(per|pro|je|par|por)\b)\s*"
_PIECE = r"\b(pc|pce|pi[eè]ce|unit|item|part|each|ea|stk|st|stück|unité|pieza|unidad|ud|u)s?\b\.?"
_PIECES = re.compile(_PIECE, re.I)
_PER_PIECE = re.compile(_PER + _PIECE, re.I)
_OTHER_RATE = re.compile(_PER + r"(\d|(h|hr|hour|std|min|minute|s)\b)", re.I)  # pcs/h, min/100


class Products:
    """The sheet is only surveyed at first: a fault in it counts once the orders turn to it."""

    def __init__(self, grid: Grid, request: Request, changeover_names: set[str]) -> None:
        self.table = table = _without_per_piece(find_table(grid))
        self.request = request
        ignore = list(filter(table.has_column, request.ignore))
        own_request = replace(request, columns={}, ignore=ignore, facts=[], notes=[])
        self.survey = survey = Survey(table, own_request)
        survey.assign("product")
        roles = survey.layout.roles
        roles["job"] = self.name_column = roles.pop("product", table.first_column)
        self.family_column = family_column(survey, self.name_column, changeover_names)
        if self.family_column:
            roles["family"] = self.family_column
        with_units = [
            column for column in survey.free if all(map(unit_named, survey.texts(column)))
        ]
        survey.assign("unit", with_units)
        named = [name for name in request.machines or () if table.has_column(name)]
        survey.layout.machines = [*map(table.column_named, named)] or likely_machine_columns(survey)
        self.has_times = bool(survey.layout.machines)
        self.unit = "min"
        if self.has_times:
            keep_only_jobs(table, survey.layout, own_request)
            self.unit = ValueReader(table, survey.layout, own_request).unit or self.unit

    def count_known(self, texts: list[str]) -> int:
        return len(set(texts) & set(map(text_of, self.table.cells(self.name_column))))

    def families(self) -> list[str]:
        return [
            text_of(self.table.cell(row, self.family_column_of(row))) for row in self.table.rows
        ]

    def family_column_of(self, row: int) -> Column:
        """A product with no family is its own."""
        column = self.family_column
        return column if column and self.table.cell(row, column) != "" else self.name_column

    def rows_for(self, orders: Table, column: Column) -> dict[int, int]:
        """For each row of the orders that names a product, that product's row."""
        row_of = self._row_of_each_product()
        labels = Labels(row_of)

        def find(cell: Cell) -> int | None:
            if cell == "":
                return None
            name = labels.find(cell)
            if name is None:
                raise Unreadable(
                    f"unknown product {quoted(cell)}. Give it a row in {self.table.grid.place}, "
                    f"which has {labels}."
                )
            return row_of[name]

        return {number: row for number, row in orders.read(column, find).items() if row}

    def machines_and_times(self, orders: ValueReader) -> tuple[list[str], list[list[float]]]:
        """The machines in order, and each order's quantity times its product's time per piece."""
        table, roles = orders.table, orders.layout.roles
        machines, per_piece = self._times_per_piece()
        product_rows = self.rows_for(table, roles["product"])
        quantities = _quantities(orders)
        processing = []
        for number in table.rows:
            if number not in product_rows:
                raise table.error(number, roles["product"], "the cell is blank. Name a product.")
            times = per_piece[product_rows[number]]
            processing.append([float(quantities[number] * time) for time in times])
        self.request.facts.append(
            f"Read {self.table.grid.place}: times per piece for "
            f"{counted(len(per_piece), 'product')}"
            + (f", family = {self.family_column}" if self.family_column else "")
        )
        return machines, processing

    def _row_of_each_product(self) -> dict[str, int]:
        table, column = self.table, self.name_column
        row_of: dict[str, int] = {}
        spellings: dict[str, int] = {}
        for number, name in table.read(column, text_of).items():
            if not name:
                cause = "the product has no name. Give it one, or delete the row."
                raise table.error(number, column, cause)
            first = spellings.setdefault(name.casefold(), number)
            if first != number:
                cause = f"duplicate product {quoted(name)}, which is also in row {first}. Keep one."
                raise table.error(number, column, cause)
            row_of[name] = number
        return row_of

    def _machine_columns(self) -> list[Column]:
        try:
            return find_machine_columns(self.survey)
        except ValueError as error:
            if not self.request.has_menus:
                raise
            remedy = "Only the orders' columns have menus, so delete this one or give it a unit."
            raise ValueError(f"{str(error).partition('. ')[0]}. {remedy}") from None

    def _times_per_piece(self) -> tuple[list[str], dict[int, list[Fraction]]]:
        table, survey, layout = self.table, self.survey, self.survey.layout
        layout.machines = []
        if self.request.machines:
            layout.machines = [table.column_named(name) for name in self.request.machines]
        else:
            layout.machines = self._machine_columns()
        speeds = [column for column in survey.free if _PIECES.search(column.header)]
        for column in layout.machines + speeds:
            if _OTHER_RATE.search(column.header):
                cause = 'give the time for one piece, with a header such as "Cutting (min)".'
                raise table.header_error(cause, column)
        reader = ValueReader(table, layout, survey.request)
        if reader.unit is None:
            reader.unit = reader.bare_unit = self.unit
        by_machine = [reader.processing_times(column).values() for column in layout.machines]

        for note in survey.request.notes:
            self.request.note(f"{table.grid.place}: {note}")
        if unused := [column for column in survey.free if survey.is_numeric(column)]:
            self.request.note(
                f"{table.grid.place}: the numbers in {names_of(unused)} were ignored."
            )
        times = [list(map(_exact, of_product)) for of_product in zip(*by_machine)]
        return machine_names(layout.machines), dict(zip(table.rows, times))


def _without_per_piece(table: Table) -> Table:
    """Under "Cutting (min/pc)", the machine is Cutting and the unit is min."""
    columns = []
    for column in table.columns:
        plain = re.sub(r"\s*[(\[]\s*[)\]]", "", _PER_PIECE.sub("", column.header))
        name, unit = split_unit(plain) if key(plain) else (column.name, column.unit)
        columns.append(replace(column, name=name, unit=unit))
    return replace(table, columns=columns)


def _quantities(orders: ValueReader) -> dict[int, Fraction]:
    table, column = orders.table, orders.layout.roles.get("quantity")
    if column is None:
        orders.request.note(
            "No column gives a quantity, so each order is for one piece. If one does, use "
            f"{orders.request.column_option('quantity', 'HEADER')}."
        )
        return dict.fromkeys(table.rows, Fraction(1))
    amounts = orders.amounts

    def quantity(cell: Cell) -> Fraction:
        amount = amount_of(cell)
        if amount is None or not amount.is_bare:
            fault = "the cell is blank" if cell == "" else f"{quoted(cell)} is not a quantity"
            raise Unreadable(f"{fault}. Write the number of pieces, such as 120.")
        if amounts.bare_number(amount) < 0:
            raise Unreadable(f"{quoted(cell)} is negative, which a quantity cannot be.")
        return _exact(amounts.bare_number(amount))

    return table.read(column, quantity)


@lru_cache(maxsize=4096)
def _exact(value: float) -> Fraction:
    """The number that was meant, so that 3 times 0.1 is 0.3, and 60 times 7 s is 7 min."""
    simple = Fraction(value).limit_denominator(10**6)
    return simple if math.isclose(simple, value, rel_tol=1e-15) else Fraction(repr(value))
