"""Running one plan many times, to see how it stands up to chance."""

import math
from dataclasses import dataclass
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from ipfslib.analysis.chance.running import ROUNDING, delays, work_left
from ipfslib.analysis.chance.scenarios import BATCH, Chance
from ipfslib.problem import validate
from ipfslib.problem.checker import check
from ipfslib.problem.dates import time_from
from ipfslib.problem.instance import html_summary
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Flags, Floats, frozen
from ipfslib.problem.words import counted, listed

if TYPE_CHECKING:
    import pandas as pd

MOST_SCENARIOS = 1_000_000
PERCENTILES = (5, 50, 95)


@dataclass(frozen=True, eq=False, repr=False)
class Stress:
    """What became of a plan. `makespan` and `earliness_tardiness` have a value per scenario."""

    schedule: Schedule
    makespan: Floats
    earliness_tardiness: Floats
    _wait_excess: Floats
    _late: Floats
    _chance: Chance

    @property
    def late(self) -> "pd.Series":
        """Each job's chance of ending after its due date."""
        import pandas as pd

        jobs = pd.Index(self.schedule.instance.job_names, name="job")
        return pd.Series(self._late, jobs, name="chance of being late", copy=True)

    @property
    def chance_of_breaking_wait_limit(self) -> float:
        """The share of scenarios in which some job starts later than the wait limit allows."""
        return float(np.mean(self._wait_excess > 0))

    def chance_of_meeting(self, deadline: float | datetime) -> float:
        """The share of scenarios in which every job ends by this time, or date and time."""
        if isinstance(deadline, datetime):
            deadline = time_from(self.schedule.instance, "deadline", deadline)
        time = validate.number("deadline", deadline, low=-math.inf)
        return float(np.mean(self.makespan <= time + ROUNDING * abs(time)))

    def to_frame(self) -> "pd.DataFrame":
        """A row per scenario, with its objectives and its wait excess."""
        import pandas as pd

        columns = self._objectives() | {"wait_excess": self._wait_excess}
        return pd.DataFrame(columns).rename_axis("scenario")

    def _objectives(self) -> dict[str, Floats]:
        return {"makespan": self.makespan, "earliness_tardiness": self.earliness_tardiness}

    def _summary(self) -> dict[str, dict[str, float]]:
        """For each objective: the planned value, the mean and some percentiles."""
        return {
            name: {
                "planned": getattr(self.schedule, name),
                "mean": float(values.mean()),
                **{f"{rank}%": float(np.percentile(values, rank)) for rank in PERCENTILES},
            }
            for name, values in self._objectives().items()
        }

    def _heading(self) -> str:
        chance, unit = self._chance, self.schedule.instance.unit
        failures = "no failures"
        if chance.has_failures:
            every, repair = (
                f"{time:g} {unit or ''}".strip()
                for time in (1 / chance.failure_rate, chance.repair)
            )
            failures = f"a failure every {every} and repairs of {repair} on average"
        scenarios = counted(len(self.makespan), "scenario")
        return f"Stress test: {scenarios}, a spread of {100 * chance.spread:g}%, {failures}"

    def _risks(self) -> list[str]:
        instance, risks = self.schedule.instance, []
        if instance.due is not None:
            # Jobs that are late anyway must not crowd out those that only chance makes late.
            is_late = self.schedule._end_ticks[:, -1] > instance._ticks.due
            for planned, group in (("on time", ~is_late), ("late", is_late & instance._is_dated)):
                if group.any():
                    risks.append(
                        f"Chance of being late, if {planned} in the plan: {self._riskiest(group)}"
                    )
        if instance.max_wait is not None:
            share = percent(self.chance_of_breaking_wait_limit)
            risks.append(f"Chance of breaking the wait limit: {share}")
        return risks

    def _riskiest(self, group: Flags) -> str:
        names, late = self.schedule.instance.job_names, self._late * group
        jobs = [job for job in np.argsort(-late, kind="stable") if late[job]]
        return listed([f"{names[job]} {percent(late[job])}" for job in jobs]) or "0%"

    def _table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self._summary()).T

    def __repr__(self) -> str:
        table = self._table().to_string(float_format=lambda value: f"{value:.7g}")
        return "\n".join([self._heading(), table, *self._risks()])

    def _repr_html_(self) -> str:
        return html_summary(". ".join([self._heading(), *self._risks()]), self._table())


def percent(share: float) -> str:
    """In whole percent, but 0% and 100% only for never and always."""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


@validate.known_keywords
def stress(
    schedule: Schedule,
    *,
    spread: float = 0.1,
    failure_rate: float = 0,
    repair: float = 0,
    scenarios: int = 1000,
    seed: int = 0,
) -> Stress:
    """Run a plan in many scenarios, in which processing times vary and machines fail.

    `spread` is the standard deviation of each operation's time, divided by its mean. Each machine
    fails `failure_rate` times per unit of time in which it is up, and a repair takes `repair` on
    average. An interrupted operation resumes.

    Jobs keep their lines, and machines their orders. An operation that the plan holds back does
    not start before its planned time; any other starts as soon as it can. With one `seed`, all
    plans meet the same scenarios, so they can be compared scenario by scenario.
    """
    _require_runnable(schedule)
    chance = Chance(spread, failure_rate, repair)
    scenarios = validate.whole("scenarios", scenarios, 1, MOST_SCENARIOS)
    seed = validate.whole("seed", seed, 0)

    left = work_left(schedule)
    makespan, cost, excess = np.empty((3, scenarios))
    times_late = np.zeros(schedule.instance.jobs)
    for batch, first in enumerate(range(0, scenarios, BATCH)):
        wanted = slice(first, first + BATCH)
        start_delay, end_delay = (
            delay.T[: scenarios - first].copy()  # from here on, a row per scenario
            for delay in delays(schedule, left, chance, seed, batch)
        )
        makespan[wanted] = (schedule.completion + end_delay).max(axis=1)
        cost[wanted], late = _cost_and_late_jobs(schedule, end_delay)
        excess[wanted] = _wait_excess(schedule, start_delay)
        times_late += late
    return Stress(schedule, frozen(makespan), frozen(cost), excess, times_late / scenarios, chance)


def _cost_and_late_jobs(schedule: Schedule, end_delay: Floats) -> tuple[Floats, Floats]:
    """Each scenario's cost, and how often each job is late. In ticks, as the plan counts them."""
    ticks = schedule.instance._ticks
    completion = schedule._end_ticks[:, -1] + ticks.from_time(end_delay)
    is_late = (completion > ticks.due) & schedule.instance._is_dated
    return ticks.to_cost(ticks.costs(completion).sum(axis=1)) + 0.0, is_late.sum(axis=0)


def _wait_excess(schedule: Schedule, start_delay: Floats) -> Floats:
    instance, ticks = schedule.instance, schedule.instance._ticks
    waits = schedule._start_ticks[:, 0] + ticks.from_time(start_delay) - ticks.release
    return ticks.to_time(np.maximum(waits - instance._max_wait_ticks, 0).sum(axis=1))


def _require_runnable(schedule: Schedule) -> None:
    """A plan that breaks the wait limit can still be run. A past changeover may have been quick."""
    if isinstance(schedule, Schedule):
        instance = schedule.instance
        changeover = None if schedule._situation else instance.changeover
        lenient = instance.replace(max_wait=None, changeover=changeover)
        schedule = Schedule(lenient, schedule.line, schedule.start)
    if faults := check(schedule):
        raise ValueError(
            f"This plan cannot be run, so it cannot be stressed. {faults[0]} "
            "ip.check(schedule) lists all that is wrong with it."
        )
