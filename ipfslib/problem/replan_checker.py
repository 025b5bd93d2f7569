"""The part of `check` that holds a new plan against the old one, and against downtime."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ipfslib.problem.clock import SECONDS
from ipfslib.problem.dates import Moment, how_long, time_from, when
from ipfslib.problem.downtime import Place, checked_down
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.words import listed

Down = Mapping[tuple[int, Any], Moment]
_ROUNDING_OF_DATES = 0.004  # seconds; a spreadsheet keeps each only to the millisecond


class Operation(NamedTuple):
    start: float
    end: float
    line: int
    machine: int
    job: str
    family: object
    changeover: float
    takes_time: bool


def replanning_faults(
    schedule: Schedule, previous: Schedule | None, now: Moment | None, down: Down | None
) -> list[str]:
    if now is None:
        if previous is not None:
            raise ValueError("previous needs now, the time until which that plan was carried out")
        if down:
            raise ValueError("down needs now, the time from which those machines are down")
        return []
    if previous is None and down is None:
        raise ValueError("now needs previous, the old plan, or down, the machines that are down")
    if previous is not None and not isinstance(previous, Schedule):
        raise TypeError(f"previous must be a Schedule; got {type(previous).__name__}")
    if previous is not None and previous.instance.machines != schedule.instance.machines:
        raise ValueError(
            f"previous is a plan for the machines {listed(previous.instance.machine_names)}, "
            f"and not for {listed(schedule.instance.machine_names)}"
        )
    return list(_Comparison(schedule, previous, now).faults(down or {}))


class _Comparison:
    """All times are those of the new plan, whose time zero may be another than the old one's."""

    def __init__(self, schedule: Schedule, previous: Schedule | None, now: Moment) -> None:
        self.instance = instance = schedule.instance
        self.schedule, self.previous = schedule, previous
        self.now = time_from(instance, "now", now)
        self.new = _operations(schedule, instance)
        self.old = {} if previous is None else _operations(previous, instance)
        self.new_queues, self.old_queues = _queues(self.new), _queues(self.old)
        self.slack = 1e-13 * max(abs(self.now), *(abs(new.end) for new in self.new.values()))
        self.was_down: dict[Place, float] = {}
        if previous is None:
            return
        for place, back in previous._downtime.until.items():
            self.was_down[place] = _recounted(back, previous.instance, instance)
        if instance._clock is not None:
            rounding = _ROUNDING_OF_DATES / SECONDS[str(instance.unit)]
            is_exact = instance._ticks.step > rounding
            if not is_exact or _has_other_dates(previous.instance, instance):
                self.slack += rounding

    def faults(self, down: Down) -> Iterator[str]:
        if self.previous is not None:
            yield from self._changes_to_the_past()
            yield from self._lost_places()
        for place, back in (self.was_down | checked_down(self.instance, down)).items():
            if back > self.now:
                yield from self._work_while_down(place, back)

    def _is_past(self, time: float) -> bool:
        return time < self.now - self.slack

    def _has_begun(self, old: Operation) -> bool:
        return old.takes_time and self._is_past(old.start)

    def _where(self, line: int, machine: int) -> str:
        return f"line {line + 1}, machine {self.instance.machine_names[machine]}"

    def _changes_to_the_past(self) -> Iterator[str]:
        instance, machines = self.instance, self.instance.machine_names
        for job, first in self._first_begun_operations().items():
            began = f"{job} began on line {first.line + 1} at {when(instance, first.start)}"
            if (new := self.new.get((job, first.machine))) is None:
                yield f"{began}, but is not in the new plan."
            elif new.line != first.line:
                yield f"{began}, but has moved to line {new.line + 1}."
        for operation, new in self.new.items():
            old = self.old.get(operation)
            if old is not None and self._has_begun(old):
                if abs(new.start - old.start) > self.slack:
                    yield (
                        f"{new.job} began on {machines[new.machine]} at "
                        f"{when(instance, old.start)}, but the new plan starts it there at "
                        f"{when(instance, new.start)}."
                    )
            elif new.takes_time and self._is_past(new.start):
                yield (
                    f"{new.job} starts on {machines[new.machine]} at {when(instance, new.start)}, "
                    f"which is in the past: it had not begun there by {when(instance, self.now)}."
                )

    def _first_begun_operations(self) -> dict[str, Operation]:
        first: dict[str, Operation] = {}
        for old in filter(self._has_begun, self.old.values()):
            first.setdefault(old.job, old)
        return first

    def _lost_places(self) -> Iterator[str]:
        begun = self._first_begun_operations()
        for place, queue in self.new_queues.items():
            latest_turn, newcomer = -math.inf, ""  # of those ahead, the last in the old plan
            for new in queue:
                old = self.old.get((new.job, new.machine))
                turn = old.start if old and old.line == new.line else math.inf
                if turn < math.inf and old and not old.takes_time:
                    continue  # it passed this machine, and so had no place there
                if new.job in begun and turn < latest_turn:
                    yield (
                        f"{new.job} has begun, but loses its place to {newcomer} on "
                        f"{self._where(*place)}."
                    )
                if turn > latest_turn:
                    latest_turn, newcomer = turn, new.job

    def _work_while_down(self, place: Place, back: float) -> Iterator[str]:
        instance = self.instance
        stopped = (
            f"{self._where(*place)}, which is down from {when(instance, self.now)} to "
            f"{when(instance, back)}"
        )
        free_at = self.now
        for new in self.new_queues.get(place, []):
            if self._is_past(new.start):
                if new.end > self.now + self.slack and not self._includes_stop(new, back):
                    yield (
                        f"{new.job} is interrupted on {stopped}, but its time does not include "
                        f"the stop: it ends at {when(instance, new.end, is_end=True)}."
                    )
            elif new.start < back - self.slack:
                yield f"{new.job} starts at {when(instance, new.start)} on {stopped}."
            else:
                done = self.now - free_at if self._was_being_prepared(new) else 0
                left = new.changeover - max(done, 0)
                if new.start - left < back - self.slack:
                    yield (
                        f"{new.job} starts at {when(instance, new.start)} on {stopped}; "
                        f"{how_long(instance, left)} of its changeover are still to do by then."
                    )
                return
            free_at = new.end

    def _includes_stop(self, new: Operation, back: float) -> bool:
        """Whether the work that was left is done after the machine is back."""
        if new.end <= back + self.slack:
            return False
        old = self.old.get((new.job, new.machine))
        stated_stop = self.schedule._downtime.stops.get((new.job, new.machine), 0)
        if old is None or stated_stop >= back - self.now - self.slack:  # the work may have changed
            return True
        was_to_resume = max(self.now, self.was_down.get((new.line, new.machine), 0))
        return new.end >= back + (old.end - was_to_resume) - self.slack

    def _was_being_prepared(self, new: Operation) -> bool:
        """An idle machine is changed over to the family that the old plan had next."""
        if self.previous is None:
            return True
        for old in self.old_queues.get((new.line, new.machine), []):
            if not self._is_past(old.start):
                today = self.new.get((old.job, old.machine))
                if new.family in (old.family, (today or old).family):
                    return True
                if today is not None and today.takes_time:  # else the next may be meant
                    break
        return False


def _operations(schedule: Schedule, timed_as: Instance) -> dict[tuple[str, int], Operation]:
    """By job and machine."""
    instance = schedule.instance
    start, end, line = schedule.start.tolist(), schedule.end.tolist(), schedule.line.tolist()
    changeovers, family = schedule.changeovers.tolist(), instance.family or instance.job_names
    return {
        (name, k): Operation(
            _recounted(start[job][k], instance, timed_as),
            _recounted(end[job][k], instance, timed_as),
            line[job],
            k,
            name,
            family[job],
            changeovers[job][k],
            bool(instance.processing[job, k]),
        )
        for job, name in enumerate(instance.job_names)
        for k in range(instance.machines)
    }


def _queues(operations: dict[tuple[str, int], Operation]) -> dict[Place, list[Operation]]:
    """What each machine works on, in turn."""
    queues = defaultdict(list)
    for operation in sorted(operations.values(), key=lambda operation: operation.start):
        if operation.takes_time:
            queues[operation.line, operation.machine].append(operation)
    return queues


def _has_other_dates(one: Instance, other: Instance) -> bool:
    if one._clock is None or other._clock is None:
        return False
    return (one.origin, one.unit, one.calendar) != (other.origin, other.unit, other.calendar)


def _recounted(time: float, source: Instance, target: Instance) -> float:
    if source._clock and target._clock and _has_other_dates(source, target):
        return target._clock.time_of(source._clock.moment(time))
    return time
