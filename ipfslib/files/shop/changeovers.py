"""From the rules on the Changeovers sheets to an instance's `changeover`."""

import numpy as np

from ipfslib.files.cells.amounts import AmountReader
from ipfslib.files.cells.cell import Cell, Unreadable, quoted
from ipfslib.files.orders.values import ValueReader
from ipfslib.files.shop.changeover_list import heads_list, list_rules
from ipfslib.files.shop.changeover_matrix import matrix_rules, side_of_matrix
from ipfslib.files.shop.changeover_sheet import ChangeoverSheet, Rule
from ipfslib.files.shop.labels import Labels
from ipfslib.files.shop.times import time_in
from ipfslib.problem.validate import Floats

_TimedRule = tuple[Rule, float]


def rules_on(sheet: ChangeoverSheet) -> list[Rule]:
    for number in sheet.rows:
        if not sheet.default(number) and side_of_matrix(sheet, number) is not None:
            return list(matrix_rules(sheet))
        if heads_list(sheet, number):
            return list(list_rules(sheet, number))
    return sheet.one_time()


def families_in(rules: list[Rule]) -> dict[str, Rule]:
    """Each family that is named, and the first rule that names it."""
    first: dict[str, Rule] = {}
    for rule in rules:
        for family in filter(None, (rule.before, rule.after)):
            first.setdefault(family, rule)
    return first


def changeover_from(
    rules: list[Rule], families: list[str], machines: list[str], orders: ValueReader
) -> Floats:
    """One time, a table, or a table per machine: no more than the rules need."""
    _require_no_duplicates(rules)
    timed = sorted(zip(rules, _times(rules, orders)), key=_precedence)
    if not any(rule.machine for rule in rules):
        return _table(timed, families) if families_in(rules) else np.array(timed[0][1])
    return np.array(
        [
            _table([each for each in timed if each[0].machine in (None, machine)], families)
            for machine in machines
        ]
    )


def _precedence(timed: _TimedRule) -> tuple[bool, int, float]:
    """A rule for one machine beats one for all; then one that names more families.

    Between "red to any" and "any to white", the longer time holds.
    """
    rule, time = timed
    return rule.machine is not None, (rule.before is not None) + (rule.after is not None), time


def _table(timed: list[_TimedRule], families: list[str]) -> Floats:
    """A later rule replaces an earlier. A machine with no rules has no changeovers."""
    labels = Labels(families)
    places: dict[str | None, int | slice] = {None: slice(None)}
    for name in families_in([rule for rule, _ in timed]):
        if family := labels.find(name):
            places[name] = families.index(family)

    table = np.full((len(families), len(families)), np.nan if timed else 0.0)
    within_family = np.zeros(len(families))  # "any" means any other
    for rule, time in timed:
        if rule.before in places and rule.after in places:
            before, after = places[rule.before], places[rule.after]
            table[before, after] = time
            if rule.before is not None and before == after:
                within_family[before] = time
            elif rule.machine and rule.before is None and rule.after is None:
                within_family[:] = 0
    np.fill_diagonal(table, within_family)

    for row, column in np.argwhere(np.isnan(table)):
        last = max((rule for rule, _ in timed), key=lambda rule: rule.row)
        where = f" on {quoted(last.machine)}" if last.machine else ""
        raise last.error(
            f"the table ends here, with no time from {quoted(families[row])} to "
            f'{quoted(families[column])}{where}. Add it, or a row "Default" with a time.'
        )
    return table


def _require_no_duplicates(rules: list[Rule]) -> None:
    first: dict[tuple[str | None, ...], Rule] = {}
    for rule in rules:
        other = first.setdefault((rule.machine, rule.before, rule.after), rule)
        if other is not rule:
            sheet = "" if other.grid is rule.grid else f" of {other.grid.place}"
            raise rule.error(
                f"this changeover is also in row {other.row}{sheet}. Keep one. Tables for "
                "several machines go one below another, each under its machine's name."
            )


def _times(rules: list[Rule], orders: ValueReader) -> list[float]:
    amounts = AmountReader((rule.cell for rule in rules), orders.request, rules[0].grid.delimiter)
    remedy = "Use 0 if the change takes no time."
    times: dict[tuple[Cell, str | None], float] = {}  # cells repeat, and converting one is slow
    for rule in rules:
        if (rule.cell, rule.unit) not in times:
            try:
                times[rule.cell, rule.unit] = time_in(rule.cell, rule.unit, orders, remedy, amounts)
            except Unreadable as error:
                raise rule.error(str(error)) from None
    return [times[rule.cell, rule.unit] for rule in rules]
