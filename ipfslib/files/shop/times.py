"""A length of time on one of the shop's sheets, in the unit of the orders."""

from ipfslib.files.cells.amounts import AmountReader, amount_of
from ipfslib.files.cells.cell import Cell, Unreadable, quoted
from ipfslib.files.orders.values import ValueReader


def time_in(
    cell: Cell,
    stated_unit: str | None,
    orders: ValueReader,
    remedy: str,
    amounts: AmountReader | None = None,
) -> float:
    """`stated_unit` is that of the cell's header. `amounts` knows its sheet's decimal mark."""
    amount, request = amount_of(cell), orders.request
    if amount is None:
        fault = "the cell is blank" if cell == "" else f"{quoted(cell)} is not a time"
        raise Unreadable(f"{fault}. {remedy}")
    if orders.unit is None and (stated_unit or not amount.is_bare):
        raise Unreadable(
            f"{quoted(cell)} has a unit, but the processing times have none. Put it in their "
            f"headers, or use {request.option('unit', 'min')}."
        )
    if stated_unit == "mm:ss" and amount.is_short_clock:
        amount = amount.as_minutes_and_seconds()
    bare_unit = stated_unit if stated_unit and ":" not in stated_unit else orders.unit
    time = (amounts or orders.amounts).in_unit(amount, orders.unit, bare_unit)
    if time < 0:
        raise Unreadable(f"{quoted(cell)} is negative. {remedy}")
    if time and amount.is_bare and bare_unit != stated_unit and bare_unit not in (None, "min"):
        request.note(
            f"Changeovers and wait limits that state no unit were taken to be in {bare_unit}, like "
            'the processing times. For another unit, end their header as in "(min)".'
        )
    return time
