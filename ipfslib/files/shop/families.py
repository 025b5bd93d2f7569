"""Each job's family, from the orders or from the products."""

from typing import NamedTuple

from ipfslib.files.cells.cell import Cell, quoted, text_of
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.request import Request
from ipfslib.files.shop.products import Products
from ipfslib.files.tables.table import Column, Table
from ipfslib.problem.changeovers import Label


class Family(NamedTuple):
    """A cell that names one."""

    cell: Cell
    table: Table
    row: int
    column: Column | None

    @property
    def name(self) -> str:
        return text_of(self.cell)

    def error(self, cause: str) -> ValueError:
        return self.table.error(self.row, self.column, cause)


def families_of_jobs(
    orders: ValueReader, rows_of_job: dict[str, list[int]], products: Products | None
) -> list[Family] | None:
    """The order's own family; or else its product's; or else its product."""
    table, roles = orders.table, orders.layout.roles
    columns = [roles[role] for role in ("family", "product") if role in roles]
    if not columns:
        return None
    in_row: dict[int, Family] = {}
    if "product" in roles and products and (products.family_column or orders.layout.product_unit):
        for number, row in products.rows_for(table, roles["product"]).items():
            column = products.family_column_of(row)
            in_row[number] = Family(products.table.cell(row, column), products.table, row, column)
        columns.remove(roles["product"])
    if columns:
        in_row |= {
            number: Family(cell, table, number, columns[0])
            for number, cell in table.read(columns[0], lambda cell: cell).items()
            if cell != ""
        }

    families = []
    for job, numbers in rows_of_job.items():
        given = [in_row[number] for number in numbers if number in in_row]
        if not given:
            column = roles.get("family") or roles["product"]
            raise table.error(numbers[0], column, "the cell is blank. Name the job's family.")
        for other in given[1:]:
            if other.name.casefold() != given[0].name.casefold():
                raise other.error(
                    f"{quoted(job)} has {quoted(other.cell)} here but {quoted(given[0].cell)} in "
                    f"row {given[0].row}. Keep one."
                )
        families.append(given[0])
    return families


def labels_of(families: list[Family], told_apart: set[str], request: Request) -> list[Label]:
    """Numbers stay numbers. "Red" and "red" are one, unless both are in `told_apart`."""
    if all(isinstance(family.cell, float) for family in families):
        return [family.cell for family in families]
    spellings: dict[str, str] = {}
    labels: list[Label] = []
    for family in families:
        first = spellings.setdefault(family.name.casefold(), family.name)
        if first != family.name and not {first, family.name} <= told_apart:
            request.note(f"{quoted(first)} and {quoted(family.name)} were taken as one family.")
            labels.append(first)
        else:
            labels.append(family.name)
    return labels
