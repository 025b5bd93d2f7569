"""What `solve` and `replan` return."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ipfslib.algorithms.idle_time.trade_off import TradeOff
from ipfslib.problem import validate
from ipfslib.problem.changes import change_table, changes_of
from ipfslib.problem.instance import Instance, html_summary
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation, stored_schedule
from ipfslib.problem.validate import Floats, frozen
from ipfslib.problem.words import counted, plain

if TYPE_CHECKING:
    import pandas as pd

_PLAIN_FIELDS = (
    "algorithm",
    "objective",
    "wait",
    "seed",
    "status",
    "reason",
    "wait_excess",
    "evaluations",
    "seconds",
    "cpu_seconds",
    "interrupted",
)
_ROUNDING = 1e-13  # a makespan may pass a deadline by this share


class Snapshot(NamedTuple):
    """The front as it stood after some iteration."""

    iteration: int
    evaluations: int
    seconds: float
    front: Floats
    wait_excess: float


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Result:
    """The best trade-offs that a run found.

    status: "optimal", "feasible", "infeasible" (proved) or "unknown"; `reason` says why.
    front: a row per point, with makespan and earliness-tardiness, by rising makespan.
        Under a `move_price`, a point may be there only because it moves fewer jobs.
    schedules: one per point. Where an enforced wait limit was not met, the least violating.
    wait_excess: by how much those exceed an enforced limit in total, or 0.
    bound: values of the two objectives that no schedule can be below; the MILP's hold for the
        schedules that its model allows. None only in results saved by an earlier version.
    seconds, cpu_seconds: wall and processor time, without compilation.
    """

    instance: Instance
    algorithm: str
    objective: str
    wait: str
    seed: int
    status: str
    reason: str
    front: Floats
    schedules: Sequence[Schedule]
    wait_excess: float
    bound: tuple[float, float] | None
    history: Sequence[Snapshot]
    evaluations: int
    seconds: float
    cpu_seconds: float
    interrupted: bool
    _trade_off: TradeOff | None = None
    _to_beat: Sequence[float] | None = None  # the objectives of the plan that the run began with
    _situation: Situation | None = None  # of a replan

    @property
    def gap(self) -> tuple[float | None, float | None]:
        """For each objective, the largest share by which a schedule could beat the best found.

        This is the most that could be left: the bound may be far below the optimum. An
        "optimal" result has a gap of 0, under any restriction that its `reason` states. None
        stands for an objective that was not searched, or an enforced wait limit that was not met.
        """
        if self.bound is None or self.wait_excess:
            return None, None
        makespan, cost = map(self._share_left, self.front.min(axis=0).tolist(), self.bound)
        return (
            None if self.objective == "earliness-tardiness" else makespan,
            None if self.objective == "makespan" else cost,
        )

    def _share_left(self, found: float, bound: float) -> float:
        return 0.0 if self.status == "optimal" or found <= bound else (found - bound) / found

    def best(
        self, deadline: float | None = None, *, weights: tuple[float, float] | None = None
    ) -> Schedule:
        """Choose one schedule.

        With a `deadline`: the least earliness-tardiness among those that end by then.
        With `weights` for makespan and earliness-tardiness: the least weighted sum, within the
        deadline if there is one. With neither: the knee, which is the least sum once both
        objectives are scaled from 0 to 1. If the run began with a plan, the knee is chosen among
        the points that are no worse than that. Any `move_price` counts in all these choices.
        """
        if deadline is None and weights is None:
            return self._knee()
        points = self._points_within(np.inf if deadline is None else deadline)
        if self._trade_off is None:
            points = self._with_prices()[: len(points)]
        factors = validate.numbers("weights", (0, 1) if weights is None else weights)
        if factors.shape != (2,) or not factors.any():
            raise ValueError(f"weights must be two numbers, not both zero; got {weights!r}")
        chosen = int((points @ factors).argmin())
        if self._trade_off is None:
            return self.schedules[chosen]
        return self._trade_off.schedule(points[chosen, 0])

    def _knee(self) -> Schedule:
        points = self._with_prices()
        spans = np.ptp(points, axis=0)
        sums = ((points - points.min(axis=0)) / np.where(spans, spans, 1)).sum(axis=1)
        if self._to_beat is not None:
            is_worse = (self.front > np.multiply(self._to_beat, 1 + 10 * _ROUNDING)).any(axis=1)
            sums[is_worse] += 3  # more than any sum
        return self.schedules[int(sums.argmin())]

    def _with_prices(self) -> Floats:
        if self._situation is None or not self._situation.move_price:
            return self.front
        prices = np.array([schedule._prices for schedule in self.schedules])
        return self.front + self.instance._ticks.to_points(prices)

    def changes(self, chosen: Schedule | None = None) -> "pd.DataFrame":
        """After `replan`: a row for each job that is new, cancelled, moved or became late.

        `chosen` is one of the result's schedules; by default, `best()`. Lines count from 1.
        """
        if chosen is not None and not isinstance(chosen, Schedule):
            raise TypeError(f"chosen must be a Schedule, such as result.best(300); got {chosen!r}")
        return change_table(chosen or self.best())

    def _points_within(self, deadline: float) -> Floats:
        """The points that end by a deadline, and that some choice of weights could prefer."""
        if deadline != np.inf:
            deadline = validate.number("deadline", deadline)
        points = self.front if self._trade_off is None else self._trade_off.corners()
        within: Floats = points[points[:, 0] <= deadline * (1 + _ROUNDING)]
        if not len(within):
            raise ValueError(
                f"no schedule found ends by the deadline of {plain(deadline)}; "
                f"the shortest ends at {plain(self.front[0, 0])}"
            )
        if self._trade_off is not None and deadline < points[-1, 0]:
            return np.vstack([within, [deadline, self._trade_off.cost(deadline)]])
        return within

    def to_frame(self) -> "pd.DataFrame":
        """A row per point of the front."""
        import pandas as pd

        return pd.DataFrame(self.front, columns=["makespan", "earliness_tardiness"], copy=True)

    def to_dict(self) -> dict[str, Any]:
        """Everything, as values that JSON can hold."""
        data: dict[str, Any] = {name: getattr(self, name) for name in _PLAIN_FIELDS}
        data["instance"] = self.instance.to_dict()
        data["front"] = self.front.tolist()
        data["bound"] = None if self.bound is None else list(self.bound)
        data["history"] = [
            snapshot._asdict() | {"front": snapshot.front.tolist()} for snapshot in self.history
        ]
        if self._to_beat is not None:
            data["to_beat"] = list(self._to_beat)
        if self._situation is not None:
            data["situation"] = self._situation.to_dict()
        if self._trade_off is None:
            data["schedules"] = [
                {"line": schedule.line.tolist(), "start": schedule.start.tolist()}
                for schedule in self.schedules
            ]
        else:
            data["trade_off"] = self._trade_off.to_dict()
        return data

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Result":
        instance = Instance.from_dict(data["instance"])
        front = validate.numbers("front", data["front"])
        trade_off = situation = None
        if "situation" in data:
            situation = Situation.from_dict(instance, data["situation"])
            instance = situation.instance
        schedules: Sequence[Schedule]
        if "trade_off" in data:
            trade_off = TradeOff.from_dict(instance, data["wait"], data["trade_off"], situation)
            schedules = trade_off.schedules_of(front)
        else:
            schedules = [stored_schedule(instance, situation, each) for each in data["schedules"]]
        return cls(
            instance=instance,
            front=front,
            schedules=schedules,
            bound=None if data["bound"] is None else (data["bound"][0], data["bound"][1]),
            history=[
                Snapshot(**{**entry, "front": frozen(np.array(entry["front"]))})
                for entry in data["history"]
            ],
            _trade_off=trade_off,
            _to_beat=data.get("to_beat"),
            _situation=situation,
            **{name: data[name] for name in _PLAIN_FIELDS},
        )

    def _heading(self) -> str:
        heading = (
            f"Result of {self.algorithm}: {self.status}, {counted(len(self.front), 'point')}, "
            f"{counted(self.evaluations, 'evaluation')} in {self.seconds:.3g} s. {self.reason} "
            f"{gap_in_words(self)}"
        ).rstrip()
        if self._situation is None:
            return heading
        changes = changes_of(self.best()).in_words()
        return f"{heading} Changes in the recommended plan: {changes}"

    def __repr__(self) -> str:
        rows = [f"{plain(makespan):>12}{plain(cost):>22}" for makespan, cost in self.front]
        if len(rows) > 10:
            rows[5:-4] = [f"{'...':>12}{'...':>22}"]
        return "\n".join([self._heading(), f"{'makespan':>12}{'earliness-tardiness':>22}", *rows])

    def _repr_html_(self) -> str:
        return html_summary(self._heading(), self.to_frame())


def gap_in_words(result: Result) -> str:
    """The most that could be left, rounded up. It is empty where there is nothing to add."""
    if result.status == "optimal":  # the reason says so, and under what restriction
        return ""
    schedule = "schedule that the model allows" if result.algorithm == "milp" else "schedule"
    names = ("makespan", "earliness-tardiness")
    sentences = []
    for name, found, gap in zip(names, result.front.min(axis=0), result.gap):
        if gap is None or found == 0:
            continue
        percent = math.ceil(1000 * gap) / 10
        if percent < 100:
            by = f" by more than {plain(percent)}%" if percent else ""
            sentences.append(f"No {schedule} can beat the {name} of {plain(found)}{by}.")
    return " ".join(sentences)
