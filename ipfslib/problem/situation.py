"""A plan that is under way: what must stay as it is, and what is left to plan."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ipfslib.problem import validate
from ipfslib.problem.begun_times import with_begun_times
from ipfslib.problem.checker import check
from ipfslib.problem.dates import time_from, when
from ipfslib.problem.downtime import Downtime, checked_down
from ipfslib.problem.handover import NO_LINE, Handover, turns_by
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.old_plan import old_plan_for
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Flags, Floats, Ints


def situation_of(
    schedule: Schedule,
    now: Any,
    instance: Instance | None = None,
    down: Any = None,
    freeze: float = 0,
    move_price: float = 0,
) -> "Situation":
    """The arguments are those of `replan`."""
    if not isinstance(schedule, Schedule):
        raise TypeError(
            f"schedule must be a Schedule, such as result.best(); got {type(schedule).__name__}"
        )
    instance = schedule.instance if instance is None else instance
    require_instance(instance)
    now, freeze = time_from(instance, "now", now), validate.number("freeze", freeze)
    if move_price != math.inf:
        move_price = validate.number("move_price", move_price)
    old = old_plan_for(instance, schedule, now)
    until, known = checked_down(instance, down), schedule._downtime
    instance, downtime = with_begun_times(instance, old, now, until, known)
    before = with_downtime(schedule, known)  # which lets go of the plans before that one
    return Situation(before, instance, now, downtime, freeze, move_price)


def with_downtime(schedule: Schedule, downtime: Downtime) -> Schedule:
    copy = Schedule(schedule.instance, schedule.line, schedule.start)
    vars(copy)["_downtime"] = downtime
    return copy


class Situation:
    """The old plan, today's order book and the machines that are down.

    Operations that have begun, or are frozen, are fixed. Their jobs are kept: they stay on their
    line, ahead of all others. So do the jobs that the old plan has before those.
    """

    def __init__(
        self,
        before: Schedule,
        instance: Instance,
        now: float,
        downtime: Downtime,
        freeze: float,
        move_price: float,
    ) -> None:
        self.before, self.now, self.downtime, self.freeze = before, now, downtime, freeze
        self._old = old = old_plan_for(instance, before, now)
        self.old_line = old.line
        self._begun, self._frozen = old.begun_by(now), old.begun_by(now + freeze)
        highest_line = max([int(old.line.max()), *(line for line, _ in downtime.until)])
        self.lines = min(instance.lines, highest_line + 1 + instance.jobs)  # more are of no use

        moments = [now, now + freeze, *downtime.until.values(), *old.start[self._frozen]]
        self.move_price = min(move_price, _most_that_a_move_gains(instance, max(moments)))
        # The price is a time and a cost, and both must be whole numbers of ticks.
        prices = self.move_price, self.move_price / instance._ticks.weight_step
        self.instance = instance._counting(moments, prices)
        self.prices: list[float] = np.rint(self.instance._ticks.from_time(prices)).tolist()

        self._planned = self.instance._ticks.from_time(np.where(old.is_new[:, None], 0, old.start))
        self._turns = turns_by(~self._begun, ~self._frozen, old.start, self._urgency())
        self.handover = self._after_the_freeze(self._handover_at_now())
        self.kept = self._kept_jobs()
        self._require_a_possible_past()

    def _in_ticks(self, time: float) -> int:
        return math.ceil(self.instance._ticks.from_time(time))

    def _urgency(self) -> Floats:
        instance = self.instance
        return (instance.release if instance.due is None else instance.due)[:, None]

    def _handover_at_now(self) -> Handover:
        ticks = self.instance._ticks
        handover = Handover.of_empty_shop(self.instance, self.lines)
        if ticks.changeovers is not None:
            shape = self.lines, len(self.instance._families), self.instance.machines
            handover = replace(handover, first_changeover=np.zeros(shape, np.int64))
        handover = handover.after(self.old_line, self._planned, self._begun)
        if ticks.changeovers is not None:
            self._count_changeovers_under_way(handover)
        free_at = np.maximum(handover.free_at, self._in_ticks(self.now))
        for place, back in self.downtime.until.items():
            free_at[place] = max(free_at[place], self._in_ticks(back))
        return replace(handover, free_at=free_at)

    def _count_changeovers_under_way(self, handover: Handover) -> None:
        """One that had to begin before now goes on. If its machine is down, it begins again."""
        old, ticks, now = self.before, self.instance._ticks, self._in_ticks(self.now)
        labels = old.instance.family or old.instance.job_names
        row_of = {label: row for row, label in enumerate(self.instance._families)}
        is_to_come = (old.start >= self.now - self._old.rounding) & (old.instance.processing > 0)
        to_come = np.where(is_to_come, old.start, np.inf)
        for line, machine in np.argwhere(handover.free_at < now).tolist():
            starts = np.where(old.line == line, to_come[:, machine], np.inf)
            family = row_of.get(labels[starts.argmin()]) if starts.min() < np.inf else None
            if family is not None and (line, machine) not in self.downtime.until:
                needed = handover.first_changeover[line, family]
                room = ticks.from_time(starts.min()) // 1 - now
                idle = now - handover.free_at[line, machine]
                needed[machine] = min(needed[machine], max(room, needed[machine] - idle, 0))

    def _after_the_freeze(self, at_now: Handover) -> Handover:
        """Frozen operations are fixed as planned, or as soon after that as they can be run."""
        thaw = self.now + self.freeze
        # Passing a machine takes no time, so what was planned for the past can stay there.
        passes = (self.instance.processing == 0) & (self._old.start < thaw - self._old.rounding)
        not_before = np.maximum(self._planned, np.where(passes, 0, self._in_ticks(self.now)))
        start = at_now.starts(self.old_line, self._turns, not_before)
        stays = self._frozen | (passes & (start < self._in_ticks(thaw)))
        handover = at_now.after(self.old_line, start, np.logical_and.accumulate(stays, axis=1))
        return replace(handover, earliest=self._in_ticks(thaw))

    def _kept_jobs(self) -> Flags:
        """A job that needs no machine at all is kept too: there is nothing to choose for it."""
        line, takes_time = self.old_line, self.instance.processing > 0
        turns = np.where(takes_time, self._turns, -1)
        kept = np.asarray((self.handover.fixed & (takes_time | (self._old.times > 0))).any(axis=1))
        while True:
            last_turn = np.full((self.lines, turns.shape[1]), -1)
            np.maximum.at(last_turn, line[kept], turns[kept])
            is_ahead = (takes_time & (turns < last_turn[line])).any(axis=1) & (line != NO_LINE)
            if not (is_ahead & ~kept).any():
                return kept | ~takes_time.any(axis=1)
            kept = kept | is_ahead

    def _require_a_possible_past(self) -> None:
        """A changeover that was quicker than its table says is no contradiction."""
        if not self._begun.any():
            return
        plain_shop = self.instance.replace(max_wait=None, changeover=None)
        if faults := check(Schedule(plain_shop, self.shifted.line, self.shifted.start)):
            raise ValueError(
                f"What began before {when(self.instance, self.now)} cannot have happened: "
                f"{faults[0]} Give the starts as they really were."
            )

    @cached_property
    def shifted(self) -> Schedule:
        """The old lines and orders, with no start sooner than planned.

        Other jobs follow by urgency, each on the line where it ends soonest.
        """
        line, handover = self.old_line.copy(), self.handover
        others = np.flatnonzero(line == NO_LINE)
        if len(others):
            start = handover.starts(line, self._turns, self._planned)
            after_old = handover.after(line, start, (line != NO_LINE)[:, None])
            others = others[self._turns[others, 0].argsort()]
            line[others] = after_old.soonest_lines(others)
        return self._shifted_on(line)

    def shifted_with_others_on(self, line: int) -> Schedule:
        return self._shifted_on(np.where(self.old_line == NO_LINE, line, self.old_line))

    def _shifted_on(self, line_of: Ints) -> Schedule:
        return self.timed(line_of, self.handover.starts(line_of, self._turns, self._planned))

    def schedule(self, sequences: Iterable[Iterable[int]]) -> Schedule:
        """After the kept jobs, each line runs its others in this order, as early as possible."""
        line_of, turns = np.maximum(self.old_line, 0), self._turns.copy()
        for line, jobs in enumerate(sequences):
            others = [job for job in jobs if not self.kept[job]]
            line_of[others], turns[others] = line, len(turns) + np.arange(len(others))[:, None]
        return self.timed(line_of, self.handover.starts(line_of, turns))

    def timed(self, line_of: Any, start_ticks: Any) -> Schedule:
        """The past keeps its starts to the last digit."""
        start = np.where(self._begun, self._old.start, self.instance._ticks.to_time(start_ticks))
        return self.own(Schedule(self.instance, line_of, start))

    def own(self, schedule: Schedule) -> Schedule:
        """Tell a schedule that was just made for this situation's instance where it belongs."""
        vars(schedule).update(_situation=self, _downtime=self.downtime)
        return schedule

    def is_moved(self, line_of: Ints) -> Flags:
        return (self.old_line != NO_LINE) & (line_of != self.old_line)

    def to_dict(self) -> dict[str, Any]:
        """All but the instance, which is stored with the new plan."""
        before = self.before
        return {
            "now": self.now,
            "freeze": self.freeze,
            "move_price": self.move_price,
            "downtime": self.downtime.to_dict(),
            "before": {
                "instance": before.instance.to_dict(),
                "line": before.line.tolist(),
                "start": before.start.tolist(),
                "downtime": before._downtime.to_dict(),
            },
        }

    @classmethod
    def from_dict(cls, instance: Instance, data: Mapping[str, Any]) -> "Situation":
        old = data["before"]
        before = Schedule(Instance.from_dict(old["instance"]), old["line"], old["start"])
        before = with_downtime(before, Downtime.from_dict(old["downtime"]))
        downtime = Downtime.from_dict(data["downtime"])
        return cls(before, instance, data["now"], downtime, data["freeze"], data["move_price"])


def stored_schedule(
    instance: Instance, situation: Situation | None, data: Mapping[str, Any]
) -> Schedule:
    schedule = Schedule(instance, data["line"], data["start"])
    return situation.own(schedule) if situation else schedule


def _most_that_a_move_gains(instance: Instance, latest_moment: float) -> float:
    """A higher price forbids no more, and would only make numbers too large to count exactly."""
    horizon = float(instance._ticks.to_time(instance._ticks.horizon)) + latest_moment
    weights = instance.earliness_weight.sum() + instance.tardiness_weight.sum()
    return float(math.ceil(horizon * (1 + weights)))
