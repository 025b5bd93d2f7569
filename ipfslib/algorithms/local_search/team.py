"""Running walks side by side on threads, a stage of the budget at a time."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial
from threading import Event

import numpy as np

from ipfslib.algorithms.idle_time.trade_off import TradeOff, listed_points
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.placing_walk import PlacingWalk
from ipfslib.algorithms.local_search.plans import schedule_of
from ipfslib.algorithms.local_search.stretch_walk import StretchWalk
from ipfslib.algorithms.local_search.walk import Aim, Walk
from ipfslib.algorithms.on_demand import OnDemand
from ipfslib.algorithms.run import Run
from ipfslib.problem.validate import Floats

_REPEATABLE_WALKS = 2  # without a clock, the work must not depend on the number of cores
_LEGS = 16  # of a race
_FEWEST_MOVES_TO_RACE = 1000
_PREVIEW_SECONDS = 0.4  # between two looks at the walks' plans, for a watcher


class Team:
    """Every walk has its own seed and archive, and the archives are merged in a fixed order."""

    def __init__(self, run: Run, archive: Archive, workers: int, moves: float) -> None:
        self.run, self.archive, self.workers, self.budget = run, archive, workers, moves
        self.width = workers if run.budget.seconds else _REPEATABLE_WALKS
        self.moves = self.stages = self._records = 0
        self._last_move, self._last_second = moves, run.budget.limits[2]
        self._stop = Event()
        self._next_preview = _PREVIEW_SECONDS

    @property
    def moves_left(self) -> float:
        return self._last_move - self.moves

    @property
    def seconds_left(self) -> float:
        return self._last_second - self.run.clock.seconds()

    @contextmanager
    def portion(self, share: float) -> Iterator[None]:
        """Within this block, only a share of what is left can be spent."""
        whole = self._last_move, self._last_second
        self._last_move = self.moves + share * self.moves_left
        self._last_second = self.run.clock.seconds() + share * self.seconds_left
        try:
            yield
        finally:
            self._last_move, self._last_second = whole

    def charge(self, moves: float) -> None:
        """Count other work as the moves that would take as long."""
        self.moves = int(min(self.moves + moves + 1, self.budget))
        self.run.show_progress(self.moves / self.budget)

    def stage(
        self, aims: Sequence[Aim], share: float, *, collects: bool, racing: bool = False
    ) -> None:
        """Spend a `share` of what is left on one walk per aim.

        Racing walks have one aim, and at intervals the worse half join the better.
        """
        moves, seconds = share * self.moves_left / len(aims), share * self.seconds_left
        if moves < math.inf:
            moves = math.floor(moves)
        if moves < 1 or seconds <= 0:
            return
        self.stages += 1
        legs = _LEGS if racing and moves > _FEWEST_MOVES_TO_RACE else 1
        walks_per_worker = math.ceil(len(aims) / self.workers)
        ends_at = self.run.clock.seconds() + seconds
        walk_type = _fastest_walk(self.archive, aims[0].kind)
        walks = [
            walk_type(self.archive, aim, collects, seeded(self.run.seed, self.stages, index))
            for index, aim in enumerate(aims)
        ]
        for walk in walks:
            walk.is_watched = self.run.watcher is not None
        try:
            with ThreadPoolExecutor(self.workers) as pool:
                for leg in range(legs):
                    if leg:
                        _follow_the_leaders(walks)
                    left = max(ends_at - self.run.clock.seconds(), 1e-6) / walks_per_worker
                    whole_walk = left * legs / (legs - leg)  # at the pace that still ends in time
                    self._run_leg(pool, walks, (leg / legs, (leg + 1) / legs), moves, whole_walk)
        finally:
            for walk in walks:
                self.archive.add(walk.archive.plans)
                self.moves += walk.moves
            self.record()

    def _run_leg(
        self,
        pool: ThreadPoolExecutor,
        walks: list[Walk],
        span: tuple[float, float],
        moves: float,
        seconds: float,
    ) -> None:
        try:
            tasks = [pool.submit(walk.cool, span, moves, seconds, self._stop) for walk in walks]
            busy = True
            while busy:
                busy = bool(wait(tasks, timeout=0.1).not_done)  # short waits let Ctrl-C through
                tried = self.moves + sum(walk.moves for walk in walks)
                self.run.show_progress(tried / self.budget)
                if self.run.watcher and self.run.clock.seconds() >= self._next_preview:
                    self._preview(walks)
            for task in tasks:
                task.result()
        except BaseException:
            self._stop.set()
            raise

    def _preview(self, walks: list[Walk]) -> None:
        """Show the front that stopping now would give. It uses a copy, to change no result."""
        merged = self.archive.branch()
        for walk in walks:
            merged.add(walk.plans_so_far())
        self.run.show_front(self._scores_of(merged))
        self._next_preview = self.run.clock.seconds() + _PREVIEW_SECONDS

    def scores(self) -> Floats:
        """The front in ticks, cut down to the one best point for a single objective."""
        return self._scores_of(self.archive)

    def _scores_of(self, archive: Archive) -> Floats:
        points = listed_points(archive.front)[self.run.wanted_points]
        return np.column_stack([points, np.full(len(points), archive.excess)])

    def trade_off(self) -> TradeOff:
        run, archive = self.run, self.archive
        plans = OnDemand(len(archive.plans), partial(schedule_of, run.rest, archive.plans))
        return TradeOff(run.instance, run.wait, plans, archive.front)

    def record(self) -> None:
        self.run.record(self._records, self.moves, self.scores())
        self._records += 1


def _fastest_walk(archive: Archive, kind: str) -> type[Walk]:
    if kind != "makespan" or not archive.is_plain:
        return Walk
    if archive.changeovers is None:
        return PlacingWalk if PlacingWalk.suits(archive) else Walk
    return StretchWalk if archive.lines == 1 and archive.has_empty_lines else Walk


def _follow_the_leaders(walks: list[Walk]) -> None:
    ranked = sorted(walks, key=lambda walk: walk.standing)
    for leader, follower in zip(ranked[: len(walks) // 2], reversed(ranked)):
        follower.follow(leader)
