"""One annealing run towards one aim, cooled over a slice of the budget."""

import time
from dataclasses import dataclass
from functools import cached_property
from threading import Event
from typing import Any

import numpy as np

from ipfslib.algorithms.kernels.randomness import Random
from ipfslib.algorithms.local_search.annealing import anneal
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.batching import usual_changeover
from ipfslib.algorithms.local_search.control import CONTROL
from ipfslib.algorithms.local_search.lines import DRAFTS, Lines
from ipfslib.algorithms.local_search.plans import Plans
from ipfslib.problem.validate import Ints

_HOT, _COLD = 0.05, 0.0004  # the share of moves that go uphill, at the start and at the end
_WIDE, _NARROW = 0.8, 0.16  # the band, in mean operations; in the end only the longest lines count
_MOVES_PER_PAIR = 30  # of jobs; with fewer, a hot start could not be undone in time
_BATCH_SECONDS = 0.002  # how often a walk looks at the clock, and listens for Ctrl-C
_FEWEST_BATCHES = 60  # so that a short walk still cools smoothly
_COLLECTED_AT_ONCE = 64
_CHANGEOVER_SLOWDOWN = {"excess": 1.5, "makespan": 1.8, "cost": 1.3}  # of a move


@dataclass(frozen=True)
class Aim:
    """What to minimise: "excess", "makespan", or "cost" under a deadline in ticks.

    The deadline slides to `last_deadline`, if there is one. `heat` scales how far the walk
    strays at first: a tenth refines the plan it starts from, 1 forgets it, and more than 1
    also raises the thermostat's ceiling.
    """

    kind: str
    deadline: float = np.inf
    last_deadline: float | None = None
    heat: float = 1.0


def move_seconds(archive: Archive, kind: str) -> float:
    """A rough time per move, from the sizes alone, so that budgets in moves are repeatable."""
    slowdown = 1 if archive.changeovers is None else _CHANGEOVER_SLOWDOWN[kind]
    return slowdown * _plain_move_seconds(archive, kind)


def _plain_move_seconds(archive: Archive, kind: str) -> float:
    machines, on_line = archive.processing.shape[1], archive.jobs_per_line
    if kind == "excess":
        return 1e-9 * (120 + 2 * on_line)
    if kind == "makespan":
        return 1e-9 * (100 + 4 * machines + 0.2 * on_line * machines)
    per_job = 0.8 * machines + 14 if archive.earliness_counts else 0.5 * machines
    return 1e-9 * (120 + 4 * machines + 0.35 * on_line**1.35 * per_job)


class Walk:
    def __init__(self, archive: Archive, aim: Aim, collects: bool, random: Random) -> None:
        self.archive, self.aim, self.random, self.moves = archive.branch(), aim, random, 0
        self._times = self._times_to_search()
        self._unit = max(self._times.mean(), 1e-3)  # of time, for temperatures and the band
        if archive.changeovers is not None:
            self._unit += usual_changeover(archive.changeovers)
        self._enough = archive.makespan_bound if aim.kind == "makespan" else 0
        self._controls = self._first_controls(collects)
        self._best = archive.plan_for(0 if aim.kind == "makespan" else aim.deadline).copy()
        self._collected: Plans = np.empty((_COLLECTED_AT_ONCE, len(self._best)), np.uint32)
        self.is_watched = False
        self._best_copy: Plans = self._collected[:0]  # none until a watched batch has ended

    def _times_to_search(self) -> Ints:
        if self.aim.kind == "excess":  # only the first machine decides how long jobs wait
            return self.archive.processing[:, :1].copy()
        return self.archive.processing

    @cached_property
    def _lines(self) -> Lines:
        """Made late and dropped early: on a large instance these are most of the memory."""
        return self.archive.lines_for(self._best, self._times)

    def _first_controls(self, collects: bool) -> Any:
        """An array of one record, which a kernel can change in place."""
        archive, on_line = self.archive, self.archive.jobs_per_line
        jobs, machines = archive.processing.shape
        controls = np.zeros(1, CONTROL)
        control = controls[0]
        control["earliness_counts"] = archive.earliness_counts
        control["enforced"] = archive.enforced
        control["idling_is_capped"] = archive.enforced and machines == 1
        control["collects"], control["stale"], control["best_excess"] = collects, True, np.inf
        control["deadline"] = self.aim.deadline
        weight, first_price, ceiling = 1.0, 1.0, 0.4
        if self.aim.kind == "cost":
            control["counts_cost"], control["move_price"] = True, archive.opening.cost_price
            weights = np.maximum(archive.jobs["earliness_weight"], archive.jobs["tardiness_weight"])
            weight = max(weights.mean(), 1e-3)
            first_price, ceiling = 3 * on_line * weight, 0.5 * on_line**0.5 * weight
        if self.aim.kind == "makespan":
            # Every line is asked to beat the best so far, and to be shorter still.
            control["deadline"], control["makespan_price"] = archive.shortest - 1, 0.8
            control["move_price"] = archive.opening.makespan_price
        if self.aim.kind != "excess":
            control["price_step"] = 0.03 / jobs
        control["overrun_price"] = control["excess_price"] = first_price
        control["least_price"] = 0.3 * weight
        # The thermostat has a ceiling: under tight limits, few moves go uphill at any heat.
        control["hottest"] = ceiling * self._unit * max(self.aim.heat, 1) ** 2
        control["temperature"] = control["hottest"] / 30
        return controls

    def cool(self, span: tuple[float, float], moves: float, seconds: float, stop: Event) -> None:
        """Go through a `span` of the cooling (0 to 1), which in all has these budgets."""
        control, (begin, end) = self._controls[0], span
        pace = move_seconds(self.archive, self.aim.kind)
        expected = min(moves, seconds / pace)
        hot, cold = self._uphill_shares(expected)
        batch = min(_BATCH_SECONDS / pace, expected / _FEWEST_BATCHES)
        batch = max(batch, 4 * self.archive.lines + 8)  # a batch may begin by rescoring each line
        began, progress, ceiling = time.perf_counter(), begin, control["hottest"]
        while progress < end and not stop.is_set() and not self._is_done():
            control["uphill_share"] = hot * (cold / hot) ** progress
            control["hottest"] = ceiling * min(0.1**progress, 1.001 - progress**20)  # ends frozen
            control["band"] = max(self._unit * _WIDE * (_NARROW / _WIDE) ** progress, 1)
            self._slide_deadline(progress)
            self._advance(int(min(batch, np.ceil(end * moves) - self.moves)))
            if self.is_watched:  # during a batch, another thread could find `_best` half written
                self._best_copy = self._best[None].copy()
            by_the_clock = begin + (time.perf_counter() - began) / seconds
            # Rounding must not leave it just short of the end.
            progress = max(self.moves / moves, by_the_clock) + 1e-12
        control["hottest"] = ceiling
        self.archive.add(self._best[None].copy())
        if end == 1:
            vars(self).pop("_lines", None)  # if it was ever made

    def plans_so_far(self) -> Plans:
        """Safe to call while the walk runs: neither array is ever changed in place."""
        return np.concatenate([self.archive.plans, self._best_copy])

    def _uphill_shares(self, moves: float) -> tuple[float, float]:
        """At the start and at the end of a walk of so many moves."""
        affordable_heat = (moves / _MOVES_PER_PAIR) ** 0.5 / len(self.archive.jobs)
        return max(_HOT * min(self.aim.heat, affordable_heat), 2 * _COLD), _COLD

    def _slide_deadline(self, progress: float) -> None:
        aim, control = self.aim, self._controls[0]
        if aim.last_deadline is not None:
            deadline = round(aim.deadline + progress * (aim.last_deadline - aim.deadline))
            control["stale"] |= deadline != control["deadline"]
            control["deadline"] = deadline

    def _advance(self, moves: int) -> None:
        front = self.archive.front, self.archive.excess
        tried, collected = anneal(
            self._lines, self._controls, moves, self.random, self._best, *front, self._collected
        )
        if collected:
            self.archive.add(self._collected[:collected])
        self.moves += tried

    def _is_done(self) -> bool:
        control = self._controls[0]
        breaks_a_rule = control["best_excess"] or control["best_overrun"]
        return not breaks_a_rule and control["best_value"] <= self._enough

    @property
    def standing(self) -> tuple[float, float]:
        """How good the current plan is, for comparing walks with one aim."""
        state = self._lines.state[:-DRAFTS]
        excess, price = state["excess"].sum(), state["price"].sum()
        if self.aim.kind == "cost":
            return excess, state["cost"].sum() + price
        return excess, state["makespan"].mean() + state["makespan"].max() + 2 * price

    def follow(self, leader: "Walk") -> None:
        """Go on from the leader's plan, with this walk's own random numbers."""
        self._controls[:], self._best[:] = leader._controls, leader._best
        self._lines.state[:], self._lines.order[:] = leader._lines.state, leader._lines.order
        for known in ("heads_known", "tails_known", "gradient_known"):
            self._lines.state[known] = 0
