"""Which sheets describe the shop: by their names, or else by their headers."""

from collections import defaultdict
from dataclasses import replace
from itertools import islice
from pathlib import PurePath

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import UNCALCULATED, Cell, filled, text_of
from ipfslib.files.cells.dates import is_date
from ipfslib.files.cells.headers import (
    Match,
    is_machine_like,
    key,
    match_role,
    unit_named,
    words,
)
from ipfslib.files.request import Request
from ipfslib.files.shop import vocabulary as known
from ipfslib.files.shop.vocabulary import name_and_unit, name_key
from ipfslib.files.tables.table import Column, Grid, Table

_ROWS_SEARCHED = 20
_ROLES = ("job", "due")  # only orders have these


def shop_sheets_among(grids: list[Grid], request: Request) -> dict[str, list[Grid]]:
    """The sheets of each kind: "products", "changeovers", "shifts", "closed" and "settings"."""
    candidates = [
        grid
        for number, grid in enumerate(grids, 1)
        if grid.rows and not _is_asked_for(grid, number, request)
    ]
    if len(grids) < 2:
        return {}
    sheets = defaultdict(list)
    unnamed = []
    for grid in candidates:
        if kind := _kind_by_name(grid):
            sheets[kind].append(grid)
        elif not grid.is_hidden:
            unnamed.append(grid)
    named_kinds = set(sheets)
    for grid in unnamed:
        if (kind := _kind_by_headers(grid)) and kind not in named_kinds:
            sheets[kind].append(grid)

    if not any(map(_may_order_products, without(sheets, grids))):
        sheets.pop("products", None)  # then the products are the jobs
    if not any(map(_may_hold_orders, without(sheets, grids))):
        return {}  # then one of them holds the orders, whatever its name
    for kind, of_kind in sheets.items():
        sheets[kind] = [grid for grid in of_kind if not grid.is_hidden] or of_kind
        first = sheets[kind][0]
        if first.is_hidden:
            request.note(f"{first.place} is hidden, but was read.")
        if kind not in named_kinds:
            request.note(f"{first.place} was taken as the {kind}, by its headers.")
    if sheets:  # with no orders yet, the template's instructions must not be read as them
        sheets["remarks"] = [
            grid for grid in unnamed if not (_kind_by_headers(grid) or _may_hold_orders(grid))
        ]
    return dict(sheets)


def without(sheets: dict[str, list[Grid]], grids: list[Grid]) -> list[Grid]:
    """Those sheets are left empty, so that the others keep their numbers."""
    taken = {id(grid) for of_kind in sheets.values() for grid in of_kind}
    return [replace(grid, rows={}) if id(grid) in taken else grid for grid in grids]


def is_left_empty(grid: Grid) -> bool:
    """Whether it has only headers and labels, as the template has once its examples are deleted."""
    rows = list(grid.rows.values())
    if any(amount_of(cell) or cell == UNCALCULATED for row in rows for cell in row):
        return False
    return sum(len(filled(row)) > 1 and not any(map(_is_prose, row)) for row in rows) < 2


def title_of(grid: Grid) -> str:
    return PurePath(grid.file).stem if grid.sheet is None else grid.sheet


def table_of(grid: Grid, header_row: int) -> Table:
    """The table below that row. With 0, it has no header and takes every row."""
    width = max(map(len, grid.rows.values()))
    rows = {number: row + [""] * (width - len(row)) for number, row in grid.rows.items()}
    headers = map(text_of, rows.get(header_row, [""] * width))
    return Table(
        grid,
        columns=[Column(index, text, *name_and_unit(text)) for index, text in enumerate(headers)],
        rows={number: row for number, row in rows.items() if number > header_row},
        titles={number: row for number, row in rows.items() if number < header_row},
        header_row=header_row,
    )


def _is_asked_for(grid: Grid, number: int, request: Request) -> bool:
    """Whether the caller named it as the sheet of the orders."""
    if request.sheet is None:
        return False
    return str(request.sheet).strip().casefold() in (str(number), title_of(grid).strip().casefold())


def _top_rows(grid: Grid) -> list[list[Cell]]:
    return [filled(row) for row in islice(grid.rows.values(), _ROWS_SEARCHED)]


def _kind_by_name(grid: Grid) -> str | None:
    title = title_of(grid)
    names = {key(title), *words(title)}
    if names & known.ASIDES or _has_orders(grid):  # such as "Orders, early shift"
        return None
    if names & known.SHOP and any(_is_setting(row) for row in _top_rows(grid)):
        return "settings"
    if names & known.CHANGEOVERS or "changeover" in key(title):
        return "changeovers"
    if names & known.SHIFTS:
        return "shifts"
    if names & known.CLOSED:
        return "closed"
    if names & known.PRODUCTS:
        return "products"
    return None


def _kind_by_headers(grid: Grid) -> str | None:
    rows = _top_rows(grid)
    if known.ASIDES.intersection(words(title_of(grid))) or _has_orders(grid):
        return None
    if any(map(heads_shifts, rows)):
        return "shifts"
    if any(map(_heads_changeovers, rows)) or _is_square(rows):
        return "changeovers"
    if any(map(_heads_products, rows)):
        return "products"
    if rows[1:] and all(_is_setting(row) and not _is_prose(row[-1]) for row in rows[1:]):
        return "settings"
    return None


def _has_role(row: list[Cell], role: str) -> bool:
    matches = [match_role(cell[:100], role) for cell in row if isinstance(cell, str)]
    return any(match and match <= Match.SYNONYM for match in matches)


def _has_orders(grid: Grid) -> bool:
    """Whether a header above its first values names jobs or due dates."""
    for row in _top_rows(grid):
        has_values = any(amount_of(cell) or is_date(cell) for cell in row)
        if _heads_changeovers(row) or (has_values and len(row) > 2):
            break
        # A family may be called D, and Mon is no "MO no."
        headers = [cell for cell in row if len(text_of(cell)) > 3 or name_key(cell) in _ROLES]
        if len(row) > 1 and not has_values and any(_has_role(headers, role) for role in _ROLES):
            return True
    return False


def _may_hold_orders(grid: Grid) -> bool:
    return any(len(row) > 1 and any(map(amount_of, row)) for row in _top_rows(grid)) or (
        _may_order_products(grid)
    )


def _may_order_products(grid: Grid) -> bool:
    """Instructions name these roles too, but not side by side."""
    return any(
        _has_role(row, role) and not any(map(_is_prose, row))
        for row in _top_rows(grid)
        for role in ("job", "product", "quantity")
    )


def heads_shifts(row: list[Cell]) -> bool:
    names = set(map(name_key, row))
    return all(names & needed for needed in (known.DAYS, known.BEGIN, known.END))


def _heads_changeovers(row: list[Cell]) -> bool:
    """From and To in the corner of a matrix, or above a list of times."""
    for corner in row[:2]:
        first, *rest = words(text_of(corner)) or [""]
        if first in known.FROM and rest and rest[0] in known.TO and len(row) > 2:
            return not known.TIME.intersection(rest)
    names = set(map(name_key, row))
    of_times = {
        name for name in names if name in known.TIME | known.CHANGEOVERS or unit_named(name)
    }
    others = names - known.FROM - known.TO - known.MACHINE - known.REMARKS - of_times
    return bool(names & known.FROM and names & known.TO and of_times and not others)


def _is_square(rows: list[list[Cell]]) -> bool:
    """Whether the same names stand along the top and down the side."""
    down = [row[0] for row in rows[1:]]
    along = rows[0][-len(rows[1]) + 1 :] if down else []
    are_names = all(isinstance(name, str) and not name.isdigit() for name in down)
    return len(down) > 1 and are_names and along[: len(down)] == down


def _heads_products(row: list[Cell]) -> bool:
    if not _has_role(row, "product") or _has_role(row, "quantity") or _has_role(row, "release"):
        return False
    headers = [name_and_unit(text_of(cell)) for cell in row]
    return any(unit or is_machine_like(name) for name, unit in headers)


def _is_setting(row: list[Cell]) -> bool:
    return name_key(row[0]) in known.SETTINGS


def _is_prose(cell: Cell) -> bool:
    return len(words(text_of(cell))) > 8
