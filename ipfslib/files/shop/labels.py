"""The names of products, families and machines, which one sheet gives and another uses."""

from collections.abc import Iterable

from ipfslib.files.cells.cell import Cell, quoted, text_of
from ipfslib.files.cells.headers import Match
from ipfslib.files.orders.columns import Survey
from ipfslib.files.tables.table import Column
from ipfslib.problem.words import listed


class Labels:
    """A name matches in any case, unless another matches exactly."""

    def __init__(self, names: Iterable[str]) -> None:
        self._exact = {name: name for name in names}
        self._folded = {name.casefold(): name for name in reversed(self._exact)}

    def find(self, cell: Cell) -> str | None:
        text = text_of(cell)
        return self._exact.get(text) or self._folded.get(text.casefold())

    def __str__(self) -> str:
        return listed([quoted(name) for name in self._exact], 8)


def family_column(
    survey: Survey, product: Column | None, changeover_names: set[str]
) -> Column | None:
    """One headed "Family"; or one such as "Colour", if it is what the changeovers are between."""

    def is_in_changeovers(column: Column) -> bool:
        return any(text.casefold() in changeover_names for text in survey.texts(column))

    matches = {
        column: match
        for column, match in survey.candidates("family").items()
        if survey.sample[column]
    }
    for column, match in matches.items():
        if match <= Match.SYNONYM:
            return column
    if product and is_in_changeovers(product):
        return None
    return next(filter(is_in_changeovers, matches), None)
