"""What the menus are called, and a request whose advice names them instead of arguments."""

import csv
import io
from dataclasses import dataclass

from ipfslib.course.widgets.upload import roles
from ipfslib.files.request import Request

LABELS = {
    "sheet": "Sheet",
    "rows": "Rows",
    "encoding": "Encoding",
    "case": "Case",
    "unit": "Unit of time",
    "date_order": "Order in dates",
    "decimal": "Decimal mark",
    "start": "Time zero",
    "route": "Route",
}


@dataclass(kw_only=True)
class MenuRequest(Request):
    """Each phrase must fit where the reader would put an argument, as after "use" or "as in"."""

    has_menus: bool = True
    start_name: str = LABELS["start"]

    def option(self, name: str, *example: str) -> str:
        if name == "ignore":
            return f'"{roles.LABELS[roles.IGNORE]}" in its menu'
        if name == "machines":
            whose = "its menu" if len(example) == 1 else "their menus"
            return f'"{roles.LABELS[roles.PROCESSING_TIME]}" in {whose}'
        control = f"the {LABELS[name]} {'box' if name == 'start' else 'menu'}"
        return control if example[0] == "UNIT" else f'"{example[0]}" in {control}'

    def column_option(self, role: str, header: str) -> str:
        if role == "ROLE":
            return "its menu"
        menu = "its menu" if header == "HEADER" else f'the menu of "{header}"'
        return f'"{roles.LABELS[role]}" in {menu}'

    def machines_option(self, names: list[str]) -> str:
        example = ", ".join(names if len(names) <= 12 else [*names[:12], "..."])
        return f'"{example}" in the {LABELS["route"]} box'


def names_in(typed: str) -> list[str]:
    """Names between commas. One that holds a comma stands in quotation marks."""
    cells = next(csv.reader(io.StringIO(typed), skipinitialspace=True), [])
    return [cell.strip() for cell in cells if cell.strip()]
