"""Whether the cells of a text file stand below the right headers."""

from collections import Counter

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import filled
from ipfslib.files.tables.table import Column, Table


def require_aligned_rows(table: Table, used: list[Column]) -> None:
    """A delimiter too many or too few shifts the rest of its row into the wrong columns."""
    if not table.grid.delimiter or table.row_word != "row":
        return
    as_written, width = table.grid.rows, table.width_as_written
    usual_width = Counter(len(as_written[number]) for number in table.rows).most_common(1)[0][0]
    # Text may spill from a last column such as "Notes". A number there has been pushed along.
    spill_starts = width if table.columns[width - 1] in used else width - 1
    model = "first row" if table.header_row is None else "header"
    for number in table.rows:
        row = as_written[number]
        counts = f"there are {len(row)} cells, but the {model} has {width}."
        if len(row) > width:
            only_ends_in_delimiters = len(row) == usual_width and not filled(row[width:])
            if not only_ends_in_delimiters and any(map(amount_of, row[spill_starts:])):
                remedy = f'Put quotation marks round any cell that holds "{table.grid.delimiter}".'
                raise table.error(number, None, f"{counts} {remedy}")
        elif len(row) < width <= usual_width and any(
            len(row) <= column.index < width for column in used
        ):
            remedy = "A cell is missing: add it, even if it is blank."
            raise table.error(number, table.columns[len(row)], f"{counts} {remedy}")
