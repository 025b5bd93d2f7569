"""A table with its rows and columns swapped, which still knows where its cells stand."""

from dataclasses import dataclass

from ipfslib.files.cells.cell import filled, text_of
from ipfslib.files.tables.table import Column, Table


@dataclass
class TurnedTable(Table):
    """`rows` holds the columns of the file, by their numbers from 1."""

    row_of_column: list[int | None]  # the row of the file that each column was

    @property
    def row_word(self) -> str:
        return "column"

    def place(self, row: int | None, column: Column | None) -> str:
        place = self.grid.place
        if column is not None and (number := self.row_of_column[column.index]) is not None:
            place += f", row {number}" + (f" ({column})" if column.header else "")
        return place if row is None else f"{place}, column {row}"

    def header_error(self, cause: str, column: Column | None = None) -> ValueError:
        return self.error(None, column, cause)


def turned(table: Table, side: Column | None, columns: list[Column]) -> TurnedTable:
    """`side` becomes the header row, and each of `columns` a row that starts with its header."""
    headers = [text_of(row[side.index]) if side else "" for row in table.rows.values()]
    rows = {column.index + 1: table.cells(column) for column in columns}
    row_of_column: list[int | None] = list(table.rows)
    if table.header_row is not None:
        # A corner such as "Time (min)" gives the unit of the whole table.
        headers.insert(0, f"Job ({side.unit})" if side and side.unit else "Job")
        row_of_column.insert(0, table.header_row)
        for column in columns:
            rows[column.index + 1].insert(0, column.header)
    return TurnedTable(
        table.grid,
        columns=[Column.headed(index, header) for index, header in enumerate(headers)],
        rows={number: row for number, row in rows.items() if filled(row)},
        titles=table.titles,
        header_row=table.header_row,
        row_of_column=row_of_column,
    )
