"""The lower bounds, against a brute force that lets every machine take its jobs in any order."""

import csv
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest
from brute_force import changeover
from cases import SHARED, needs_public_data, with_changeovers

import ipfslib as ip
from ipfslib.problem.bounds import lower_bounds


def every_timing(instance, jobs):
    """The completions of one line's jobs, for all orders on all machines. A 0 is passed."""
    times, release = instance.processing.tolist(), instance.release.tolist()
    timings = {tuple(release[job] for job in jobs)}
    for machine in range(len(times[0])):
        users = [place for place, job in enumerate(jobs) if times[job][machine]]
        arrivals, timings = timings, set()
        for arrival, order in product(arrivals, permutations(users)):
            ends, free = list(arrival), 0
            for before, place in pairwise([None, *order]):
                if before is not None:
                    free += changeover(instance, jobs[before], jobs[place], machine)
                free = ends[place] = max(free, ends[place]) + times[jobs[place]][machine]
            timings.add(tuple(ends))
    return timings


def optima(instance):
    """The least makespan and the least tardiness. Earliness could only add to the cost."""
    due, weight = instance.due.tolist(), instance.tardiness_weight.tolist()
    makespan, tardiness = {(): 0}, {(): 0}
    for size in range(1, instance.jobs + 1):
        for jobs in combinations(range(instance.jobs), size):
            timings = every_timing(instance, jobs)
            makespan[jobs] = min(map(max, timings))
            tardiness[jobs] = min(
                sum(weight[job] * max(0, end - due[job]) for job, end in zip(jobs, ends))
                for ends in timings
            )
    plans = [
        [tuple(job for job, on in enumerate(lines) if on == line) for line in set(lines)]
        for lines in product(range(instance.lines), repeat=instance.jobs)
    ]
    return (
        min(max(makespan[jobs] for jobs in plan) for plan in plans),
        min(sum(tardiness[jobs] for jobs in plan) for plan in plans),
    )


def awkward_instance(seed):
    rng = np.random.default_rng(seed)
    jobs = rng.integers(1, 6)
    shape = jobs, rng.integers(1, 8 - jobs)  # small enough to try everything
    times = rng.integers(1, 5, shape) ** rng.integers(1, 4)
    return ip.Instance(
        times * (rng.random(shape) > rng.choice([0, 0.2, 0.5])),
        release=rng.integers(0, rng.choice([1, 5, 40]), jobs),
        due=rng.integers(-3, rng.choice([1, 15, 60]), jobs),
        tardiness_weight=rng.integers(rng.choice([0, 1, 3]), 4, jobs),
        lines=int(rng.choice([1, 1, 2, 2, 3, 5])),
    )


def test_no_plan_is_below_the_bounds():
    for seed in range(400):
        instance = awkward_instance(seed)
        assert (np.array(lower_bounds(instance)) <= optima(instance)).all(), seed


def test_changeovers_raise_the_bounds_but_never_above_a_plan():
    raised = np.zeros(2)
    for seed in range(400):
        plain = awkward_instance(seed)
        instance = with_changeovers(plain, seed)
        bounds, without = np.array([lower_bounds(instance), lower_bounds(plain)])
        assert (without <= bounds).all() and (bounds <= optima(instance)).all(), seed
        raised += bounds > without
    assert raised.min() > 20


def test_ten_thousand_families_need_no_table():
    instance = ip.Instance(np.ones((10_000, 2)), lines=4, changeover=3)
    assert lower_bounds(instance)[0] == 2500 + 2499 * 3 + 1


@pytest.mark.parametrize(
    ("times", "options", "makespan"),
    [
        ([[4], [4], [3]], {"lines": 2}, 6),  # 11 shared by two, rounded up
        ([[2, 5, 1], [3, 5, 2], [0, 0, 1]], {}, 13),  # the third job gives no head or tail of 0
        ([[1], [3], [3], [3], [3]], {"release": [0, 10, 10, 10, 10], "lines": 2}, 16),
        ([[9, 1, 0], [0, 1, 9]], {"lines": 2}, 10),  # one's head and the other's tail never add
        ([[0.1], [0.2]], {}, 0.3),
        ([[0, 0]], {"release": 4}, 4),
        ([[1]] * 4, {"family": [*"aabc"], "changeover": 5}, 4 + 2 * 5),
        ([[1]] * 4, {"family": [*"aabc"], "changeover": 5, "lines": 2}, 5),  # (4 + 5) / 2
        ([[1]] * 3, {"family": [*"aaa"], "changeover": [[2]]}, 3 + 2 * 2),
        ([[1], [1], [0]], {"changeover": [[0, 7, 0], [7, 0, 0], [0, 0, 0]]}, 2 + 7),  # no bridge
    ],
)
def test_makespan_bounds_worked_by_hand(times, options, makespan):
    assert lower_bounds(ip.Instance(times, **options)) == (makespan, 0)


@pytest.mark.parametrize(
    ("times", "options", "cost"),
    [
        ([[3], [1], [2]], {"due": 0}, 1 + 3 + 6),
        ([[2], [2], [2]], {"due": [2, 2, 5], "tardiness_weight": 3}, 3 * (2 + 1)),
        ([[2], [2], [9]], {"due": 2, "tardiness_weight": [1, 1, 0]}, 2),
        ([[3], [1], [2]], {"due": 0, "changeover": 10}, 1 + 13 + 26),
        ([[2, 3], [1, 1]], {"due": [1, 9], "tardiness_weight": [0.5, 1], "lines": 2}, 0.5 * 4),
    ],
)
def test_cost_bounds_worked_by_hand(times, options, cost):
    assert lower_bounds(ip.Instance(times, **options))[1] == cost


def best_known(folder):
    return csv.DictReader((SHARED / folder / "best_known.csv").read_text().splitlines())


@needs_public_data
def test_no_bound_is_above_a_best_known_value():
    for row in best_known("parallel-lines"):
        instance = ip.read_instance(SHARED / "parallel-lines" / f"{row['instance']}.txt")
        makespan, cost = lower_bounds(instance)
        assert makespan <= float(row["makespan"] or "inf") and cost <= float(row["tardiness"])
    for row in best_known("one-line"):
        times = np.loadtxt(SHARED / "one-line" / f"{row['instance']}.txt", skiprows=2)
        makespan, cost = lower_bounds(ip.Instance(times, due=0))
        assert makespan <= float(row["makespan"])
        assert cost <= float(row["total_completion"] or "inf")
