"""What NSGA-II and MOPSO share: their first orders, and what a generation reports."""

from typing import NamedTuple

import numpy as np

from ipfslib.algorithms.kernels.arrays import Array, Indices, Orders
from ipfslib.algorithms.kernels.randomness import Random, uniforms
from ipfslib.algorithms.lbp.evaluator import Evaluator
from ipfslib.algorithms.rest import Rest
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.ticks import NO_LIMIT, Ticks
from ipfslib.problem.validate import Floats


class Generation(NamedTuple):
    scores: Floats  # of everyone
    front_scores: Floats  # of the best trade-offs so far, by rising makespan
    front_orders: Orders
    evaluations: int  # so far


def first_keys(evaluate: Evaluator, size: int, random: Random) -> Floats:
    """A number in [0, 1] for each job of each individual. Sorted, they give its order.

    With assignment genes there follows a second number for each job, which chooses its line.
    """
    keys = uniforms(random, size * evaluate.chromosome_length).reshape(size, -1)
    if evaluate.decoding.start == "release":
        jobs = evaluate.instance.jobs
        keys[:, :jobs] = _near_release_order(evaluate.instance._ticks, keys[:, :jobs])
    if evaluate.first_plan is not None:
        keys[0] = _keys_of(evaluate.first_plan, evaluate.rest)[: keys.shape[1]]
    return keys


def _keys_of(schedule: Schedule, rest: Rest) -> Floats:
    """Its jobs by their starts, and their lines. Most decoders choose those anew."""
    rank = schedule.start[rest.jobs, 0].argsort(kind="stable").argsort()
    line = (schedule.line[rest.jobs] + 0.5) / rest.instance._ticks.lines
    return np.append(rank / len(rank), np.minimum(line, 1))


def line_genes(keys: Array, lines: int) -> Indices:
    """The line that each number in [0, 1] stands for."""
    return np.minimum(keys * lines, lines - 1).astype(np.uint32)


def _near_release_order(ticks: Ticks, keys: Floats) -> Floats:
    """Blur the releases by up to about the wait limit; the first individual not at all."""
    most_blur = ticks.processing[:, 0].mean()
    if ticks.max_wait != NO_LIMIT:
        most_blur += ticks.max_wait
    blur = np.linspace(0, most_blur, len(keys))[:, None]
    blurred = ticks.release - ticks.release.min() + keys * blur
    return blurred / max(blurred.max(), 1)
