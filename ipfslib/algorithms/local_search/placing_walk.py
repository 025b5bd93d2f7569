"""The walk for the makespan of a shop with no wait limit, no times of 0, and no changeovers."""

import math

import numpy as np

from ipfslib.algorithms.kernels.randomness import Random
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.places import places_for
from ipfslib.algorithms.local_search.placing import anneal_places
from ipfslib.algorithms.local_search.walk import Aim, Walk, move_seconds
from ipfslib.problem.validate import Ints

_MOST_TICKS = 2**30  # that its short numbers can count, with room to spare
_STEPS_PER_JOB = 2000  # with fewer, a hot start could not be undone in time


class PlacingWalk(Walk):
    """A step counts as the moves of the general walk that would take as long."""

    def __init__(self, archive: Archive, aim: Aim, collects: bool, random: Random) -> None:
        release, machines = archive.jobs["release"], archive.processing.shape[1]
        free_at = archive.opening.free_at
        # Finer times than it can count are rounded. The archive judges the plans exactly.
        self._grain = (
            1 + int(archive.processing.sum() + max(release.max(), free_at.max())) // _MOST_TICKS
        )
        super().__init__(archive, aim, collects, random)
        if self._grain > 1:
            self._enough = -1  # a rounded makespan cannot be held against the bound
        self._places = places_for(
            self._best, self._times, release // self._grain, free_at // self._grain
        )
        control = self._controls[0]
        control["best_excess"], control["best_value"] = 0, self._places.lengths.max()
        control["deadline"] = control["best_value"] - 1
        per_machine = 0.16 * len(self._best) + 2.3 * archive.jobs_per_line
        step_seconds = 1e-9 * (70 + 2.5 * len(self._best) + machines * per_machine)
        self._moves_per_step = step_seconds / move_seconds(archive, "makespan")

    @staticmethod
    def suits(archive: Archive) -> bool:
        """It knows no price of moves, and would count the downtime of an empty line."""
        opening = archive.opening
        return not opening.makespan_price and opening.free_at.max() <= archive.makespan_bound

    def _times_to_search(self) -> Ints:
        return self.archive.processing // self._grain

    def _uphill_shares(self, moves: float) -> tuple[float, float]:
        """A step has many chances to go uphill, so far more do than of single moves."""
        jobs = len(self.archive.jobs)
        affordable_heat = (moves / self._moves_per_step / jobs / _STEPS_PER_JOB) ** 0.5
        hot = min(max(6 / jobs, 0.06), 0.35)
        cold = hot / 10
        return max(hot * min(self.aim.heat, affordable_heat), 2 * cold), cold

    def _advance(self, moves: int) -> None:
        columns = self._places.links.shape[1]
        room, rises = np.empty((2, columns), np.int32), np.empty(columns, np.float32)
        steps = math.ceil(moves / self._moves_per_step)
        anneal_places(self._places, self._controls, steps, self.random, self._best, room, rises)
        self.moves += moves

    @property
    def standing(self) -> tuple[float, float]:
        return 0, self._places.lengths.mean() + self._places.lengths.max()

    def follow(self, leader: Walk) -> None:
        assert isinstance(leader, PlacingWalk)
        self._controls[:], self._best[:] = leader._controls, leader._best
        for own, theirs in zip(self._places, leader._places):
            own[:] = theirs
