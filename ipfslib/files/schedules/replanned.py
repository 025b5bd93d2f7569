"""What a replanned file says beside its plan, and the orders as that plan has run them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ipfslib.files.cells.cell import Cell, text_of
from ipfslib.files.downtime_text import read_downtime
from ipfslib.files.request import Request
from ipfslib.files.schedules.builder import ScheduleBuilder
from ipfslib.files.schedules.values import date_tolerance
from ipfslib.files.tables.table import Grid
from ipfslib.files.time_options import time_option
from ipfslib.problem.begun_times import listed_operations
from ipfslib.problem.dates import on_calendar, when
from ipfslib.problem.downtime import Downtime
from ipfslib.problem.instance import Instance
from ipfslib.problem.ticks import common_step
from ipfslib.problem.validate import Flags, Floats

# Rows of a workbook's Summary sheet, or columns of a CSV file.
REPLANNED_AT, DOWN = "Replanned at", "Down"
AS_PLANNED = "As planned"  # a hidden sheet, which shows what was typed over on the others


class Replanning(NamedTuple):
    at: float | None  # None for a first plan
    downtime: Downtime


def replanning_in(sheets: list[Grid], builder: ScheduleBuilder) -> Replanning:
    instance, request = builder.instance, builder.request

    def stated(label: str) -> list[str]:
        in_a_column = [cell for _, cell in builder.cells_below(label)]
        return list(map(text_of, [*summary_values(sheets, label), *in_a_column]))

    if not stated(REPLANNED_AT):
        return Replanning(None, Downtime({}, {}))
    file = sheets[0].file
    at = time_option(f'{file}, "{REPLANNED_AT}"', stated(REPLANNED_AT)[0], instance, request)
    every_line = instance.replace(lines=builder.most_lines)
    downtime = read_downtime(f"{file}, {DOWN}", "; ".join(stated(DOWN)), every_line, request)
    stops = {
        (instance.job_names[job], machine): entry.value.time
        for (job, machine), entry in builder.times_below("stop").items()
    }
    return Replanning(at, downtime._replace(stops=stops))


def summary_values(sheets: list[Grid], label: str) -> Iterator[Cell]:
    """What stands beside a label on the Summary sheet. The label may have a unit."""
    for grid in sheets:
        for row in grid.rows.values() if grid.sheet == "Summary" else []:
            if len(row) > 1 and row[1] != "" and text_of(row[0]).partition(" (")[0] == label:
                yield row[1]


def from_first_start(orders: Instance, first_start: Floats, request: Request) -> Instance:
    """Orders whose time zero has moved past the start of some jobs, with it moved back."""
    first_start = np.where(first_start < 0, first_start, 0)  # also where none is known
    earliest = float(first_start.min())
    if orders._clock is None or earliest >= 0:
        return orders
    # The reader has made time zero of every release before it.
    release = np.where(orders.release == 0, first_start, orders.release)
    release = without_noise(release - earliest, orders.release, first_start)
    due = orders.due
    if due is not None:
        due = np.where(orders._is_dated, without_noise(due - earliest, due, first_start), 0)
    request.note(
        f"The plan began before the orders' time zero: times count from {when(orders, earliest)}."
    )
    return orders.replace(origin=on_calendar(orders, earliest), release=release, due=due)


def times_between(start: Floats, end: Floats, instance: Instance) -> Floats:
    """How long operations take. Where no end, or only rounding, says otherwise: as `instance`."""
    times = without_noise(end - start, start, end)
    differs = np.abs(times - instance.processing) > rounding_of(end, instance)
    return np.where(differs, times, instance.processing)


def rounding_of(times: Floats, instance: Instance) -> Floats:
    """How far two readings of these times may be apart."""
    return 2 * date_tolerance(instance) + 1e-12 * np.abs(times)


def without_noise(sums: Floats, *terms: Floats) -> Floats:
    """Sums or differences of the terms, so that 1300.3 - 1300.1 is 0.2."""
    values = np.nan_to_num(np.concatenate([each.ravel() for each in terms]))
    step = common_step(values, max(2 * float(np.abs(values).max()), 1))
    return np.rint(sums / float(step)) * step.numerator / step.denominator


def note_own_times(orders: Instance, differs: Flags, request: Request) -> None:
    if differs.any():
        operations = listed_operations(orders, differs)
        request.note(f"As they ran, and not as in the orders: the times of {operations}.")
