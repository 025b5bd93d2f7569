"""The shop that a workbook describes, and what it adds to the orders."""

from contextlib import suppress
from typing import Any

from ipfslib.files.cells.cell import filled, quoted, text_of
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.request import Request
from ipfslib.files.shop.changeover_sheet import ChangeoverSheet, Rule
from ipfslib.files.shop.changeovers import changeover_from, families_in, rules_on
from ipfslib.files.shop.families import Family, families_of_jobs, labels_of
from ipfslib.files.shop.labels import Labels
from ipfslib.files.shop.products import Products
from ipfslib.files.shop.settings import Setting, lines_in, read_settings, wait_limit_in
from ipfslib.files.shop.sheets import is_left_empty, shop_sheets_among, without
from ipfslib.files.shop.shifts import read_closed_days, read_shifts
from ipfslib.files.tables.header_row import find_table
from ipfslib.files.tables.table import Grid
from ipfslib.problem.calendar import Calendar
from ipfslib.problem.words import counted, listed

_SHAPES = {
    0: "one time for any change of family",
    2: "a table for all machines",
    3: "a table per machine",
}


class Shop:
    """`other_sheets` has every sheet in its place, but those of the shop are left empty."""

    def __init__(self, grids: list[Grid], request: Request) -> None:
        self.request = request
        self._sheets = shop_sheets_among(grids, request)
        self.other_sheets = without(self._sheets, grids)
        self.changeover_sheets = self._filled_in("changeovers")
        self.changeover_names = {
            text_of(cell).casefold()
            for grid in self.changeover_sheets
            for row in grid.rows.values()
            for cell in filled(row)
        }
        self._settings: dict[str, Setting] = {}
        self.products = None
        if sheets := self._filled_in("products"):
            self.products = Products(sheets[0], request, self.changeover_names)
            for other in sheets[1:]:
                request.note(f"Products were read from {sheets[0].place}, not from {other.place}.")
            request.ignore = [name for name in request.ignore if not self._is_of_products(name)]

    @property
    def states_lines(self) -> bool:
        return "lines" in self._settings

    def set_shifts_and_start(self) -> None:
        """They go into the request, since the orders' dates are counted by them."""
        request = self.request
        self._read_shifts()
        self._settings = read_settings(self._sheets.get("settings", []), request)
        if self._settings:
            settings = ", ".join(map(str, self._settings.values()))
            request.facts.append(f"Read {self._sheets['settings'][0].place}: {settings}")
        if "start" in self._settings and request.start is None:
            start = self._settings["start"]
            request.start, request.start_name = start.value, start.place

    def arguments(
        self, orders: ValueReader, rows_of_job: dict[str, list[int]], machines: list[str]
    ) -> dict[str, Any]:
        """Those of the instance: families, changeovers, lines and the wait limit."""
        arguments = self._families_and_changeovers(orders, rows_of_job, machines)
        if "lines" in self._settings:
            arguments["lines"] = lines_in(self._settings["lines"])
        if "max_wait" in self._settings:
            arguments["max_wait"] = wait_limit_in(self._settings["max_wait"], orders)
        if self.products and self.products.has_times and not orders.layout.product_unit:
            self.request.note(
                f"The times in {self.products.table.grid.place} were not used, since the orders "
                "have their own."
            )
        return arguments

    def _filled_in(self, kind: str) -> list[Grid]:
        grids = []
        for grid in self._sheets.get(kind, []):
            if is_left_empty(grid):
                self.request.facts.append(f"No {kind} in {grid.place}")
            else:
                grids.append(grid)
        return grids

    def _is_of_products(self, name: str) -> bool:
        """Whether a column that an option names is there, and not among the orders."""
        if self.products is None or not self.products.table.has_column(name):
            return False
        for grid in self.other_sheets:
            with suppress(ValueError):  # it holds no table
                if find_table(grid).has_column(name):
                    return False
        return True

    def _read_shifts(self) -> None:
        request = self.request
        grids, holidays = self._sheets.get("shifts", []), self._sheets.get("closed", [])
        place = listed([grid.place for grid in grids + holidays])
        shifts, closed = read_shifts(grids, request)
        if not shifts and request.calendar is None:
            if closed or holidays:
                request.note(f"The closed days in {place} were not used: there are no shifts.")
            return
        closed += read_closed_days(holidays, request)
        days = counted(len(set(closed)), "closed day")
        if request.calendar is None:
            request.facts.append(f"Read {place}: the shifts, and {days}")
            request.calendar = Calendar(shifts, closed)
            return
        if shifts:
            request.note(f"The shifts that were given replace those in {grids[0].place}.")
        if closed:
            request.facts.append(f"Read {place}: {days}")
            request.closed = [*request.closed, *closed]

    def _families_and_changeovers(
        self, orders: ValueReader, rows_of_job: dict[str, list[int]], machines: list[str]
    ) -> dict[str, Any]:
        request = self.request
        families = families_of_jobs(orders, rows_of_job, self.products)
        table, job_column = orders.table, orders.layout.roles.get("job")
        own = [Family(job, table, rows[0], job_column) for job, rows in rows_of_job.items()]
        names = {family.name for family in families or own}
        rules = [
            rule
            for grid in self.changeover_sheets
            for rule in rules_on(ChangeoverSheet(grid, machines, names, request))
        ]
        named = families_in(rules)
        labels = labels_of(families, set(named), request) if families else None
        if not rules:
            return {"family": labels}

        self._require_known_families(rules, families or own, has_column=bool(families))
        in_order = list(map(text_of, sorted(set(labels)))) if labels else list(rows_of_job)
        changeover = changeover_from(rules, in_order, machines, orders)
        place = listed([grid.place for grid in self.changeover_sheets])
        fact = f"Read {place}: {_SHAPES[changeover.ndim]}"
        if changeover.ndim == 3:
            idle = [quoted(name) for name, times in zip(machines, changeover) if not times.any()]
            fact += f", with no changeovers on {listed(idle)}" if idle else ""
        request.facts.append(f"{fact}. Families: {listed(in_order, 8)}")
        if labels is None and not named:
            request.note(
                "No column names a family, so there is a changeover between any two jobs. If one "
                f"does, use {request.column_option('family', 'HEADER')}."
            )
        return {"family": labels, "changeover": changeover}

    def _require_known_families(
        self, rules: list[Rule], families: list[Family], has_column: bool
    ) -> None:
        """A family needs no row where "any" covers it, so there the table's names are checked."""
        named, request = families_in(rules), self.request
        if all(rule.before and rule.after for rule in rules):
            labels = Labels(named)
            for family in families:
                if not labels.find(family.cell):
                    remedy = "Add it there."
                    if not has_column:
                        option = request.column_option("family", "HEADER")
                        remedy = f"If a column names the families, use {option}."
                    raise family.error(
                        f"unknown family {quoted(family.cell)}. The changeovers in "
                        f"{rules[0].grid.place} are between {labels}. {remedy}"
                    )
            return
        listed_families = self.products.families() if self.products else []
        labels = Labels([*(family.name for family in families), *listed_families])
        unknown = [name for name in named if not labels.find(name)]
        if unknown and listed_families:
            cause = f"unknown family {quoted(unknown[0])}. The products' families are {labels}."
            raise named[unknown[0]].error(cause)
        if unknown:
            request.note(
                f"{rules[0].grid.place} names families that no order has: "
                f"{listed(list(map(quoted, unknown)), 6)}. The orders have {labels}."
            )
