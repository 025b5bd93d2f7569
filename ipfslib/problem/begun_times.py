"""How long the operations that have begun take, with today's times and breakdowns."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np

from ipfslib.problem.downtime import Downtime, Place
from ipfslib.problem.instance import Instance
from ipfslib.problem.old_plan import OldPlan
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Flags
from ipfslib.problem.words import listed


def with_begun_times(
    instance: Instance, old: OldPlan, now: float, down: Mapping[Place, float], known: Downtime
) -> tuple[Instance, Downtime]:
    """An operation that has ended keeps its time. One that is interrupted grows by the stop.

    `known` is the old plan's downtime, and its times include its stops. A time in `instance` that
    differs from the old plan's is taken to be without them.
    """
    backs = {**known.until, **down}.items()
    until = {place: back for place, back in backs if back > now and place[0] < instance.lines}
    begun = old.begun_by(now)
    differs = begun & (instance.processing != old.times)
    if not (until or known.until or known.stops or differs.any()):
        return instance, Downtime({}, {})
    moments = [now, *until.values(), *known.until.values(), *old.start[begun]]
    ticks = Ticks.of(instance, [*moments, *old.times[begun], *known.stops.values()])

    def in_ticks(time: Any) -> Any:  # so that 1300.3 - 1300.1 is 0.2
        return np.rint(ticks.from_time(time))

    stops = np.zeros(begun.shape)
    number_of = {name: job for job, name in enumerate(instance.job_names)}
    for (name, machine), stop in known.stops.items():
        if name in number_of and begun[number_of[name], machine]:
            stops[number_of[name], machine] = in_ticks(stop)
    old_work = in_ticks(old.times) - stops
    work = np.where(differs, ticks.processing, old_work)
    elapsed = in_ticks(now) - in_ticks(np.where(begun, old.start, now))
    rounding = ticks.from_time(old.rounding)
    is_running = begun & (old_work + stops - elapsed > rounding)
    _warn_of_late_changes(instance, ~is_running & (work != old_work))

    times = np.where(begun, old.times, instance.processing)
    for job, machine in np.argwhere(is_running).tolist():
        at, place = (job, machine), (int(old.line[job]), machine)
        stop_to_come = in_ticks(max(known.until.get(place, now), now)) - in_ticks(now)
        stops[at] = max(stops[at] - stop_to_come, 0)
        if work[at] + stops[at] - elapsed[at] > rounding:  # or else it was cut, and ends now
            stops[at] += in_ticks(until.get(place, now)) - in_ticks(now)
        if differs[at] or place in until or place in known.until:
            times[at] = ticks.to_time(max(work[at] + stops[at], elapsed[at]))

    lengths = {
        (instance.job_names[job], machine): float(ticks.to_time(stops[job, machine]))
        for job, machine in np.argwhere(stops).tolist()
    }
    went_down = {place: time for place, time in known.since.items() if known.until[place] >= now}
    since = {place: min(went_down.get(place, now), now) for place in until}
    return instance.replace(processing=times), Downtime(until, lengths, since)


def _warn_of_late_changes(instance: Instance, is_changed: Flags) -> None:
    if is_changed.any():
        operations = listed_operations(instance, is_changed)
        warnings.warn(
            f"Work that has ended keeps its time in the schedule: {operations}. "
            "If it really took another, give replan a Schedule with the true starts and times.",
            stacklevel=6,
        )


def listed_operations(instance: Instance, chosen: Flags) -> str:
    """The first few, for a message."""
    jobs, machines = instance.job_names, instance.machine_names
    return listed([f"{jobs[job]} on {machines[at]}" for job, at in np.argwhere(chosen)], 6)
