"""The one way in to every algorithm."""

from collections.abc import Callable, Sequence
from functools import cache, partial

import numpy as np

from ipfslib.algorithms.budget import Budget
from ipfslib.algorithms.clock import Stopwatch
from ipfslib.algorithms.initial import checked_initial, with_known_plans
from ipfslib.algorithms.progress import Progress
from ipfslib.algorithms.rest import Rest
from ipfslib.algorithms.result import Result
from ipfslib.algorithms.run import Outcome, Run, result_of
from ipfslib.algorithms.settings import (
    MILP,
    MOPSO,
    NSGA2,
    OBJECTIVES,
    WAITS,
    Decoding,
    LocalSearch,
    Settings,
    settings_of,
)
from ipfslib.algorithms.watching import watcher_for_new_run
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule


@validate.known_keywords
def solve(
    instance: Instance,
    algorithm: str | Settings = "local-search",
    *,
    objective: str = "both",
    wait: str = "enforce",
    seed: int = 0,
    iterations: int | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    progress: bool | None = None,
    initial: Schedule | None = None,
) -> Result:
    """Find the trade-off between makespan and earliness-tardiness, or the best for one of them.

    algorithm: "local-search", "milp", "nsga2", "nsga2-lbp", "mopso", "mopso-lbp", or settings
        such as `NSGA2(population=50)`.
    objective: "both", "makespan" or "earliness-tardiness".
    wait: "enforce" makes the wait limit a constraint; "report" only records the excess.
    iterations, evaluations, seconds: the budget; the first that runs out ends the search.
        Without `seconds`, the same seed always gives the same result.
    progress: whether to show a progress bar; by default, only on long runs.
    initial: a plan for these jobs to start from. The result's `best()` is no worse than it.

    Ctrl-C returns the best so far, with `result.interrupted` set.
    """
    require_instance(instance)
    settings = settings_of(algorithm)
    budget = Budget.checked(iterations, evaluations, seconds)
    known = [] if initial is None else [checked_initial(instance, initial)]
    run = new_run(Rest(instance), known, objective, wait, seed, budget, progress)
    load_kernels(settings, instance)
    return finish(run, name_of(settings), partial(search, settings=settings))


def new_run(
    rest: Rest,
    known: Sequence[Schedule],
    objective: str,
    wait: str,
    seed: int,
    budget: Budget,
    progress: bool | None,
) -> Run:
    validate.choice("objective", objective, OBJECTIVES)
    validate.choice("wait", wait, WAITS)
    if progress is not None:
        validate.flag("progress", progress)
    seed = validate.whole("seed", seed, 0)
    watcher = watcher_for_new_run()
    run = Run(rest.book, objective, wait, seed, budget, Progress(progress), watcher, known)
    run.rest = rest
    return run


def finish(run: Run, name: str, method: Callable[[Run], Outcome]) -> Result:
    run.clock = Stopwatch()  # loading the kernels is not counted
    try:
        outcome = method(run)
    finally:
        run.progress.close()
    if run.known:
        outcome = with_known_plans(run, outcome)
        run.history[-1] = (*run.history[-1][:3], outcome.scores)
    run.show_front(outcome.scores)
    return result_of(run, name, outcome)


def load_kernels(settings: Settings, instance: Instance | None = None) -> None:
    """Compile an algorithm or load it from the cache, so that no budget pays for that.

    Changeovers have their own versions of the kernels, which only such an instance waits for.
    """
    changeovers = instance is not None and instance._ticks.changeovers is not None
    if isinstance(settings, MILP | LocalSearch):  # which supplies the MILP's first schedules
        _load_local_search(changeovers)
    if not isinstance(settings, LocalSearch):
        _solve_a_toy(_family_of(settings), changeovers)


@cache
def _load_local_search(changeovers: bool) -> None:
    from ipfslib.algorithms.local_search.compiling import annealing_compiled_meanwhile

    with annealing_compiled_meanwhile(changeovers):
        _solve_a_toy("local-search", changeovers, "makespan")  # which needs most other kernels
    _solve_a_toy("local-search", changeovers)


@cache
def _solve_a_toy(algorithm: str, changeovers: bool, objective: str = "both") -> None:
    """It has too many jobs to try every order, and a lower bound that ends no search early."""
    toy = Instance(np.full((9, 2), 2), lines=2, due=1, max_wait=7)
    if changeovers:  # one line has a walk of its own, and uneven times keep its bound loose
        times = np.random.default_rng(0).integers(2, 20, (9, 6))
        toy = Instance(times, due=1, max_wait=7, changeover=1)
    # The local search has more kernels without the limit. With it, the MILP is done at once.
    wait = "report" if algorithm == "local-search" else "enforce"
    run = Run(toy, objective, wait, seed=0, budget=Budget(iterations=1))
    search(run, settings_of(algorithm)).schedules[0]  # building a schedule has a kernel too
    if run.interrupted:
        raise KeyboardInterrupt


def search(run: Run, settings: Settings) -> Outcome:
    """Each algorithm is imported when it is needed: the MILP's solver alone takes a second."""
    if isinstance(settings, NSGA2 | MOPSO):
        from ipfslib.algorithms.evolutionary import search as evolutionary

        return evolutionary.search(run, settings)
    if isinstance(settings, MILP):
        from ipfslib.algorithms.milp import search as milp

        return milp.search(run, settings)
    from ipfslib.algorithms.local_search import search as local_search

    return local_search.search(run, settings)


def _family_of(settings: Settings) -> str:
    if isinstance(settings, NSGA2):
        return "nsga2"
    if isinstance(settings, MOPSO):
        return "mopso"
    return "milp" if isinstance(settings, MILP) else "local-search"


def name_of(settings: Settings) -> str:
    family = _family_of(settings)
    if not isinstance(settings, Decoding) or settings.decoder == "static":
        return family
    return f"{family}-custom" if callable(settings.decoder) else f"{family}-{settings.decoder}"
