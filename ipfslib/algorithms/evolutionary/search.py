"""Running NSGA-II or MOPSO within a budget."""

import math
from collections.abc import Iterator
from functools import partial

from ipfslib.algorithms.budget import DEFAULT_ITERATIONS, Budget
from ipfslib.algorithms.clock import Stopwatch
from ipfslib.algorithms.evolutionary import mopso, nsga2
from ipfslib.algorithms.evolutionary.population import Generation
from ipfslib.algorithms.kernels.arrays import Orders
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.lbp.evaluator import Evaluator, evaluator_for
from ipfslib.algorithms.on_demand import OnDemand
from ipfslib.algorithms.run import Outcome, Run
from ipfslib.algorithms.settings import MOPSO, NSGA2
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats


def search(run: Run, settings: NSGA2 | MOPSO) -> Outcome:
    evaluate = evaluator_for(run.rest, settings, run.wait, run.objective, run.seed)
    evaluate.first_plan = run.known[0] if run.known else None
    return search_with(evaluate, run, settings)


def search_with(evaluate: Evaluator, run: Run, settings: NSGA2 | MOPSO) -> Outcome:
    evaluate.load_kernels()
    run.clock = Stopwatch()  # compiling is never counted
    budget = run.budget if run.budget.is_given else Budget(DEFAULT_ITERATIONS)
    iterations, evaluations, seconds = budget.limits
    generations = generations_of(evaluate, settings, run.seed, evaluations)
    latest = None
    try:
        for iteration, latest in enumerate(generations):
            evaluate.forget_all_but(latest.scores, latest.front_scores)
            now = run.record(iteration, latest.evaluations, latest.front_scores)
            if iteration == iterations or now >= seconds:
                break
            run.show_progress(max(iteration / iterations, latest.evaluations / evaluations))
    except KeyboardInterrupt:
        if latest is None:
            raise
        run.interrupted = True
    assert latest is not None
    orders, scores = latest.front_orders[run.wanted_points], latest.front_scores[run.wanted_points]
    schedules = OnDemand(len(scores), partial(_schedule, evaluate, orders, scores))
    return Outcome(scores, schedules, latest.evaluations)


def generations_of(
    evaluate: Evaluator, settings: NSGA2 | MOPSO, seed: int, evaluations: float = math.inf
) -> Iterator[Generation]:
    if isinstance(settings, NSGA2):
        return nsga2.generations(evaluate, settings, seeded(seed), evaluations)
    return mopso.generations(evaluate, settings, seeded(seed), evaluations)


def _schedule(evaluate: Evaluator, orders: Orders, scores: Floats, index: int) -> Schedule:
    return evaluate.schedule(orders[index], scores[index])
