"""A front with idle time: a few plans, each the best for a whole stretch of deadlines."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from ipfslib.algorithms.idle_time.envelope import (
    OWNER,
    SLOPE,
    START,
    cost_at,
    lower_envelope,
    renumber_owners,
    segment_at,
)
from ipfslib.algorithms.idle_time.timing import Timing
from ipfslib.algorithms.on_demand import OnDemand
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import checked_sequences
from ipfslib.problem.situation import Situation, stored_schedule
from ipfslib.problem.validate import Floats

MOST_POINTS = 300


def corner_deadlines(curve: Floats) -> Floats:
    """The whole ticks at which a segment begins. Every convex corner is among them."""
    return np.unique(np.ceil(curve[:, START]))


def listed_points(curve: Floats, most: int = MOST_POINTS) -> Floats:
    """Deadlines and costs of the points to list: every tick if they are few, or else a sample."""
    first, last = curve[0, START], curve[-1, START]
    if last - first < most:
        deadlines = np.arange(first, last + 1)
    else:
        # The short end is the steepest and matters most, so it is listed tick by tick.
        corners = corner_deadlines(curve)
        some = np.linspace(0, len(corners) - 1, most // 3).round().astype(int)
        chosen = np.union1d(first + np.arange(most // 4), corners[some])
        deadlines = np.union1d(chosen, np.linspace(first, last, most - len(chosen)).round())
    return attained(curve, deadlines)


def attained(curve: Floats, deadlines: Floats) -> Floats:
    """The distinct points of the front that these deadlines lead to."""
    segments = curve[segment_at(curve, deadlines)]
    # On a flat segment, the schedule ends where the segment begins.
    is_flat = segments[:, SLOPE] == 0
    deadlines = np.unique(np.where(is_flat, np.ceil(segments[:, START]), deadlines))
    costs = cost_at(curve, deadlines)
    falls = costs < np.minimum.accumulate(np.concatenate([[np.inf], costs[:-1]]))
    return np.column_stack([deadlines, costs])[falls]


class TradeOff:
    """The lower envelope of some plans' curves. Methods speak the instance's own units.

    A plan is held as a schedule, of which only the lines and orders matter. `queued` is as
    in `Timing`. Deadlines and costs include any price of moved jobs.
    """

    _last_timed: tuple[int, Timing] | None = None  # a plan's number, and its timing

    def __init__(
        self,
        instance: Instance,
        wait: str,
        plans: Sequence[Schedule],
        curve: Floats,
        queued: bool = False,
    ) -> None:
        self.instance, self.wait, self.plans, self.curve = instance, wait, plans, curve
        self.queued = queued

    @classmethod
    def of(cls, plans: Sequence[Schedule], wait: str, queued: bool = False) -> "TradeOff":
        curve = np.empty((0, 4))
        for owner, plan in enumerate(plans):
            curve = lower_envelope(curve, Timing(plan, wait, queued).curve(owner, plan._prices))
        owners = [plans[owner] for owner in renumber_owners(curve)]
        return cls(plans[0].instance, wait, owners, curve, queued)

    def corners(self) -> Floats:
        return self.instance._ticks.to_points(attained(self.curve, corner_deadlines(self.curve)))

    def cost(self, deadline: float) -> float:
        return float(self.instance._ticks.to_cost(cost_at(self.curve, self._in_ticks(deadline))))

    def schedule(self, deadline: float) -> Schedule:
        latest = self._in_ticks(deadline)
        owner = int(self.curve[segment_at(self.curve, latest), OWNER])
        return self._timing_of(owner).schedule(latest - self.plans[owner]._prices[0])

    def _timing_of(self, owner: int) -> Timing:
        """Neighbours on the front often share a plan, and timing it is most of the work."""
        timed = self._last_timed  # read once, as another thread may replace it
        if timed is None or timed[0] != owner:
            timed = self._last_timed = owner, Timing(self.plans[owner], self.wait, self.queued)
        return timed[1]

    def _in_ticks(self, deadline: float) -> float:
        return max(float(self.instance._ticks.from_time(deadline)), self.curve[0, START])

    def schedules_of(self, front: Floats) -> Sequence[Schedule]:
        return OnDemand(len(front), partial(self._schedule_of, front))

    def _schedule_of(self, front: Floats, index: int) -> Schedule:
        return self.schedule(front[index, 0])

    def to_dict(self) -> dict[str, Any]:
        """Only the plans are stored; the curve follows from them.

        Under "plans", jobs queue for machines that they do not need, as they did when that
        layout was released. Plans in which they pass have another key.
        """
        if self.queued:
            return {"plans": [_by_starts(plan) for plan in self.plans]}
        key = "passing_plans" if self.instance._ticks.has_zero_times else "plans"
        return {key: [_stored(plan) for plan in self.plans]}

    @classmethod
    def from_dict(
        cls,
        instance: Instance,
        wait: str,
        data: Mapping[str, Any],
        situation: Situation | None = None,
    ) -> "TradeOff":
        key = "passing_plans" if "passing_plans" in data else "plans"
        queued = key == "plans" and instance._ticks.has_zero_times
        from_sequences = _in_queues if queued else Schedule.from_sequences
        plans = [
            from_sequences(instance, plan["sequences"])
            if "sequences" in plan
            else stored_schedule(instance, situation, plan)
            for plan in data[key]
        ]
        return cls.of(plans, wait, queued)


def _stored(plan: Schedule) -> dict[str, Any]:
    sequences = plan.sequences
    start = np.where(plan.instance._ticks.processing > 0, plan.start, np.nan)
    latest_so_far = start.copy()
    for jobs in sequences:
        latest_so_far[jobs] = np.fmax.accumulate(start[jobs])
    has_overtaking = (start < latest_so_far).any()
    return _by_starts(plan) if has_overtaking or plan._situation else {"sequences": sequences}


def _by_starts(plan: Schedule) -> dict[str, Any]:
    return {"line": plan.line.tolist(), "start": plan.start.tolist()}


def _in_queues(instance: Instance, sequences: list[list[int]]) -> Schedule:
    """A plan with these orders on every machine, needed or not. Its starts only count turns."""
    line, turn = np.zeros(instance.jobs), np.zeros(instance.processing.shape)
    for index, jobs in enumerate(checked_sequences(instance, sequences)):
        line[jobs], turn[jobs] = index, np.arange(len(jobs))[:, None]
    return Schedule(instance, line, turn)
