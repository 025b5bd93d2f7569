"""The walk for the makespan of one line with changeovers, no wait limit, and no times of 0."""

import math

from ipfslib.algorithms.kernels.randomness import Random
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.stretches import anneal_stretches, line_for
from ipfslib.algorithms.local_search.walk import Aim, Walk, move_seconds

_STEPS_PER_JOB = 2000  # with fewer, a hot start could not be undone in time
_HOT, _COLD = 0.04, 0.002  # the share of steps that go uphill


class StretchWalk(Walk):
    """A step counts as the moves of the general walk that would take as long."""

    def __init__(self, archive: Archive, aim: Aim, collects: bool, random: Random) -> None:
        super().__init__(archive, aim, collects, random)
        assert archive.changeovers is not None
        (jobs, machines), release = archive.processing.shape, archive.jobs["release"]
        self._line = line_for(self._best[:jobs], archive.processing, release, archive.changeovers)
        self._makespan = archive.shortest
        self._controls["best_excess"], self._controls["best_value"] = 0, self._makespan
        self._controls["hottest"] *= 5  # the thermostat is to decide, until the walk freezes
        step_seconds = 1e-9 * (100 + jobs * (12 + 2 * machines))
        self._moves_per_step = step_seconds / move_seconds(archive, "makespan")

    def _uphill_shares(self, moves: float) -> tuple[float, float]:
        steps_per_job = moves / self._moves_per_step / len(self.archive.jobs)
        affordable_heat = (steps_per_job / _STEPS_PER_JOB) ** 0.5
        return max(_HOT * min(self.aim.heat, affordable_heat), 2 * _COLD), _COLD

    def _advance(self, moves: int) -> None:
        if steps := math.ceil(moves / self._moves_per_step):
            self._makespan = anneal_stretches(
                self._line, self._controls, steps, self.random, self._best
            )
        self.moves += moves

    @property
    def standing(self) -> tuple[float, float]:
        return 0, self._makespan

    def follow(self, leader: Walk) -> None:
        assert isinstance(leader, StretchWalk)
        self._controls[:], self._best[:] = leader._controls, leader._best
        self._line.order[:], self._makespan = leader._line.order, leader._makespan
