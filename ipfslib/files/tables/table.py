"""Grids and tables. Both know where their cells stand, so that an error can name the place."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Self, TypeVar

from ipfslib.files.cells.cell import UNCALCULATED, Cell, Unreadable, quoted, text_of
from ipfslib.files.cells.headers import key, split_unit
from ipfslib.problem.words import listed

Value = TypeVar("Value")
Rows = dict[int, list[Cell]]  # by the number that a spreadsheet would show; blank rows are left out


@dataclass
class Grid:
    """All the cells of a text file, a sheet or a pandas table."""

    file: str
    rows: Rows
    sheet: str | None = None
    delimiter: str | None = None
    guessed_encoding: str | None = None
    is_from_pandas: bool = False
    is_hidden: bool = False
    has_hidden_rows: bool = False

    @property
    def place(self) -> str:
        return self.file if self.sheet is None else f'{self.file}, sheet "{self.sheet}"'


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    name: str  # the header without its unit
    unit: str | None
    may_be_machine: bool = True  # not so one that came with the due dates, from another sheet

    @classmethod
    def headed(cls, index: int, header: str) -> Self:
        return cls(index, header, *split_unit(header))

    @property
    def place(self) -> str:
        """What an option may call it, if its header is blank or is also that of another."""
        return f"(column {self.index + 1})"

    def __str__(self) -> str:
        return quoted(self.header) if self.header else f"{self.index + 1} (no header)"


@dataclass
class Table:
    """The part of a grid that stands below a header row."""

    grid: Grid
    columns: list[Column]
    rows: Rows  # all as wide as `columns`
    titles: Rows  # the rows above the header
    header_row: int | None  # None if the file has none

    @property
    def row_word(self) -> str:
        """What one of `rows` is in the file: "row", or "column" once the table is turned."""
        return "row"

    def place(self, row: int | None, column: Column | None) -> str:
        """Where a cell, a row or a column stands in the user's files."""
        place = self.grid.place
        if row is not None:
            place += f", row {row}"
        if column is not None:
            place += f", column {column if self.header_row is not None else column.index + 1}"
        return place

    def error(self, row: int | None, column: Column | None, cause: str) -> ValueError:
        return ValueError(f"{self.place(row, column)}: {cause}")

    def header_error(self, cause: str, column: Column | None = None) -> ValueError:
        return self.error(self.header_row, column, cause)

    def require_rows(self) -> None:
        if not self.rows:
            raise self.header_error("there are no jobs below the header row.")

    def cell(self, row: int, column: Column) -> Cell:
        return self.rows[row][column.index]

    def cells(self, column: Column) -> list[Cell]:
        return [row[column.index] for row in self.rows.values()]

    def texts(self, column: Column) -> list[str]:
        """Those of the cells that are not blank."""
        return [text_of(cell) for cell in self.cells(column) if cell != ""]

    def with_headers(self, headers: dict[Column, str]) -> Self:
        columns = [
            Column.headed(column.index, headers[column]) if column in headers else column
            for column in self.columns
        ]
        return replace(self, columns=columns)

    def read(self, column: Column, convert: Callable[[Cell], Value]) -> dict[int, Value]:
        """Each row's value. A cell that cannot be read becomes an error that gives its place."""
        converted: dict[Cell, Value] = {}  # cells repeat, and converting one is slow
        values = {}
        for number, row in self.rows.items():
            cell = row[column.index]
            if cell not in converted:
                if cell == UNCALCULATED:
                    cause = f"{UNCALCULATED}. Open the workbook and save it again."
                    raise self.error(number, column, cause)
                try:
                    converted[cell] = convert(cell)
                except Unreadable as error:
                    raise self.error(number, column, str(error)) from None
            values[number] = converted[cell]
        return values

    def column_named(self, name: str) -> Column:
        """The column that an option names, with or without its unit, in any case, or by place."""
        for column in self.columns:
            if name.strip() in (column.header, column.name, column.place):
                return column
        for column in self.columns:
            if key(name) and key(name) in (key(column.header), key(column.name)):
                return column
        raise self.error(None, None, f"there is no column {quoted(name)}. {self.column_list}")

    def has_column(self, name: str) -> bool:
        try:
            self.column_named(str(name))
        except ValueError:
            return False
        return True

    @property
    def first_column(self) -> Column:
        """The first that holds anything."""
        return next(column for column in self.columns if self.texts(column))

    @property
    def width_as_written(self) -> int:
        """The number of cells in the header row of a text file, or else in its first row."""
        return len(
            self.grid.rows[self.header_row or min(self.grid.rows.keys() - self.titles.keys())]
        )

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def column_list(self) -> str:
        """A sentence for messages."""
        return f"The columns are {names_of(column for column in self.columns if column.header)}."


def names_of(columns: Iterable[Column]) -> str:
    return listed([str(column) for column in columns], 15)
