"""What each column of an order book is for."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import islice
from statistics import median

from ..problem import validate
from .amounts import Numbers, amount_of
from .dates import is_date, time_of_day
from .grid import Cell, filled, text_of
from .request import Request, require_size
from .sheets import UNCALCULATED
from .table import Column, Table, names_of
from .vocabulary import ORDER_ROLES, TOTALS, is_machine_like, is_not_a_time, key, rank, unit_named

PER_JOB = ("release", "due", "earliness_weight", "tardiness_weight")
_PLACEHOLDER = re.compile(r"[-–—?x.]+|n[/.]?a\.?|tb[dac]|none|null|nan|#.*", re.I)
_PER_PIECE = re.compile(
    r"(/|\bper |\bpro |\bje )\s*(pcs?|piece|unit|item|part|ea|stk|stück)\b", re.I
)


@dataclass
class Layout:
    """A table has a row per operation if `roles` has a machine, and else a column per machine."""

    roles: dict[str, Column] = field(default_factory=dict)
    machines: list[Column] = field(default_factory=list)
    clocks: dict[str, Column] = field(default_factory=dict)  # times of day beside dates

    @property
    def durations(self) -> list[Column]:
        return self.machines or [self.roles["duration"]]

    @property
    def used(self) -> list[Column]:
        return [*self.roles.values(), *self.machines, *self.clocks.values()]


class Survey:
    """Gives out the columns of one table, the surest first."""

    def __init__(self, table: Table, request: Request) -> None:
        self.table, self.request, self.layout = table, request, Layout()
        rows = [row for row in table.rows.values() if _is_record(row)] or [*table.rows.values()]
        self.sample = {
            column: list(islice((r[column.index] for r in rows if r[column.index] != ""), 600))
            for column in table.columns
        }
        self.doubted = False  # whether there are machines, but some column is unclear
        self.ignored = [table.named(name) for name in request.ignore]

    @property
    def free(self) -> list[Column]:
        taken = {*self.layout.used, *self.ignored}
        return [column for column in self.table.columns if column not in taken]

    def assign(self) -> Layout:
        table, request, layout = self.table, self.request, self.layout
        for role, name in request.columns.items():
            validate.choice("a column's role", role, ORDER_ROLES)
            layout.roles[role] = table.named(str(name))
        self._take("job")
        if not self._is_long():
            layout.machines = [table.named(name) for name in request.machines or ()]
        for role in PER_JOB:
            self._take(role)
        self._take("unit", [c for c in self.free if all(map(_is_unit, self.sample[c] or [""]))])
        self._take_names()
        if self._is_long():
            self._take_operations()
        elif not layout.machines:
            layout.machines = self._machines()
        self._mention_the_rest()
        return layout

    def _is_numeric(self, column: Column) -> bool:
        cells = self.sample[column]
        numbers = sum(bool(amount_of(cell)) or cell == UNCALCULATED for cell in cells)
        words = sum(not _PLACEHOLDER.fullmatch(text_of(cell)) for cell in cells) - numbers
        return numbers > 0 and numbers >= words

    def _ranked(self, role: str, among: list[Column]) -> list[tuple[float, Column]]:
        letters = {key(column.name) for column in self.table.columns}
        found = [
            (tier, column)
            for column in among
            if (tier := rank(column.header, role)) is not None
            # D after C is a machine, not a due date.
            and not (len(name := key(column.name)) == 1 and chr(ord(name) - 1) in letters)
        ]
        if role in PER_JOB:  # "Delivery" may hold an address, and "Late" a yes or no
            found = [(t, c) for t, c in found if t == 0 or self._holds_values(c)]
        return sorted(found, key=lambda pair: (not self.sample[pair[1]], pair[0]))

    def _holds_values(self, column: Column) -> bool:
        return any(re.search(r"\d", text_of(cell)) for cell in self.sample[column])

    def _take(self, role: str, among: list[Column] | None = None) -> None:
        ranked = self._ranked(role, self.free if among is None else among)
        if role in self.layout.roles or not ranked:
            return
        tier, best = ranked[0]
        others = [column for _, column in ranked[1:] if self.sample[column]]
        days = [c for c in (best, *others) if any(map(is_date, self.sample[c]))]
        clocks = [c for c in (best, *others) if all(map(_is_time_of_day, self.sample[c]))]
        if role in ("release", "due") and days and clocks:
            best, self.layout.clocks[role] = days[0], clocks[0]
        elif role in (*PER_JOB, "duration") and others and ranked[1][0] == tier:
            raise self.table.error(
                self.table.header_row,
                None,
                f"both {best} and {others[0]} could be the {role.replace('_', ' ')}. Choose with "
                f"{self.request.option('columns', role, best.header)}, or rename one.",
            )
        elif role in PER_JOB and tier > 1.5:
            self.request.caution(
                f"Column {best} was taken as the {role.replace('_', ' ')}. If it is not, use "
                f"{self.request.option('ignore', best.header)}."
            )
        self.layout.roles[role] = best

    def _take_names(self) -> None:
        """Without a header that says so, the jobs' names are the first column that can be."""
        if "job" in self.layout.roles:
            return
        used = [column for column in self.free if self.sample[column]]
        for column in used:
            cells = [text_of(cell) for cell in self.sample[column]]
            if rank(column.header, "machine") == 0:
                if self._ranked("duration", used):
                    continue
                raise self.table.error(
                    self.table.header_row,
                    column,
                    "the rows seem to be machines. Give each job a row, and each machine a column.",
                )
            if not self._is_numeric(column):
                distinct = len(set(cells)) == len(cells) or column == used[0]
                fits = distinct and not any(map(is_date, self.sample[column]))
            else:
                counts = cells[0].isdigit() and len(cells) > 2 and not is_machine_like(column.name)
                counts = counts and cells == [str(int(cells[0]) + n) for n in range(len(cells))]
                fits = column == used[0] and (counts or not column.header)
            if fits and not column.unit:
                self.layout.roles["job"] = column
                return

    def _is_long(self) -> bool:
        roles = self.layout.roles
        if "machine" in roles:
            return True
        if "job" not in roles:
            return False
        names = self.sample[roles["job"]]
        machines = self._ranked("machine", self.free)
        timed = "duration" in roles or self._ranked("duration", self.free)
        if machines and timed:
            return not any(is_machine_like(c.name) and self._is_numeric(c) for c in self._unknown())
        return bool(machines or timed) and len(set(names)) <= len(names) / 2

    def _unknown(self) -> list[Column]:
        return [
            column
            for column in self.free
            if all(not self._ranked(role, [column]) for role in ORDER_ROLES)
            and not is_not_a_time(column.name)
        ]

    def _take_operations(self) -> None:
        roles = self.layout.roles
        texts = [c for c in self.free if self.sample[c] and not self._is_numeric(c)]
        self._take("duration")
        self._take("machine", [c for c in texts if rank(c.header, "machine") is not None] or None)
        self._take("step", [column for column in self.free if self._is_numeric(column)])
        for role in ("machine", "duration"):
            fitting = [
                c for c in self._unknown() if self.sample[c] and (c in texts) == (role == "machine")
            ]
            if role not in roles and len(fitting) != 1:
                raise self.table.error(
                    self.table.header_row,
                    None,
                    f"jobs have several rows, but no column is headed {role}. {self.table.listing} "
                    f"Name it with {self.request.option('columns', role, 'HEADER')}.",
                )
            if role not in roles:
                roles[role] = fitting[0]

    def _machines(self) -> list[Column]:
        table, option = self.table, self.request.option
        found = [
            column
            for column in self._unknown()
            if self._is_numeric(column) or (column.unit and self.sample[column])
        ]
        self.doubted = bool(found)
        require_size(table.grid.place, 0, len(found))
        if found:  # a machine whose cells are all wrong is still a machine
            found += [
                column
                for column in self._unknown()
                if column not in found
                and not any(map(is_date, self.sample[column]))
                and is_machine_like(column.name)
                and (found[0].index < column.index < found[-1].index or self._holds_values(column))
            ]
            found += [  # "Processing" beside "Cutting" is a machine, not a role
                column
                for column in self.free
                if key(column.name) in ("processing", "process", "p") and self._is_numeric(column)
            ]
        found = self._without_strangers(sorted(set(found), key=lambda column: column.index))
        if not found:
            self._take("duration")
            found = [self.layout.roles.pop("duration")] if "duration" in self.layout.roles else []
        if not found:
            raise table.error(
                table.header_row,
                None,
                f"no column holds processing times. {table.listing} Give each machine a column "
                f"of times, or name them with {option('machines', 'A', 'B')}.",
            )
        name, times = Counter(column.name for column in found).most_common(1)[0]
        for column in found:
            if not column.header:
                cause = "these numbers have no header. Give the column a name, or delete it."
            elif times > 1 and column.name == name:
                cause = f"{times} columns bear this name. Give each machine its own."
            elif _PER_PIECE.search(column.header):
                cause = "times per piece cannot be used. Give the time for the whole job."
            else:
                continue
            raise table.error(table.header_row, column, cause)
        return found

    def _without_strangers(self, found: list[Column]) -> list[Column]:
        """Leave out a column that adds up the others, and ask about one that is unlike them."""
        doubtful = [column for column in found if not is_machine_like(column.name)]
        if len(found) > 2 and (sums := [c for c in doubtful if self._adds_up(c, found)]):
            found = [column for column in found if column != sums[0]]
        stems = [re.sub(r"\d+", "#", key(column.name)) for column in found]
        family = [c for c, stem in zip(found, stems) if "#" in stem and stems.count(stem) > 1]
        with_unit = [column for column in found if column.unit]
        sure = [c for c in found if c.unit or c in family or c not in doubtful]
        between = [column.index for column in self.layout.used]
        anchors = sure or found[-1:]
        for column in found:
            if column in sure or not column.header:
                continue
            inside = anchors[0].index < column.index < anchors[-1].index
            apart = all(
                any(min(column.index, a.index) < at < max(column.index, a.index) for at in between)
                for a in anchors
            )
            marked = len(sure) > 1 and (sure == with_unit or sure == family)
            if not inside and (apart or (marked and len(found) - len(sure) < len(sure))):
                option = self.request.option
                raise self.table.error(
                    self.table.header_row,
                    column,
                    f"it is not clear whether this is a machine. If not, use "
                    f"{option('ignore', column.header)}. If so, list the machines in order: "
                    f"{option('machines', *(c.name for c in found[:12]))}.",
                )
            if (
                not inside
                and len(sure) > 1
                and (len(found) - len(sure) == 1 or self._towers(column, sure))
            ):
                self.request.caution(
                    f"Column {column} was taken as a machine. If it is not one, use "
                    f"{self.request.option('ignore', column.header)}."
                )
        return found

    def _values(self, column: Column) -> list[float]:
        numbers = Numbers((), Request(), ",")
        amounts = filter(None, map(amount_of, self.sample[column][:50]))
        return [numbers.plain(amount.parts[0][0]) for amount in amounts] or [0.0]

    def _adds_up(self, column: Column, found: list[Column]) -> bool:
        if column not in (found[0], found[-1]) or len(self.sample[column]) < 3:
            return False
        others = zip(*(self._values(other) for other in found if other != column))
        return all(abs(sum(row) - total) < 1e-6 for row, total in zip(others, self._values(column)))

    def _towers(self, column: Column, others: list[Column]) -> bool:
        return median(self._values(column)) > sum(median(self._values(c)) for c in others)

    def _mention_the_rest(self) -> None:
        option, roles = self.request.option, self.layout.roles
        if numeric := [c for c in self.free if c.header and self._is_numeric(c)]:
            remedy = f"To use one, name it in {option('machines', 'A', 'B')} or with "
            self.request.caution(
                f"Numbers in {names_of(numeric)} were ignored: times count for the whole job. "
                + (remedy if self.layout.machines else "To use one, name it with ")
                + f"{option('columns', 'ROLE', numeric[0].header)}."
            )
        dated = [column for column in self.free if any(map(is_date, self.sample[column]))]
        if dated and (missing := [role for role in ("due", "release") if role not in roles]):
            self.request.caution(
                f"Dates in {names_of(dated)} were ignored. To use them, name their role, as in "
                f"{option('columns', missing[0], dated[0].header)}."
            )


def _is_time_of_day(cell: Cell) -> bool:
    return time_of_day(cell) is not None


def _is_unit(cell: Cell) -> bool:
    return unit_named(text_of(cell)) is not None


def _is_record(row: list[Cell]) -> bool:
    cells = filled(row)
    return len(cells) > 1 and key(text_of(cells[0])) not in TOTALS
