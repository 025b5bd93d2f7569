"""Running several policies on the same cases, and in the same scenarios."""

import os
import time
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import psutil

from ipfslib import _context
from ipfslib.analysis.chance.hindsight import hindsight
from ipfslib.analysis.chance.scenarios import Chance, Scenario
from ipfslib.analysis.chance.shop import Policy
from ipfslib.analysis.chance.simulation import events_of, run_policy
from ipfslib.analysis.studies.local import prepare_worker
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance

HINDSIGHT = "hindsight"
_SECONDS_WORTH_SHARING = 8  # starting other processes takes a few


@validate.known_keywords
def compare_policies(
    instances: Iterable[Instance],
    policies: Mapping[str, Policy],
    *,
    spread: float = 0.1,
    failure_rate: float = 0,
    repair: float = 0,
    seed: int = 0,
) -> pd.DataFrame:
    """`simulate` each policy on each instance: a row per `case` and `algorithm`, as the tests need.

    Case 1 meets scenario 0, case 2 scenario 1, and so on. Each case also gets a row "hindsight":
    the least earliness-tardiness that a search finds when it knows the whole scenario. Long
    comparisons use all cores, so a policy must not rely on what it keeps from another case.
    """
    instances = [instances] if isinstance(instances, Instance) else list(instances)
    if not instances:
        raise ValueError("instances is empty; give at least one")
    if not isinstance(policies, Mapping) or not all(map(callable, policies.values())):
        raise TypeError('policies must map names to functions, as in {"mine": my_policy}')
    if HINDSIGHT in policies:
        raise ValueError(f"The name {HINDSIGHT!r} is taken by the yardstick. Choose another.")
    chance, seed = Chance(spread, failure_rate, repair), validate.whole("seed", seed, 0)
    first, *others = [
        (instance, Scenario(chance, seed, number), policies)
        for number, instance in enumerate(instances)
    ]
    began = time.perf_counter()
    cases = [_run_case(*first)]  # here, so that the workers find the kernels compiled
    is_long = (time.perf_counter() - began) * len(others) > _SECONDS_WORTH_SHARING
    if is_long and _context.workers() > 1:
        from joblib import Parallel, delayed

        parent = os.getpid(), psutil.Process().create_time()
        workers = min(_context.workers(), len(others))
        parallel = Parallel(workers, backend="loky", initializer=prepare_worker, initargs=parent)
        cases += parallel(delayed(_run_case)(*case) for case in others)
    else:
        cases += [_run_case(*case) for case in others]
    return pd.DataFrame([row for rows in cases for row in rows])


def _run_case(
    instance: Instance, scenario: Scenario, policies: Mapping[str, Policy]
) -> list[dict[str, Any]]:
    events = events_of(instance, scenario)
    runs = {}
    for name, policy in policies.items():
        try:
            runs[name] = vars(run_policy(events, policy))
        except Exception as error:
            error.add_note(f"This was the policy {name!r}, on case {scenario.number + 1}.")
            raise
    with _context.one_worker():
        runs[HINDSIGHT] = {
            "schedule": hindsight(events, [run["schedule"] for run in runs.values()])
        }
    rows = []
    for name, run in runs.items():
        schedule = run.pop("schedule")
        labels = {"suite": "simulation", "group": "all", "case": scenario.number + 1}
        scores = {
            "makespan": schedule.makespan,
            "earliness_tardiness": schedule.earliness_tardiness,
        }
        rows.append(labels | {"algorithm": name} | scores | run)
    return rows
