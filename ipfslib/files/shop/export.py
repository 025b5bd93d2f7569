"""The shop of an instance as sheets, which read back beside its orders."""

from typing import Any

from ipfslib.files.export.wording import header_with_unit
from ipfslib.problem.calendar import Calendar
from ipfslib.problem.instance import Instance

Rows = list[list[Any]]


def shop_sheets(instance: Instance) -> dict[str, Rows]:
    """Changeovers, Shifts and Shop, each a header and rows of its width; none for a plain shop.

    The orders need a column "Family" if, and only if, the instance has `family`.
    """
    sheets = {}
    if instance.changeover is not None or instance.family is not None:
        sheets["Changeovers"] = _changeover_rows(instance)
    if instance.calendar is not None:
        sheets["Shifts"] = _shift_rows(instance.calendar)
    if sheets:
        sheets["Shop"] = _setting_rows(instance)
    return sheets


def _changeover_rows(instance: Instance) -> Rows:
    changeover, families = instance.changeover, instance._families
    if changeover is None or changeover.ndim == 0:  # without the sheet, families would not be read
        return [[header_with_unit("Any change of family", instance)], [float(changeover or 0)]]
    header = [header_with_unit("From \\ To", instance), *families]
    if changeover.ndim == 2:
        return [header, *([family, *times] for family, times in zip(families, changeover.tolist()))]
    return [
        ["Machine", *header],
        *(
            [machine, family, *times]
            for machine, table in zip(instance.machine_names, changeover.tolist())
            for family, times in zip(families, table)
        ),
    ]


def _shift_rows(calendar: Calendar) -> Rows:
    rows: Rows = [["Days", "From", "To"]]
    for part in calendar.shifts.split("; "):
        days, all_hours = part.split(" ", 1)
        rows += [[days, *hours.split("-")] for hours in all_hours.split(", ")]
    return rows + [["Closed", day.isoformat(), None] for day in calendar.closed]


def _setting_rows(instance: Instance) -> Rows:
    wait_limit = "none" if instance.max_wait is None else instance.max_wait
    rows: Rows = [
        ["Setting", "Value"],
        ["Lines", instance.lines],
        [header_with_unit("Wait limit", instance), wait_limit],
    ]
    if instance._clock is not None:
        rows.append(["Start", instance.origin])
    return rows
