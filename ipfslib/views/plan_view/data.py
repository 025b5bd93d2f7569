"""Results and schedules as the plain values that the view draws."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ipfslib.algorithms.result import Result
from ipfslib.files.export.wording import breach
from ipfslib.problem.changes import changes_of
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation
from ipfslib.problem.validate import Floats
from ipfslib.views import palette
from ipfslib.views.plan_view.shop_data import json_numbers, shop_data

# Over all the plans of a view. These keep it to a few megabytes, made in a few seconds.
MOST_JOBS = 150_000
MOST_OPERATIONS = 3_000_000
_GONE = "#dddddd"  # the colour of a family that only the old plan has


class Choice(NamedTuple):
    run: int
    point: int


class Series(NamedTuple):
    """The plans of one run that the view offers, by rising makespan."""

    label: str
    schedules: list[Schedule]
    result: Result | None = None
    points: Sequence[int] = ()  # each schedule's place in the result's front
    knee: int = 0  # the schedule that `Result.best` recommends


def series_of(results: Mapping[str, Result]) -> list[Series]:
    """Whole fronts, or for a very large shop as many points as there is room for, evenly spread."""
    series = []
    for label, result in results.items():
        instance, size = result.instance, len(result.front)
        room = min(MOST_JOBS // instance.jobs, MOST_OPERATIONS // instance.processing.size)
        count = min(size, max(2, room // len(results)))
        spread = np.linspace(0, size - 1, count).round().astype(int).tolist()
        best = result.best()
        knee = int(np.abs(result.front - [best.makespan, best.earliness_tardiness]).sum(1).argmin())
        # With a price on moving jobs, a front need not be in the order of its true makespans.
        points = sorted({*spread, knee}, key=lambda at: tuple(result.front[at]))
        schedules = [result.schedules[at] for at in points]
        series.append(Series(label, schedules, result, points, points.index(knee)))
    return series


def view_data(series: Sequence[Series], chosen: Choice) -> dict[str, Any]:
    """The runs must be of the same jobs, and replace the same plan if any.

    Their lines and wait limits may differ.
    """
    schedule = series[chosen.run].schedules[chosen.point]
    latest = max(each.schedules[-1].makespan for each in series)
    if situation := schedule._situation:
        latest = max(latest, situation.before.makespan, situation.now)
    looks = palette.looks(each.label for each in series)
    shop = shop_data(schedule, latest)
    return {
        "shop": shop | {"situation": situation and _situation_data(situation)},
        "before": situation and _old_plan_data(situation, shop, latest),
        "runs": [_run_data(each, look) for each, look in zip(series, looks)],
        "chosen": chosen._asdict(),
    }


def _situation_data(situation: Situation) -> dict[str, Any]:
    return {
        "now": situation.now,
        "freeze": situation.freeze,
        "kept": situation.kept.astype(int).tolist(),
        "oldMakespan": situation.before.makespan,
    }


def _old_plan_data(situation: Situation, new_shop: dict[str, Any], latest: float) -> dict[str, Any]:
    """It has a shop of its own, since jobs have come and gone. A family keeps its colour."""
    shop = shop_data(situation.before, latest) | {"situation": _situation_data(situation)}
    if shop["families"] and new_shop["families"]:
        colour_of = dict(zip(new_shop["families"], new_shop["familyColours"]))
        shop["familyColours"] = [colour_of.get(family, _GONE) for family in shop["families"]]
    run = _run_data(Series("Before", [situation.before]), *palette.looks(["Before"]))
    return {"shop": shop, "run": run}


def progress_data(fronts: Mapping[str, tuple[Floats, float]]) -> list[dict[str, Any]]:
    """Runs that have no plans to show yet: only a front each, with its wait excess."""
    return [
        _look_data(label, look, excess)
        | {"plans": [{"makespan": makespan, "cost": cost} for makespan, cost in front.tolist()]}
        for (label, (front, excess)), look in zip(fronts.items(), palette.looks(fronts))
    ]


def plan_data(schedule: Schedule) -> dict[str, Any]:
    """The orders, and only those starts that do not follow from them. script/plan.js unpacks it."""
    sequences, changes = schedule.sequences, None
    if situation := schedule._situation:
        # The editor counts on kept jobs being first, also where one passes some machines.
        sequences = [sorted(jobs, key=lambda job: not situation.kept[job]) for jobs in sequences]
        changed = changes_of(schedule)
        changes = {"jobs": changed._asdict(), "words": changed.in_words()}
    earliest = _earliest_starts(schedule, sequences)
    listed = np.flatnonzero(~np.isclose(schedule.start, earliest, rtol=1e-15, atol=0))
    return {
        "makespan": schedule.makespan,
        "cost": schedule.earliness_tardiness,
        "excess": schedule.wait_excess,
        "breach": breach(schedule),
        "sequences": sequences[: schedule.line.max() + 1],
        "listed": listed.tolist(),
        "listedStarts": json_numbers(schedule.start.ravel()[listed]),
        "changes": changes,
    }


def _earliest_starts(schedule: Schedule, sequences: list[list[int]]) -> Floats:
    """When each operation could start, with all the others where they are."""
    instance, ticks = schedule.instance, schedule.instance._ticks
    earliest = np.column_stack([instance.release, schedule.end[:, :-1]])
    for jobs in filter(None, sequences):
        takes_time = instance.processing[jobs] > 0
        # On each machine: the last job before this one that takes time there, counted from 1.
        turns = np.where(takes_time, np.arange(1, len(jobs) + 1)[:, None], 0)
        none = np.zeros((1, instance.machines), int)
        previous = np.vstack([none, np.maximum.accumulate(turns)[:-1]])
        free_at = np.take_along_axis(np.vstack([none, schedule.end[jobs]]), previous, axis=0)
        if ticks.changeovers is not None:
            for machine, takes_it in enumerate(takes_time.T):
                changeovers = ticks.changeovers.in_turn(np.array(jobs)[takes_it], machine)
                free_at[takes_it, machine] += ticks.to_time(changeovers)
        earliest[jobs] = np.where(takes_time, np.maximum(earliest[jobs], free_at), earliest[jobs])
    return earliest


def _run_data(series: Series, look: palette.Look) -> dict[str, Any]:
    instance, result = series.schedules[0].instance, series.result
    situation = series.schedules[0]._situation
    return _look_data(series.label, look, result.wait_excess if result else 0) | {
        "lines": situation.lines if situation else instance.lines,  # that a job can be moved to
        "maxWait": instance.max_wait,
        "tick": [float(part) for part in instance._ticks.step.as_integer_ratio()],
        "note": _note(result, len(series.schedules)) if result else "",
        "plans": [plan_data(schedule) for schedule in series.schedules],
    }


def _look_data(label: str, look: palette.Look, wait_excess: float) -> dict[str, Any]:
    return {"label": label, "colour": look.colour, "marker": look.marker, "hollow": wait_excess > 0}


def _note(result: Result, shown: int) -> str:
    if result.wait_excess:
        return result.reason
    sentences = []
    if result.interrupted:
        sentences.append("The run was cancelled: this is the best that it had found.")
    if result.wait == "report" and result.instance.max_wait is not None:
        sentences.append("The wait limit is only reported.")
    if shown < len(result.front):
        sentences.append(f"The front has {len(result.front)} points; {shown} are shown.")
    is_a_staircase = np.all(np.diff(result.front, axis=0) * [1, -1] > 0)
    if result._situation and result._situation.move_price and not is_a_staircase:
        sentences.append("A point that another beats is here because it moves fewer jobs.")
    if len(result.front) == 1:
        sentences.append("No other plan that was found is better in either objective.")
    default = "Points to the left end sooner; points to the right are more punctual."
    return " ".join(sentences) or default
