"""Single steps of the searches, on plain lists and in the user's units, for the lessons."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ipfslib.algorithms.evolutionary import operators
from ipfslib.algorithms.evolutionary.pareto import rank_and_crowd
from ipfslib.algorithms.evolutionary.population import Generation
from ipfslib.algorithms.evolutionary.search import generations_of
from ipfslib.algorithms.kernels.scoring import excess_in
from ipfslib.algorithms.lbp.evaluator import evaluator_for
from ipfslib.algorithms.run import front_excess
from ipfslib.algorithms.settings import CROSSOVERS, MOPSO, MUTATIONS, NSGA2, WAITS, settings_of
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Floats, Ints


def crossover(
    mother: Sequence[Any], father: Sequence[Any], kind: str, cuts: Sequence[int]
) -> list[Any]:
    """The mother's child. `cuts` are slice positions: one for "one-point", otherwise two.

    "one-point" and "two-point" put the mother's jobs after or between the cuts in the
    father's order. "pmx" gives the child the father's jobs between the cuts.
    """
    validate.choice("kind", kind, CROSSOVERS)
    number = {job: index for index, job in enumerate(mother)}
    if not len(number) == len(mother) == len(father) or set(father) != set(number):
        raise ValueError("mother and father must hold the same jobs, each once")
    needed = 1 if kind == "one-point" else 2
    if np.shape(cuts) != (needed,):
        raise ValueError(f"cuts must be a list of length {needed} for {kind}; got {cuts!r}")
    places = sorted(validate.whole("cuts", cut, 0, len(mother)) for cut in cuts)
    begin, end = (places[0], len(mother)) if kind == "one-point" else places
    # The kernel crosses numbers, so each job is called by its position in the mother.
    first = np.arange(len(mother), dtype=np.uint32)
    second = np.array([number[job] for job in father], np.uint32)
    child, scratch = np.empty_like(first), np.empty_like(first)
    operators.cross(CROSSOVERS.index(kind), first, second, begin, end, child, scratch)
    return [mother[index] for index in child.tolist()]


def mutation(order: Sequence[Any], kind: str, positions: Sequence[int]) -> list[Any]:
    """A copy of `order` after a "swap", "shift" or "inversion" from one position to another."""
    validate.choice("kind", kind, MUTATIONS)
    if np.shape(positions) != (2,):
        raise ValueError(f"positions must be a list of two; got {positions!r}")
    first, second = (validate.whole("positions", at, 0, len(order) - 1) for at in positions)
    places = np.arange(len(order), dtype=np.uint32)
    operators.mutate(MUTATIONS.index(kind), places, first, second)
    return [order[index] for index in places.tolist()]


def ranks_and_crowding(points: ArrayLike, wait_excess: ArrayLike = 0) -> tuple[Ints, Floats]:
    """Each point's front (0 is best) and crowding distance, as NSGA-II computes them.

    Less wait excess always ranks first. A repeated point has distance 0.
    """
    table = validate.numbers("points", points, negative=True)
    if table.ndim != 2 or table.shape[1] != 2:
        raise ValueError(f"points must have two columns; got shape {table.shape}")
    penalty = validate.per_job("wait_excess", wait_excess, len(table))
    _, rank, crowding = rank_and_crowd(np.column_stack([table, penalty]))
    return rank.astype(np.int64) % max(len(table), 1), crowding  # a copy ranks as its original


@dataclass(frozen=True)
class Population:
    """One generation: everyone's objectives, and the front (for MOPSO, the archive).

    `grid` holds MOPSO's cell boundaries, a row per objective.
    """

    points: Floats
    wait_excess: Floats
    front: Floats
    front_wait_excess: float
    grid: Floats | None


def generations(
    instance: Instance,
    algorithm: str | NSGA2 | MOPSO,
    *,
    iterations: int = 100,
    seed: int = 0,
    wait: str = "enforce",
) -> list[Population]:
    """The first and every later population of the run that `solve` makes with this seed."""
    require_instance(instance)
    validate.choice("wait", wait, WAITS)
    settings = settings_of(algorithm)
    if not isinstance(settings, NSGA2 | MOPSO):
        raise ValueError(f"algorithm must be a kind of NSGA-II or MOPSO; got {algorithm!r}")
    seed = validate.whole("seed", seed, 0)
    endless = generations_of(evaluator_for(instance, settings, wait, seed=seed), settings, seed)
    wanted = islice(endless, validate.whole("iterations", iterations, 0) + 1)
    return [_population(instance._ticks, settings, generation) for generation in wanted]


def _population(ticks: Ticks, settings: NSGA2 | MOPSO, generation: Generation) -> Population:
    front = ticks.to_points(generation.front_scores)
    return Population(
        points=ticks.to_points(generation.scores),
        wait_excess=ticks.to_time(excess_in(generation.scores)),
        front=front,
        front_wait_excess=front_excess(ticks, 0, generation.front_scores),
        grid=_cell_boundaries(front, settings) if isinstance(settings, MOPSO) else None,
    )


def _cell_boundaries(front: Floats, settings: MOPSO) -> Floats:
    padding, divisions, _ = settings.grid
    margin = padding * np.ptp(front, axis=0)
    return np.linspace(front.min(axis=0) - margin, front.max(axis=0) + margin, divisions + 1).T
