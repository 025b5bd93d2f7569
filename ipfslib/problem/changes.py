"""How a new plan differs from the one that it replaces."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import listed

if TYPE_CHECKING:
    import pandas as pd


class Changes(NamedTuple):
    """Names of jobs."""

    new: tuple[str, ...]
    cancelled: tuple[str, ...]
    moved: tuple[str, ...]  # to another line
    became_late: tuple[str, ...]  # and were not so before; a new job may be among them

    def in_words(self) -> str:
        sentences = [
            f"{heading}: {listed(names)}." if names else otherwise
            for heading, names, otherwise in (
                ("New", self.new, ""),
                ("Cancelled", self.cancelled, ""),
                ("Moved to another line", self.moved, "No job moved to another line."),
                ("Became late", self.became_late, "No job became late."),
            )
        ]
        return " ".join(filter(None, sentences))


def changes_of(schedule: Schedule) -> Changes:
    before = _plan_before(schedule)
    old_line, line = _line_by_name(before), _line_by_name(schedule)
    was_late = set(_late_jobs(before))
    return Changes(
        new=tuple(job for job in line if job not in old_line),
        cancelled=tuple(job for job in old_line if job not in line),
        moved=tuple(job for job in line if old_line.get(job, line[job]) != line[job]),
        became_late=tuple(job for job in _late_jobs(schedule) if job not in was_late),
    )


def change_table(schedule: Schedule) -> "pd.DataFrame":
    """A row for each job that is new, cancelled, moved or late for the first time."""
    import pandas as pd

    changes = changes_of(schedule)
    table = pd.DataFrame(index=pd.Index(list(dict.fromkeys(sum(changes, ()))), str, name="job"))
    for kind, jobs in changes._asdict().items():
        table[kind] = table.index.isin(jobs)
    old, new = _plan_before(schedule).to_frame(), schedule.to_frame()
    for column in ("line", "start", "end"):
        table[f"old_{column}"] = old[column].reindex(table.index)
        table[column] = new[column].reindex(table.index)
    return table.astype({"old_line": "Int64", "line": "Int64"})


def _plan_before(schedule: Schedule) -> Schedule:
    if schedule._situation is None:
        raise ValueError("only a plan from replan has changes: this one replaces no other")
    return schedule._situation.before


def _line_by_name(schedule: Schedule) -> dict[str, int]:
    return dict(zip(schedule.instance.job_names, schedule.line.tolist()))


def _late_jobs(schedule: Schedule) -> list[str]:
    instance = schedule.instance
    # Under a step that only approximates the times, a few ticks are rounding.
    lateness = schedule._end_ticks[:, -1] - instance._ticks.due
    is_late = instance._is_dated & (lateness > 1e-13 * instance._ticks.horizon)
    return [instance.job_names[job] for job in np.flatnonzero(is_late)]
