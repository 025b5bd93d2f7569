"""Grids and tables. Both know where their cells stand, so that an error can name the place."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TypeVar

from ipfslib.files.cells.cell import UNCALCULATED, Cell, Unreadable, quoted
from ipfslib.files.cells.headers import key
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
    header_row: int

    def error(self, row: int | None, column: Column | None, cause: str) -> ValueError:
        place = self.grid.place
        if row is not None:
            place += f", row {row}"
        if column is not None:
            place += f", column {column}"
        return ValueError(f"{place}: {cause}")

    def header_error(self, cause: str, column: Column | None = None) -> ValueError:
        return self.error(self.header_row, column, cause)

    def require_rows(self) -> None:
        if not self.rows:
            raise self.header_error("there are no jobs below the header row.")

    def cell(self, row: int, column: Column) -> Cell:
        return self.rows[row][column.index]

    def cells(self, column: Column) -> list[Cell]:
        return [row[column.index] for row in self.rows.values()]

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

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def column_list(self) -> str:
        """A sentence for messages."""
        return f"The columns are {names_of(column for column in self.columns if column.header)}."


def names_of(columns: Iterable[Column]) -> str:
    return listed([str(column) for column in columns], 15)
