"""Machines that are down, and the operations that they interrupt."""

from collections.abc import Mapping
from numbers import Integral
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from ipfslib.problem.dates import time_from
from ipfslib.problem.instance import Instance
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Flags, Floats, Ints
from ipfslib.problem.words import counted, listed

Place = tuple[int, int]  # a line and a machine, from 0


class Downtime(NamedTuple):
    """What a plan knows of breakdowns, so that the next one counts each stop once."""

    until: Mapping[Place, float]  # when each machine that is down is back
    stops: Mapping[tuple[str, int], float]  # how much of a job's time on a machine is a stop
    since: Mapping[Place, float] = MappingProxyType({})  # when it went down, if that is known

    def to_dict(self) -> dict[str, Any]:
        return {
            name: [[*key, value] for key, value in entries.items()]
            for name, entries in self._asdict().items()
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Downtime":
        return cls(*({(a, b): time for a, b, time in data[name]} for name in cls._fields))

    def __reduce__(self) -> tuple[Any, ...]:
        return Downtime.from_dict, (self.to_dict(),)


def checked_down(instance: Instance, down: Any) -> dict[Place, float]:
    if down is None:
        return {}
    expected = "down must map (line, machine) to when it is back, as in {(0, 1): 130}"
    if not isinstance(down, Mapping):
        raise TypeError(f"{expected}; got {down!r:.80}")
    until = {}
    for key, back in down.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise TypeError(f"{expected}; got the key {key!r:.80}")
        line, machine = key
        if isinstance(machine, str) and machine in instance.machine_names:
            machine = instance.machine_names.index(machine)
        if not _is_index(line, instance.lines):
            raise ValueError(
                f"down has {key!r}, but there is no line {line!r}: the shop has "
                f"{counted(instance.lines, 'line')}, counted from 0"
            )
        if not _is_index(machine, instance.machines):
            raise ValueError(
                f"down has {key!r}, but there is no machine {machine!r}: a line has "
                f"{listed(instance.machine_names)}, counted from 0"
            )
        until[int(line), int(machine)] = time_from(instance, f"down[{key!r}]", back)
    return until


def _is_index(value: object, count: int) -> bool:
    return isinstance(value, Integral) and not isinstance(value, bool) and 0 <= int(value) < count


def with_stops(
    instance: Instance,
    now: float,
    down: Mapping[Place, float],
    known: Downtime,
    line_of: Ints,
    planned: Floats,
    old_times: Floats,
    begun: Flags,
) -> tuple[Instance, Downtime]:
    """An interrupted operation resumes when its machine is back, so its time grows by the stop.

    `known` is the old plan's downtime, and `old_times` include its stops. A time in `instance`
    that differs from those is taken to be without them.
    """
    until = {place: back for place, back in {**known.until, **down}.items() if back > now}
    until = {place: back for place, back in until.items() if place[0] < instance.lines}
    if not until and not known.until and not known.stops:
        return instance, Downtime({}, {})
    moments = [now, *until.values(), *known.until.values(), *known.since.values()]
    ticks = Ticks.of(instance, [*moments, *known.stops.values(), *planned[begun]])

    def in_ticks(time: Any) -> Any:  # so that 1300.3 - 1300.1 is 0.2
        return np.rint(ticks.from_time(time))

    stops = np.zeros(planned.shape)
    number_of = {name: job for job, name in enumerate(instance.job_names)}
    for (name, machine), stop in known.stops.items():
        if name in number_of and begun[number_of[name], machine]:
            stops[number_of[name], machine] = in_ticks(stop)
    had_stops = stops > 0
    work = ticks.processing - np.where(instance.processing == old_times, stops, 0)
    starts = in_ticks(np.where(begun, planned, 0))
    for (line, machine), was_back in known.until.items():
        # An operation whose time was cut may have ended before its machine went down.
        stop = in_ticks(was_back) - in_ticks(known.since.get((line, machine), now))
        is_cut = (line_of == line) & (planned[:, machine] + old_times[:, machine] > was_back)
        is_cut &= (starts + work + stops)[:, machine] <= in_ticks(was_back)
        stops[is_cut, machine] = np.maximum(stops[is_cut, machine] - stop, 0)
    ends = starts + work + stops
    is_running = begun & (work > 0) & (ends > in_ticks(now))
    for job, machine in np.argwhere(is_running).tolist():
        place = int(line_of[job]), machine
        back, was_back = (max(times.get(place, now), now) for times in (until, known.until))
        stops[job, machine] = max(stops[job, machine] + in_ticks(back) - in_ticks(was_back), 0)

    times = np.where(had_stops | (stops > 0), ticks.to_time(work + stops), instance.processing)
    lengths = {
        (instance.job_names[job], machine): float(ticks.to_time(stops[job, machine]))
        for job, machine in np.argwhere(stops).tolist()
    }
    still_down = {place for place, back in known.until.items() if back >= now}
    since = {place: known.since.get(place, now) if place in still_down else now for place in until}
    return instance.replace(processing=times), Downtime(until, lengths, since)
