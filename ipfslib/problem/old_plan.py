"""Yesterday's plan, matched by name to the jobs of today's order book."""

from typing import NamedTuple

import numpy as np

from ipfslib.problem.dates import on_calendar, when
from ipfslib.problem.handover import NO_LINE
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Flags, Floats, Ints
from ipfslib.problem.words import counted, listed


class OldPlan(NamedTuple):
    """A row for each of today's jobs. One that is new, or whose line is gone, has no place."""

    line: Ints  # or NO_LINE
    start: Floats  # or infinity
    times: Floats  # or 0
    rounding: float  # a smaller difference is none: 0.1 + 0.7 is not before 0.8

    @property
    def is_new(self) -> Flags:
        return self.line == NO_LINE

    def begun_by(self, time: float) -> Flags:
        """Each operation up to a job's last one that takes time and starts before then."""
        is_work = (self.start < time - self.rounding) & (self.times > 0)
        return np.logical_or.accumulate(is_work[:, ::-1], axis=1)[:, ::-1]


def old_plan_for(instance: Instance, schedule: Schedule, now: float) -> OldPlan:
    old = schedule.instance
    _require_the_same_shop(instance, old, now)
    number_of = {name: job for job, name in enumerate(instance.job_names)}
    line = np.full(instance.jobs, NO_LINE)
    start, times = np.full(instance.processing.shape, np.inf), np.zeros(instance.processing.shape)
    rounding = 1e-13 * float(schedule.end.max())
    began_at = np.where(old.processing > 0, schedule.start, np.inf).min(axis=1).tolist()
    for was, (name, its_line) in enumerate(zip(old.job_names, schedule.line.tolist())):
        if name in number_of and its_line < instance.lines:
            job = number_of[name]
            line[job], start[job], times[job] = its_line, schedule.start[was], old.processing[was]
        elif began_at[was] < now - rounding:
            began = f"{name} began on line {its_line + 1} at {when(old, began_at[was])}"
            if name in number_of:
                raise ValueError(
                    f"{began}, but the shop now has {counted(instance.lines, 'line')}."
                )
            raise ValueError(
                f"{began}, so it cannot be cancelled. Keep it in the orders, also if it is done. "
                "To drop the rest of its work, give those operations a time of 0."
            )
    return OldPlan(line, start, times, rounding)


def _require_the_same_shop(instance: Instance, old: Instance, now: float) -> None:
    names, old_names = instance.machine_names, old.machine_names
    is_reordered = names != old_names and set(names) == set(old_names)
    if instance.machines != old.machines or is_reordered:
        raise ValueError(
            f"The plan is for the machines {listed(old_names)}, but the orders have "
            f"{listed(names)}. They must be the same, in the same order."
        )
    if instance.unit and old.unit and instance.unit != old.unit:
        raise ValueError(
            f"The plan counts time in {old.unit}, but the orders in {instance.unit}. Use one unit."
        )
    if instance._clock and old._clock:
        for time in (0, now):
            if on_calendar(instance, time, is_end=time > 0) != on_calendar(old, time, time > 0):
                raise ValueError(
                    f"Time {time:g} is {when(old, time)} in the plan, but {when(instance, time)} "
                    "in the orders. Give the orders the plan's origin, and its shifts until now."
                )
