"""The shop that a workbook describes, and what it adds to the orders."""

from typing import Any

from ipfslib.files.orders.values import ValueReader
from ipfslib.files.request import Request
from ipfslib.files.tables.table import Grid


class Shop:
    """`other_sheets` has every sheet in its place, but those of the shop are left empty."""

    def __init__(self, grids: list[Grid], request: Request) -> None:
        self.other_sheets = grids
        self.products: Any = None

    def arguments(
        self, orders: ValueReader, rows_of_job: dict[str, list[int]], machines: list[str]
    ) -> dict[str, Any]:
        """Those of the instance: families, changeovers, lines and the wait limit."""
        return {}
