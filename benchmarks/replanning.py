"""The time that a stress test takes, and the time and gain of replanning after a bad morning."""

import time
from functools import partial
from itertools import product
from statistics import median

import numpy as np

import ipfslib as ip
from benchmarks.bench import Bench
from benchmarks.run_log import RunKey
from benchmarks.tables import Table, gap

FAILURES = {"none": (0, 0), "every 500": (1 / 500, 30), "every 50": (1 / 50, 5)}  # rate, repair
SHAPES = [(1, 10, False), (4, 10, False), (7, 5, False), (2, 20, False), (4, 10, True)]


def stress_time(bench: Bench) -> Table:
    rows = []
    for instance in bench.chosen(_book(50, lines, 20, False) for lines in (1, 4, 7)):
        by_due_date = np.argsort(instance.due).tolist()
        sequences = [by_due_date[line :: instance.lines] for line in range(instance.lines)]
        plan, row = ip.Schedule.from_sequences(instance, sequences), [instance.name]
        for name, (rate, repair) in FAILURES.items():
            seconds = [
                bench.log.answer(
                    RunKey(f"stress, failures {name}", instance.name, "both", 0, seed),
                    partial(_stress_seconds, plan, rate, repair, seed),
                )
                for seed in bench.seeds
            ]
            row.append(f"{median(seconds):.2f}")
        rows.append(row)
    title = (
        "Seconds for 1,000 scenarios with a spread of 10%: the median of the seeds. "
        "An operation takes 50 on average. Target: 1 s."
    )
    return Table(title, ["Shop", *(f"Failures: {name}" for name in FAILURES)], rows)


def _stress_seconds(plan: ip.Schedule, rate: float, repair: float, seed: int) -> float:
    stress = ip.stress  # imported on first use, which is not to be timed
    began = time.perf_counter()
    stress(plan, failure_rate=rate, repair=repair, seed=seed)
    return time.perf_counter() - began


def beside_shifting(bench: Bench) -> Table:
    rows = []
    for instance, seconds in product(bench.chosen(_book(200, *each) for each in SHAPES), (None, 1)):
        runs = [
            bench.log.answer(
                RunKey("replan", instance.name, "both", seconds or 0, seed),
                partial(_replanned, instance, seconds, seed),
            )
            for seed in bench.seeds
        ]
        took, makespan, cost, moved = np.mean(runs, axis=0)
        budget = "seconds=1" if seconds else "default"
        rows.append(
            [
                instance.name,
                budget,
                f"{took:.2f}",
                f"{makespan:+.1%}",
                f"{cost:+.1%}",
                f"{moved:.0f}",
            ]
        )
    title = (
        "A tenth of the way into a plan, a machine stops for another tenth, and a rush order "
        "arrives. The recommended new plan against keeping the orders and shifting: the mean of "
        "the seeds. Target: about 1 s."
    )
    return Table(title, ["Shop", "Budget", "Seconds", "Makespan", "Cost", "Jobs moved"], rows)


def _replanned(instance: ip.Instance, seconds: float | None, seed: int) -> list[float]:
    plan = ip.solve(instance, seed=seed, progress=False).best()
    now = round(plan.makespan / 10)
    down = {(0, instance.machines // 2): 2 * now}
    replan = partial(ip.replan, plan, now, instance=_with_rush_order(instance, now), down=down)
    replan(evaluations=1000, progress=False)  # so that compiling is not timed
    began = time.perf_counter()
    result = replan(seconds=seconds, seed=seed, progress=False)
    new = result.best()
    took = time.perf_counter() - began
    assert new._situation and not ip.check(new, previous=plan, now=now, down=down)
    shifted = new._situation.shifted
    return [
        took,
        gap(new.makespan, shifted.makespan),
        gap(new.earliness_tardiness, shifted.earliness_tardiness),
        int(np.sum(new.line[:-1] != plan.line)),
    ]


def _book(jobs: int, lines: int, machines: int, has_changeovers: bool) -> ip.Instance:
    """Due dates are spread over about the time that the work takes."""
    rng = np.random.default_rng([jobs, lines, machines])
    passage = 50 * machines
    return ip.Instance(
        rng.integers(1, 100, (jobs, machines)),
        lines=lines,
        due=passage + rng.integers(0, 65 * jobs // lines, jobs),
        earliness_weight=0.1,
        family=rng.integers(0, 10, jobs) if has_changeovers else None,
        changeover=20 if has_changeovers else None,
        name=f"{jobs} jobs, {lines} x {machines} machines" + ", changeovers" * has_changeovers,
    )


def _with_rush_order(book: ip.Instance, now: float) -> ip.Instance:
    """An average job, which is due in one and a half times its own length, and counts tenfold."""
    assert book.due is not None
    times = np.full(book.machines, 50)
    return book.replace(
        processing=np.vstack([book.processing, times]),
        release=[*book.release, now],
        due=[*book.due, now + 1.5 * times.sum()],
        earliness_weight=0.1,
        tardiness_weight=[*book.tardiness_weight, 10],
        job_names=[*book.job_names, "Rush"],
        family=book.family and [*book.family, 0],
    )
