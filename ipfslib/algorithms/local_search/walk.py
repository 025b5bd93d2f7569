"""One annealing run towards one aim, cooled over a slice of the budget."""

import time
from dataclasses import dataclass
from threading import Event

import numpy as np

from ..randomness import Random
from ..shop import Orders
from .annealing import GOAL, anneal
from .archive import Archive
from .lines import lines_for

TUNE = dict(
    hot=0.06,
    cold=0.001,
    mu=0.5,
    sh=(0.2, 0.6, 0.35, 0.85, 0.98, 0.25, 1),
    gain=0.005,
    pg=0.005,
    top=2.0,
    mtop=0.4,
    need=30,
    syncs=8,
    nat=100,
    lp=0.3,
)


@dataclass(frozen=True)
class Aim:
    """What to minimise: "excess", "makespan", or "cost" under a deadline in ticks.

    The deadline slides to `last_deadline`, if there is one. `heat` scales how far the walk
    strays at first: 1 forgets the plan it starts from, and a tenth refines it.
    """

    kind: str
    deadline: float = np.inf
    last_deadline: float | None = None
    heat: float = 1.0


def move_seconds(archive: Archive, kind: str) -> float:
    """A rough time per move, from the sizes alone, so that budgets in moves are repeatable."""
    jobs, machines = archive.processing.shape
    on_line = jobs / (archive.plans.shape[1] - jobs)
    if kind == "excess":
        return 1e-9 * (120 + on_line)
    if kind == "makespan":
        return 1e-9 * (100 + 4 * machines + 0.1 * on_line * machines)
    per_job = 0.7 * machines + 10 if archive.jobs["earliness_weight"].any() else 0.35 * machines
    return 1e-9 * (120 + 4 * machines + on_line * per_job)


class Walk:
    def __init__(self, archive: Archive, aim: Aim, collects: bool, random: Random) -> None:
        self.archive, self.aim, self.random, self.moves = archive.branch(), aim, random, 0
        self.pace = move_seconds(archive, aim.kind)
        # Only the first machine decides how long jobs wait.
        self._times = (
            archive.processing[:, :1].copy() if aim.kind == "excess" else archive.processing
        )
        self._goals = self._new_goal(collects)
        self._best = archive.plan_for(0 if aim.kind == "makespan" else aim.deadline).copy()
        self._lines = lines_for(self._best, self._times, archive.jobs)
        self._kinks = np.empty((2 * len(archive.jobs), 2))
        self._notable: Orders = np.empty((64, len(self._best)), np.uint32)
        self._shares = np.array(TUNE["sh"], float)

    def _new_goal(self, collects: bool) -> np.ndarray:
        archive, kind = self.archive, self.aim.kind
        jobs, machines = archive.processing.shape
        on_line = jobs / (archive.plans.shape[1] - jobs)
        time_scale = max(self._times.mean(), 1e-3)
        weights = np.maximum(archive.jobs["earliness_weight"], archive.jobs["tardiness_weight"])
        weight = max(weights.mean(), 1e-3) if kind == "cost" else 1.0
        goals = np.zeros(1, GOAL)
        goal = goals[0]
        goal["counts_cost"], goal["collects"] = kind == "cost", collects and kind == "cost"
        goal["idles"] = archive.jobs["earliness_weight"].any()
        goal["limited"], goal["capped"] = archive.limited, archive.limited and machines == 1
        goal["deadline"] = archive.shortest - 1 if kind == "makespan" else self.aim.deadline
        goal["span_price"] = TUNE["mu"] * (kind == "makespan")
        goal["least_price"] = TUNE["lp"] * weight
        goal["overrun_price"] = goal["excess_price"] = weight * (on_line if kind == "cost" else 1)
        goal["price_gain"] = 0 if kind == "excess" else TUNE["pg"] / jobs
        # The thermostat has a ceiling: under tight limits, few moves go uphill at any heat.
        ceiling = TUNE["top"] * (on_line / 17) ** 0.5 if kind == "cost" else TUNE["mtop"]
        goal["hottest"] = ceiling * time_scale * weight
        goal["temperature"], goal["gain"] = goal["hottest"] / 30, TUNE["gain"]
        goal["best_excess"], goal["stale"] = np.inf, True
        return goals

    def cool(self, span: tuple[float, float], moves: float, seconds: float, stop: Event) -> None:
        """Go through a `span` of the cooling (0 to 1), which in all has these budgets."""
        goal, (begin, end) = self._goals[0], span
        # With few moves per pair of jobs, a hot start could not be undone in time.
        affordable = min(moves, seconds / self.pace) / (TUNE["need"] * len(self.archive.jobs) ** 2)
        hot = max(TUNE["hot"] * min(self.aim.heat, affordable**0.5), 2 * TUNE["cold"])
        batch = max(1, int(min(2e-3 / self.pace, moves / 60, seconds / self.pace / 60)))
        began, done, progress, ceiling = time.perf_counter(), 0, begin, goal["hottest"]
        while progress < end and not stop.is_set() and not self.finished:
            goal["uphill_share"] = hot * (TUNE["cold"] / hot) ** progress
            goal["hottest"] = ceiling * min(0.1**progress, 1.001 - progress**20)
            if self.aim.last_deadline is not None:
                way = self.aim.last_deadline - self.aim.deadline
                goal["deadline"], goal["stale"] = round(self.aim.deadline + progress * way), True
            done += self._advance(int(min(batch, np.ceil((end - begin) * moves - done))))
            progress = begin + max(done / moves, (time.perf_counter() - began) / seconds) + 1e-12
        goal["hottest"] = ceiling
        self.archive.add(self._best[None].copy())

    def _advance(self, moves: int) -> int:
        archive = self.archive
        tried, noted = anneal(
            self._lines, self._goals, moves, self.random, self._kinks, self._best,
            archive.front, archive.excess, self._notable, self._shares,
        )  # fmt: skip
        if noted:
            archive.add(self._notable[:noted])
        self.moves += tried
        return tried

    @property
    def finished(self) -> bool:
        """Whether the aim is at zero, so that nothing can be better."""
        goal = self._goals[0]
        return bool(goal["best_excess"] == goal["best_overrun"] == goal["best_value"] == 0)

    @property
    def standing(self) -> tuple[float, float]:
        """How good the current plan is, for comparing walks with one aim."""
        state = self._lines.state[:-2]
        value = (
            state["cost"].sum()
            if self.aim.kind == "cost"
            else state["makespan"].mean() + state["makespan"].max()
        )
        return state["excess"].sum(), value

    def follow(self, leader: "Walk") -> None:
        """Go on from the leader's plan, with this walk's own random numbers."""
        self._lines = leader._lines._replace(
            **{name: getattr(leader._lines, name).copy() for name in leader._lines._fields[:6]}
        )
        self._goals[:], self._best[:] = leader._goals, leader._best
