"""Fronts and schedules as text for a terminal."""

from datetime import datetime
from typing import Any

import numpy as np

from ipfslib.files.downtime_text import down_in_words
from ipfslib.files.export.rows import change_rows, changeover_time, count_late_jobs, job_rows
from ipfslib.files.export.wording import shown, with_unit
from ipfslib.problem.changes import changes_of
from ipfslib.problem.dates import on_calendar
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import counted

MOST_POINTS = 10
MOST_JOBS = 60
_WIDEST_COLUMN = 40
_JOB_COLUMNS = [
    "line",
    "job",
    "family",
    "start",
    "end",
    "due",
    "wait",
    "earliness",
    "tardiness",
    "note",
]


def time_and_date(time: float, instance: Instance, is_end: bool = True) -> str:
    """A time in the instance's unit, and on the calendar if there is one."""
    text, date = with_unit(time, instance), on_calendar(instance, time, is_end)
    return f"{text} ({shown(date)})" if isinstance(date, datetime) else text


def scores(schedule: Schedule) -> str:
    instance = schedule.instance
    text = f"makespan {time_and_date(schedule.makespan, instance)}"
    if instance.due is not None:
        cost, late_jobs = shown(schedule.earliness_tardiness), count_late_jobs(schedule)
        text += f", earliness-tardiness {cost}, {counted(late_jobs, 'job')} late"
    if instance.changeover is not None:
        text += f", {with_unit(changeover_time(schedule), instance)} of changeovers"
    return text


def front_table(front: Floats, chosen: Schedule) -> str:
    chosen_point = (chosen.makespan, chosen.earliness_tardiness)
    others = [
        (makespan, cost)
        for makespan, cost in _evenly_spaced(front).tolist()
        if shown(makespan) != shown(chosen.makespan)
    ]
    points = sorted({chosen_point, *others})
    rows = [
        [
            time_and_date(makespan, chosen.instance),
            cost,
            "<- this plan" if (makespan, cost) == chosen_point else None,
        ]
        for makespan, cost in points
    ]
    count = counted(len(front), "point")
    if len(points) < len(front):
        count += f", of which {len(points)} are shown"
    table = _aligned(["makespan", "earliness-tardiness", ""], rows, text_columns=[""])
    return f"Trade-off ({count}; --deadline picks any):\n{table}"


def _evenly_spaced(front: Floats) -> Floats:
    """A few points at even distances along the front, so that its steep end is not passed over."""
    if len(front) <= MOST_POINTS:
        return front
    spans = np.ptp(front, axis=0)
    scale = 1 / np.where(spans > 0, spans, 1)
    distance = np.abs(front - front[0]) @ scale
    targets = np.linspace(0, distance[-1], MOST_POINTS)
    return front[[np.abs(distance - target).argmin() for target in targets]]


def job_table(schedule: Schedule) -> str:
    jobs = [row._asdict() for row in job_rows(schedule)]
    header = [name for name in _JOB_COLUMNS if any(job[name] is not None for job in jobs)]
    rows = [[job[name] for name in header] for job in jobs[:MOST_JOBS]]
    table = _aligned(header, rows, text_columns=["job", "family", "note"])
    if len(jobs) > MOST_JOBS:
        table += f"\n  ... and {len(jobs) - MOST_JOBS} more; --out plan.xlsx lists them all"
    return table


def changes_in_words(schedule: Schedule) -> str:
    """Of a replanned schedule."""
    down = down_in_words(schedule._downtime, schedule.instance)
    lines = [*(f"Down: {text}" for text in down), changes_of(schedule).in_words()]
    lines = list(map(_printable, lines))
    header, *rows = change_rows(schedule)
    if rows:
        lines.append(_aligned(list(map(str.lower, header)), rows[:MOST_JOBS], ["job", "change"]))
    if len(rows) > MOST_JOBS:
        lines.append(f"  ... and {len(rows) - MOST_JOBS} more; --out plan.xlsx lists them all")
    if changes_of(schedule).moved and schedule._situation and not schedule._situation.move_price:
        lines.append("To move fewer jobs, give --move-price.")
    return "\n".join(lines)


def _aligned(header: list[str], rows: list[list[Any]], text_columns: list[str]) -> str:
    """An indented table, with text to the left of its column and numbers to the right."""
    columns = []
    for name, *values in zip(header, *rows):
        texts = [name, *(_printable(shown(value)) for value in values)]
        width = min(max(map(len, texts)), _WIDEST_COLUMN)
        justify = str.ljust if name in text_columns else str.rjust
        columns.append([justify(text, width) for text in texts])
    return "\n".join(("  " + "  ".join(row)).rstrip() for row in zip(*columns))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
