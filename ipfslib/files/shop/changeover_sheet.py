"""What all layouts of a Changeovers sheet share: rules, titles, machines and the default."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ipfslib.files.cells.amounts import amount_of
from ipfslib.files.cells.cell import UNCALCULATED, Cell, filled, quoted, text_of
from ipfslib.files.cells.headers import is_machine_like, key, unit_named, words
from ipfslib.files.cells.vocabulary import UNITS
from ipfslib.files.request import Request
from ipfslib.files.shop import vocabulary as known
from ipfslib.files.shop.labels import Labels
from ipfslib.files.shop.sheets import table_of, title_of
from ipfslib.files.shop.vocabulary import name_and_unit
from ipfslib.files.tables.table import Grid
from ipfslib.problem.words import listed

Machines = Sequence[str | None]  # [None] stands for all

# What a title may say besides the name of a machine. A lone letter may be such a name.
_FILLER = {
    word
    for group in (known.CHANGEOVERS, known.FROM, known.TO, known.TIME, known.MACHINE, known.ANY)
    for word in (*group, *UNITS, *known.TITLE_WORDS)
    if len(word) > 1
}
_FORMS = (
    "Give one time; or a matrix with the same families along the top and down the side; or a "
    'list under "From", "To" and "Time".'
)
_NOT_UNDERSTOOD = f"the changeovers were not understood. {_FORMS}"


class Rule(NamedTuple):
    """A cell with a time, and the changeovers that it is for. None stands for any."""

    machine: str | None
    before: str | None
    after: str | None
    cell: Cell
    unit: str | None
    grid: Grid
    row: int
    column: object  # as messages name it

    def error(self, cause: str) -> ValueError:
        return ValueError(f"{self.grid.place}, row {self.row}, column {self.column}: {cause}")


class ChangeoverSheet:
    """`families` are those of the orders, which may be called "Standard" or "Other"."""

    def __init__(
        self, grid: Grid, machines: list[str], families: set[str], request: Request
    ) -> None:
        self.grid, self.families, self.request = grid, families, request
        self.rows = table_of(grid, 0).rows
        self._machines = Labels(machines)
        self._machines_by_gist = {_gist(machine): machine for machine in machines if _gist(machine)}
        self._machine_list = listed([quoted(machine) for machine in machines])

    def error(self, row: int, column: object, cause: str) -> ValueError:
        return ValueError(f"{self.grid.place}, row {row}, column {column}: {cause}")

    def one_time(self) -> list[Rule]:
        """The rules of a sheet with no table: one time, or one beside each machine's name."""
        rules: list[Rule] = []
        texts: list[Cell] = []
        for number, row in self.rows.items():
            times = times_in(row)
            labels = [cell for cell in filled(row) if not times_in([cell])]
            texts += labels
            if not times:
                continue
            if len(times) > 1 or len(self.families.intersection(labels)) > 1:
                raise self.error(number, times[-1] + 1, _NOT_UNDERSTOOD)
            cell, unit = row[times[0]], unit_in(texts)
            for machine in self.machines_under(labels if rules else texts, number, not rules):
                rules.append(Rule(machine, None, None, cell, unit, self.grid, number, times[0] + 1))
        if not any(map(times_in, self.rows.values())):
            raise self.error(max(self.rows), 1, _NOT_UNDERSTOOD)
        return rules

    def default(self, number: int, unit: str | None = None) -> Rule | None:
        """The rule in a row such as "Default, 30"."""
        row = self.rows[number]
        times = times_in(row)
        labels = filled(row[: times[0]]) if len(times) == 1 else []
        if len(labels) != 1 or text_of(labels[0]) in self.families or self.machine(labels[0]):
            return None
        if not known.ANY.intersection(words(text_of(labels[0]))):
            return None
        unit = unit_in(filled(row)) or unit
        return Rule(None, None, None, row[times[0]], unit, self.grid, number, times[0] + 1)

    def require_no_times(self, number: int) -> None:
        if times := times_in(self.rows[number]):
            raise self.error(number, times[0] + 1, f"this time belongs to no table. {_FORMS}")

    def means_any(self, cell: Cell) -> bool:
        text = text_of(cell)
        if text in self.families:
            return False
        return text in ("", "*") or (bool(known.ANY.intersection(words(text))) and not _gist(text))

    def machine(self, cell: Cell) -> str | None:
        """The one in "Painting", "Painting (min)" or "Changeovers on the Painting machine"."""
        name = name_and_unit(text_of(cell))[0]
        by_name = self._machines.find(cell) or self._machines.find(name)
        return by_name or self._machines_by_gist.get(_gist(name))

    def machines_in(self, cell: Cell, row: int, column: object) -> Machines:
        """Those in a cell that must name one or more, or say "all"."""
        if machine := self.machine(cell):
            return [machine]
        if self.means_any(cell):
            return [None]
        machines = [self.machine(part) for part in _parts(text_of(cell))]
        if all(machines):
            return machines
        if self.request.machines or self.request.ignore:  # which may have left it out
            self.request.note(f"The changeovers of {quoted(cell)} were not used: it is no machine.")
            return []
        cause = f'unknown machine {quoted(cell)}. The machines are {self._machine_list}, or "all".'
        raise self.error(row, column, cause)

    def machines_under(self, titles: list[Cell], row: int, is_alone: bool = True) -> Machines:
        """Those that the nearest title names, or else the sheet's name.

        Of several tables, each that has a title of its own is meant for some machine.
        """
        for title in map(text_of, [*reversed(titles), title_of(self.grid)]):
            parts = [title] if self.machine(title) else _parts(title)
            if machines := [machine for part in parts if (machine := self.machine(part))]:
                return machines
        for title in map(text_of, reversed(titles)):
            name = name_and_unit(title)[0]
            is_short = 0 < len(set(words(name)) - _FILLER) <= 2
            if is_short and (not is_alone or (is_machine_like(name) and len(key(name)) > 1)):
                return self.machines_in(title, row, 1)
        return [None]


def times_in(row: list[Cell]) -> list[int]:
    return [at for at, cell in enumerate(row) if amount_of(cell) or cell == UNCALCULATED]


def unit_in(titles: list[Cell]) -> str | None:
    """That of the nearest title that states one. A capital, such as D, names a machine."""
    for title in map(text_of, reversed(titles)):
        is_word = len(title) > 1 or title.islower()
        if unit := name_and_unit(title)[1] or (unit_named(title) if is_word else None):
            return unit
    return None


def _gist(text: str) -> str:
    return "".join(word for word in words(text) if word not in _FILLER)


def _parts(text: str) -> list[str]:
    return [part.strip() for part in re.split(r"[,;:&+(]| - | and | und | et | y ", text)]
