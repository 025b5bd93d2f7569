"""A month of 1,000 orders in 30 families on 4 lines of 10 machines, beside simple rules."""

from functools import partial
from itertools import product

import numpy as np

import ipfslib as ip
from benchmarks.bench import Bench
from benchmarks.run_log import RunKey
from benchmarks.tables import Table

ORDERS, FAMILIES, LINES, MACHINES = 1000, 30, 4, 10
WINDOWS = (1, 2, 3, 4, 6, 8, 12, 20, ORDERS)  # from one batch of each family to no batching


def beside_rules(bench: Bench) -> Table:
    rows = []
    for instance in bench.chosen(_month(*kind) for kind in product((False, True), repeat=2)):
        plans = [_batched(instance, windows) for windows in WINDOWS]
        shortest = min(plan.makespan for plan in plans)
        cheapest = min(ip.retime(plan).earliness_tardiness for plan in plans)
        for seed in bench.seeds:
            key = RunKey("local-search", instance.name, "both", 0, seed)
            makespan, cost, bound, seconds = bench.log.answer(key, partial(_ends, instance, seed))
            rows.append([
                f"{instance.name}, seed {seed}", f"{seconds:.1f}",
                f"{makespan / shortest - 1:+.1%}", f"{cost / cheapest - 1:+.1%}",
                f"{makespan / bound - 1:+.1%}",
            ])  # fmt: skip
    title = (
        "A month's orders, with the default budget: the ends of the front against the best of "
        f"{len(WINDOWS)} rules that batch by family within windows of due dates. Target: 20 s."
    )
    return Table(title, ["Shop", "Seconds", "Makespan", "Cost", "Makespan over its bound"], rows)


def _ends(instance: ip.Instance, seed: int) -> list[float]:
    result = ip.solve(instance, seed=seed, progress=False)
    assert result.bound and not ip.check(result.best())
    return [*result.front.min(axis=0).tolist(), result.bound[0], result.seconds]


def _month(has_table: bool, has_releases: bool) -> ip.Instance:
    """A time is a quantity, times what a piece of that family needs on that machine."""
    rng = np.random.default_rng([has_table, has_releases])
    family, quantity = rng.integers(0, FAMILIES, ORDERS), rng.integers(20, 120, ORDERS)
    times = (quantity[:, None] * rng.uniform(0.5, 1.5, (FAMILIES, MACHINES))[family]).round()
    month = 1.25 * times.sum(axis=0).max() / LINES
    release = rng.uniform(0, 0.7 * month, ORDERS).round() * has_releases
    notice = rng.uniform(0.1, 0.3 if has_releases else 1, ORDERS) * month
    table = rng.integers(15, 120, (FAMILIES, FAMILIES)) * (1 - np.eye(FAMILIES))
    return ip.Instance(
        times,
        lines=LINES,
        release=release,
        due=(release + notice).round(),
        earliness_weight=0.1,
        family=family,
        changeover=table if has_table else 45,
        name=("a table" if has_table else "one time") + (", releases" if has_releases else ""),
    )


def _batched(instance: ip.Instance, windows: int) -> ip.Schedule:
    """Within each window, one batch of each family, to the line with the least work."""
    assert instance.due is not None
    sequences: list[list[int]] = [[] for _ in range(LINES)]
    family, work = np.array(instance.family), np.zeros(LINES)
    for window in np.array_split(instance.due.argsort(kind="stable"), windows):
        for label in dict.fromkeys(family[window]):
            batch, line = window[family[window] == label], int(work.argmin())
            sequences[line] += batch.tolist()
            work[line] += instance.processing[batch].sum()
    return ip.Schedule.from_sequences(instance, sequences)
