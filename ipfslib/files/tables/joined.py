"""A table with further columns from other tables, which still knows where its cells stand."""

from dataclasses import dataclass, replace

from ipfslib.files.cells.cell import Cell
from ipfslib.files.tables.table import Column, Table


@dataclass
class JoinedTable(Table):
    """The columns of `left`, and then some of `right`. The rows are those of `left`."""

    left: Table
    right: Table
    right_columns: list[Column]
    right_rows: dict[int, int]  # by the row of `left`, for those that have one

    @property
    def row_word(self) -> str:
        return self.left.row_word

    def place(self, row: int | None, column: Column | None) -> str:
        if column is None or column.index < len(self.left.columns):
            return self.left.place(row, column)
        right_column = self.right_columns[column.index - len(self.left.columns)]
        return self.right.place(None if row is None else self.right_rows.get(row), right_column)

    def header_error(self, cause: str, column: Column | None = None) -> ValueError:
        if column is None or column.index < len(self.left.columns):
            return self.left.header_error(cause, column)
        return self.error(None, column, cause)


def joined(
    left: Table, right: Table, right_columns: list[Column], right_rows: dict[int, int]
) -> JoinedTable:
    def added_cells(row: int) -> list[Cell]:
        if row not in right_rows:
            return [""] * len(right_columns)
        return [right.cell(right_rows[row], column) for column in right_columns]

    added = [
        replace(column, index=index)
        for index, column in enumerate(right_columns, len(left.columns))
    ]
    return JoinedTable(
        left.grid,
        columns=left.columns + added,
        rows={number: row + added_cells(number) for number, row in left.rows.items()},
        titles=left.titles,
        header_row=left.header_row,
        left=left,
        right=right,
        right_columns=right_columns,
        right_rows=right_rows,
    )
