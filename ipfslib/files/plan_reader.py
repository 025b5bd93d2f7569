"""From the rows of a plan to a schedule."""

import hashlib
import re
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..problem.instance import Instance
from ..problem.schedule import Schedule, earliest_starts
from ..problem.words import counted, listed, plain
from .amounts import Numbers, Unreadable, amount_of
from .dates import Dates, is_date, since
from .grid import Cell, clean, filled, quoted, text_of
from .request import Request
from .table import Column, Table, names_of
from .vocabulary import SECONDS, TOTALS, key, rank

_HEADERS = {
    "line": "line lineno linenumber lineid productionline assignedline factory linie ligne linea",
    "start": "start starts starttime startdate startat begin begins beginn from debut inicio "
    "plannedstart scheduledstart",
    "end": "end ends endtime enddate finish finishtime completion completiontime to ende fin "
    "plannedend plannedfinish",
    "position": "position pos sequence seq seqno rank slot turn reihenfolge",
}


class Plan(NamedTuple):
    schedule: Schedule
    faults: list[str]  # where the file contradicts itself


def plan_columns(table: Table, instance: Instance) -> dict[str, Column]:
    found = {}
    for role, headers in _HEADERS.items():
        if matches := [c for c in table.columns if key(c.name) in headers.split()]:
            found[role] = matches[0]
    machines = {key(name) for name in instance.machine_names}
    for role in ("job", "machine"):
        free = [c for c in table.columns if c not in found.values() and key(c.name) not in machines]
        ranks = {c: tier for c in free if (tier := rank(c.header, role)) is not None}
        if ranks:
            found[role] = min(ranks, key=lambda column: ranks[column])
    return found


def digest(arrays: list[Any]) -> str:
    values = np.round(np.column_stack(arrays), 5) + 0.0
    return hashlib.sha256(values.astype("<f8").tobytes()).hexdigest()[:10]


class PlanReader:
    """Gathers lines, starts and ends from tables. What no row gives stays NaN."""

    def __init__(self, instance: Instance, request: Request, any_lines: bool) -> None:
        self.instance, self.request, self.any_lines = instance, request, any_lines
        self.start, self.end = np.full((2, *instance.processing.shape), np.nan)
        self.turn = np.zeros(instance.jobs)
        self.lines: dict[int, tuple[str, Table, int]] = {}  # each job's line, and who said so
        self.seen: dict[tuple[int, int | None], int] = {}
        self.by_operation = False
        self.faults: list[str] = []

    def read(self, tables: Mapping[int | None, Table]) -> Plan:
        """`tables` maps a line's number to its table, or None to a table for all lines."""
        for line, table in tables.items():
            self._gather(table, line)
        first, instance = next(iter(tables.values())), self.instance
        place = first.grid.place
        if len(tables) > 1:
            sheets = listed([quoted(table.grid.sheet) for table in tables.values()])
            place = f"{place.rsplit(', sheet', 1)[0]}, sheets {sheets}"
        self._require_complete(place)
        line = self._line_numbers()
        if self.any_lines:
            instance = instance.replace(lines=max(instance.lines, int(line.max()) + 1))
        open_ended = np.isnan(self.start).any()
        self.request.facts.append(
            f"Read {place}: a row per {'operation' if self.by_operation else 'job'}"
            + "; operations without a start begin as early as possible" * bool(open_ended)
        )
        schedule = Schedule(instance, line, self._all_starts(line))
        wrong = np.abs(self.end - schedule.end) > self._tolerance + 1e-9 * np.abs(schedule.end)
        for job, machine in np.argwhere(wrong).tolist():
            self.faults.append(
                f"{instance.job_names[job]} is said to end on {instance.machine_names[machine]} "
                f"at {plain(self.end[job, machine])}, but it starts at "
                f"{plain(schedule.start[job, machine])} and takes "
                f"{plain(instance.processing[job, machine])}."
            )
        return Plan(schedule, self.faults)

    def outline(self, table: Table) -> str:
        """A hash of the lines, first starts and last ends in a table with a row per job."""
        self._gather(table, None)
        self._require_complete(table.grid.place)
        order = np.argsort(self.instance.job_names)
        return digest([self._line_numbers()[order], self.start[order, 0], self.end[order, -1]])

    def _gather(self, table: Table, sheet_line: int | None) -> None:
        instance, roles = self.instance, plan_columns(table, self.instance)
        each = {} if "machine" in roles else self._start_columns(table)
        if each:
            roles = {r: c for r, c in roles.items() if r != "start" and c not in each.values()}
        missing = ["job"] * ("job" not in roles) + ["start"] * (
            "machine" in roles and "start" not in roles
        )
        if (
            "line" not in roles
            and sheet_line is None
            and (
                instance.lines > 1 or (each and "due" in map(key, (c.name for c in table.columns)))
            )
        ):
            missing.append("line")
        if missing:
            cause = f'a plan needs a column "{missing[0]}". {table.listing}'
            raise table.error(table.header_row, None, cause)
        job_of = _finder(instance.job_names, "job")
        self._drop_other_rows(table, roles["job"])
        jobs = table.read(roles["job"], job_of)
        machines: Mapping[int, int | None] = dict.fromkeys(jobs)
        if "machine" in roles:
            self.by_operation = True
            machines = table.read(roles["machine"], _finder(instance.machine_names, "machine"))
        timed = [*each.values(), *(roles[role] for role in ("start", "end") if role in roles)]
        times = self._times(table, timed, roles.get("end"))
        lines = table.read(roles["line"], _line_label) if "line" in roles else {}
        turns = (
            table.read(roles["position"], _position)
            if "position" in roles and "start" not in roles
            else {}
        )
        for number, job in jobs.items():
            name, machine = quoted(instance.job_names[job]), machines[number]
            if (before := self.seen.get((job, machine))) is not None:
                on = "" if machine is None else f" on {quoted(instance.machine_names[machine])}"
                raise table.error(number, roles["job"], f"{name}{on} is also in row {before}.")
            self.seen[job, machine] = number
            line = lines.get(number, str(sheet_line or 1))
            if (other := self.lines.setdefault(job, (line, table, number))[0]) != line:
                fault = f"{instance.job_names[job]} is on both line {other} and line {line}."
                self.faults += [fault + " A job stays on one line."] * all(
                    fault not in f for f in self.faults
                )
            self.turn[job] = turns.get(number, number)
            for at, column in each.items():
                self.start[job, at] = times[column][number]
            if "start" in roles:
                self.start[job, machine or 0] = times[roles["start"]][number]
            if "end" in roles:
                self.end[job, -1 if machine is None else machine] = times[roles["end"]][number]

    def _drop_other_rows(self, table: Table, job: Column) -> None:
        """Take out totals and footnotes, and name the job on each row below a merged cell."""
        known, name = {text_of(clean(name)).casefold() for name in self.instance.job_names}, ""
        for number, row in list(table.rows.items()):
            first = text_of(filled(row)[0])
            if text_of(row[job.index]).casefold() not in known and (
                key(first) in TOTALS or (len(filled(row)) == 1 and " " in first)
            ):
                del table.rows[number]
            else:
                name = row[job.index] = row[job.index] if row[job.index] != "" else name

    def _start_columns(self, table: Table) -> dict[int, Column]:
        """A column of starts for each machine, if the table has them."""
        headers = {key(column.name): column for column in reversed(table.columns)}
        found = {
            at: headers[spelling]
            for at, name in enumerate(map(key, self.instance.machine_names))
            for spelling in (name, f"{name}start", f"start{name}", f"starton{name}")
            if name and spelling in headers
        }
        if 1 < len(found) < self.instance.machines:
            cause = f"there are starts for {names_of(found.values())}, but not for every machine."
            raise table.error(table.header_row, None, cause)
        return found if len(found) == self.instance.machines else {}

    @property
    def _tolerance(self) -> float:
        """Spreadsheets keep a date to the millisecond."""
        instance = self.instance
        return 0.002 / SECONDS.get(instance.unit or "", 1) if instance.origin else 0

    def _times(
        self, table: Table, columns: list[Column], optional: Column | None
    ) -> dict[Column, Any]:
        instance, option = self.instance, self.request.option
        cells = {cell for column in columns for cell in table.cells(column)}
        numbers = Numbers(cells, self.request, table.grid.delimiter)
        dates, step = Dates(cells, self.request), float(instance._ticks.step)
        unit = instance.unit if instance.unit in SECONDS else None

        def time(cell: Cell, column: Column) -> float:
            if cell == "" and column == optional:
                return np.nan
            if is_date(cell):
                if instance.origin is None or unit is None:
                    raise Unreadable(
                        f"{quoted(cell)} is a date, but the orders have no calendar. Read them "
                        f"with {option('start', '2027-03-15 06:00')} and {option('unit', 'min')}."
                    )
                value = since(instance.origin, dates.moment(cell), unit)
            elif (amount := amount_of(cell)) is None:
                raise Unreadable(f"{quoted(cell)} is not a time." if cell else "the cell is blank.")
            elif unit is None and not amount.is_bare:
                raise Unreadable(f"{quoted(cell)} has a unit, but the orders have none.")
            elif amount.clock and instance.origin is not None:
                raise Unreadable(f"{quoted(cell)} needs its date, as in 2027-03-15 08:00.")
            else:
                value = numbers.time(
                    amount, column.unit if unit and column.unit in SECONDS else unit, unit
                )
            if abs(value) > 1e15:
                raise Unreadable(f"{quoted(cell)} is too large.")
            nearest = float(instance._ticks.to_time(round(value / step)))
            return nearest if abs(nearest - value) <= self._tolerance else value

        return {c: table.read(c, lambda cell, c=c: time(cell, c)) for c in columns}  # type: ignore[misc]

    def _require_complete(self, place: str) -> None:
        instance = self.instance
        if absent := [name for job, name in enumerate(instance.job_names) if job not in self.lines]:
            raise ValueError(
                f"{place}: the plan is missing {listed(absent)}. Every job needs a row."
            )
        if self.by_operation and np.isnan(self.start).any():
            job, machine = np.argwhere(np.isnan(self.start))[0]
            raise ValueError(
                f"{place}: missing operation: {quoted(instance.job_names[job])} has no row for "
                f"{quoted(instance.machine_names[machine])}."
            )

    def _line_numbers(self) -> Any:
        labels = sorted({label for label, _, _ in self.lines.values()})
        if all(map(str.isdecimal, labels)):
            numbers = {label: int(label) - ("0" not in labels) for label in labels}
            if "0" in labels:
                self.request.caution("The plan counts lines from 0. Here, its line 0 is line 1.")
        else:
            numbers = {label: at for at, label in enumerate(labels)}
            self.request.caution(f"The lines {listed(labels)} were numbered from 1 in that order.")
        for label, table, number in self.lines.values():
            if numbers[label] >= (100_000 if self.any_lines else self.instance.lines):
                option = "--lines" if self.request.command_line else "lines="
                cause = f"line {label} is beyond the {counted(self.instance.lines, 'line')} there"
                raise table.error(
                    number, None, f"{cause} should be. Correct it, or raise {option}."
                )
        return np.array([numbers[self.lines[job][0]] for job in range(self.instance.jobs)])

    def _all_starts(self, line: Any) -> Any:
        ticks = self.instance._ticks
        if not np.isnan(self.start).any():
            return self.start
        start, end = ticks.from_time(self.start), ticks.from_time(self.end[:, -1])
        order = np.lexsort((self.turn, np.nan_to_num(start[:, 0])))
        for index in np.unique(line):
            jobs = order[line[order] == index]
            ready = ticks.release[jobs]
            for machine, times in enumerate(ticks.processing[jobs].T):
                given = start[jobs, machine]
                if machine == self.instance.machines - 1 and np.isnan(given).any():
                    ready = np.fmax(ready, end[jobs] - times)  # held back, so as not to be early
                start[jobs, machine] = np.where(
                    np.isnan(given), earliest_starts(ready, times), given
                )
                ready = start[jobs, machine] + times
        return ticks.to_time(start)


def _finder(names: Iterable[str], noun: str) -> Any:
    """Looks a name up as it is, then in any case, then without the zeros that Excel drops."""
    exact = {text_of(clean(name)): at for at, name in enumerate(names)}
    loose: dict[str, list[int]] = {}
    for name, at in exact.items():
        loose.setdefault(name.casefold().lstrip("0"), []).append(at)

    def find(cell: Cell) -> int:
        text = text_of(cell)
        if text in exact:
            return exact[text]
        if text and len(found := loose.get(text.casefold().lstrip("0"), [])) == 1:
            return found[0]
        raise Unreadable(
            f"the orders have no {noun} {quoted(cell)}; they have {listed([*exact], 6)}."
        )

    return find


def _line_label(cell: Cell) -> str:
    if cell == "":
        raise Unreadable("the cell is blank. Give the job a line.")
    number = re.fullmatch(r"(?:l[a-z]*\W*)?(\d{1,9})(?:[.,]0*)?", text_of(cell), re.I)
    if not number and amount_of(cell):
        raise Unreadable(f"{quoted(cell)} is not a line. Lines are numbered 1, 2, 3 and so on.")
    return str(int(number[1])) if number else text_of(cell).upper()


def _position(cell: Cell) -> float:
    if not re.fullmatch(r"\d+([.,]\d+)?", text_of(cell)):
        raise Unreadable(f"{quoted(cell)} is not a position. Use 1, 2, 3 and so on.")
    return float(text_of(cell).replace(",", "."))
