"""The parts of the solver benchmark that compare with the best known values of public files."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from benchmarks.bench import Bench
from benchmarks.public_data import (
    COST,
    MAKESPAN,
    Problem,
    changeovers,
    common_due_date,
    one_line,
    parallel_lines,
)
from benchmarks.run_log import RunKey
from benchmarks.tables import Table, count, gap, gap_summary, mean_gap

ONE_LINE_TARGET_GROUPS = {
    MAKESPAN: ("50x10", "100x10", "50x20", "100x20", "200x20", "500x20", "400x40"),
    COST: ("50x20", "100x20", "500x20"),
}
PYJOBSHOP_RUNS = (  # instance, objective, its seconds
    ("I_3_12_5_1", COST, 30),
    ("Ta001_2", MAKESPAN, 30),
    ("Ta001_2", COST, 30),
    ("Ta011_4", MAKESPAN, 30),
    ("Ta011_4", COST, 30),
    ("Ta031_3", MAKESPAN, 60),
    ("Ta031_3", COST, 60),
)


def several_lines(bench: Bench, objective: str, fewest: int, most: int, target: str) -> Table:
    problems = [
        problem
        for problem in parallel_lines(bench.data, objective)
        if fewest <= problem.instance.jobs <= most
    ]
    jobs = f"{most}" if fewest == most else f"{fewest} to {most}"
    title = (
        f"{_measure(objective)} on 2 to 7 lines, {jobs} jobs, {_seconds(bench, most):g} s on all "
        f"cores. Target at the usual time: {target}."
    )
    return _gap_table(bench, title, problems, None, lambda each: f"{each.instance.lines} lines")


def single_line(bench: Bench, objective: str, target: str) -> Table:
    measure = "Makespan" if objective == MAKESPAN else "Total completion time"
    title = (
        f"{measure} on one line and one core: {_seconds(bench, 20):g} s at 20 jobs, "
        f"{_seconds(bench, 50):g} s at 50, {_seconds(bench, 100):g} s beyond. "
        f"Target at the usual time, for the mean of the named sizes: {target}."
    )
    problems = list(one_line(bench.data, objective))
    return _gap_table(bench, title, problems, 1, _size, ONE_LINE_TARGET_GROUPS[objective])


def with_changeovers(bench: Bench, jobs: int, target: str) -> Table:
    """The peers know no changeovers."""
    problems = [problem for problem in changeovers(bench.data) if problem.instance.jobs == jobs]
    title = (
        f"Makespan on one line with changeovers, {jobs} jobs, {_seconds(bench, jobs):g} s on all "
        f"cores. Target at the usual time: {target}."
    )
    return _gap_table(replace(bench, peers=0), title, problems, None, lambda each: each.name)


def small(bench: Bench) -> Table:
    rows = []
    for work, problems in (
        ("Small optima", parallel_lines(bench.data, COST, "optimal")),
        ("Common due date", common_due_date(bench.data)),
    ):
        reached = [
            _ours(bench, problem, seed) <= 0
            for problem in bench.chosen(problems)
            for seed in bench.seeds
        ]
        rows.append([work, count(reached)])
    title = f"Known values reached in {_seconds(bench, 20):g} s. Target: all."
    return Table(title, ["Work", "Runs of ipfslib"], rows)


def beside_pyjobshop(bench: Bench) -> Table:
    from benchmarks.pyjobshop_peer import pyjobshop_value  # the "peers" extra

    problems = {
        (problem.name, objective): problem
        for objective, status in ((MAKESPAN, "best known"), (COST, "best known"), (COST, "optimal"))
        for problem in bench.chosen(parallel_lines(bench.data, objective, status))
    }
    rows = []
    for name, objective, usual_seconds in PYJOBSHOP_RUNS:
        if problem := problems.get((name, objective)):
            instance, seconds = problem.instance, usual_seconds * bench.time_factor
            key = RunKey("pyjobshop", name, objective, seconds, 0)
            theirs = bench.log.answer(key, partial(pyjobshop_value, instance, objective, seconds))
            ours = mean_gap([_ours(bench, problem, seed) for seed in bench.seeds])
            their_gap = f"{gap(theirs, problem.known):+.2%}" if theirs < math.inf else "no schedule"
            rows.append([
                name, _size(problem), str(instance.lines), _measure(objective),
                f"{ours} in {_seconds(bench, instance.jobs):g} s", f"{their_gap} in {seconds:g} s",
            ])  # fmt: skip
    headers = ["Instance", "Size", "Lines", "Objective", "ipfslib", "PyJobShop"]
    return Table("Gaps to the best known, with PyJobShop given the time it needs.", headers, rows)


def _gap_table(
    bench: Bench,
    title: str,
    problems: list[Problem],
    workers: int | None,
    group_of: Callable[[Problem], str],
    target_groups: tuple[str, ...] = (),
) -> Table:
    problems = bench.chosen(problems)
    sample = bench.sample(problems)
    ours, beside_peers, neh, greedy = [], [], [], []
    for problem in problems:  # the peers run in turn with us, as the machine's speed drifts
        runs = [(problem, _ours(bench, problem, seed, workers)) for seed in bench.seeds]
        ours += runs
        if problem in sample:
            value = bench.iterated_greedy(problem, _seconds(bench, problem.instance.jobs), workers)
            beside_peers.append(runs[0])
            neh.append((problem, gap(bench.neh(problem), problem.known)))
            greedy.append((problem, gap(value, problem.known)))
    columns = {
        "ipfslib": ours,
        "ipfslib, peers' instances and seed": beside_peers,
        "Iterated greedy": greedy,
        "NEH": neh,
    }
    summaries = {
        name: gap_summary(gaps, group_of, target_groups) for name, gaps in columns.items() if gaps
    }
    rows = [
        [label, *(summary.get(label, "") for summary in summaries.values())]
        for label in summaries.get("ipfslib", ())
    ]
    return Table(title, ["Gap to the best known", *summaries], rows)


def _ours(bench: Bench, problem: Problem, seed: int, workers: int | None = None) -> float:
    seconds = _seconds(bench, problem.instance.jobs)
    return gap(bench.ours(problem, seconds, seed, workers), problem.known)


def _seconds(bench: Bench, jobs: int) -> float:
    if jobs <= 20:
        return bench.time_factor
    return bench.time_factor * (5 if jobs <= 50 else 10)


def _measure(objective: str) -> str:
    return "Makespan" if objective == MAKESPAN else "Tardiness"


def _size(problem: Problem) -> str:
    return f"{problem.instance.jobs}x{problem.instance.machines}"
