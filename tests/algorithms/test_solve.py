"""What holds for every algorithm."""

import pickle

import numpy as np
import pytest
from cases import faults, random_instance

import ipfslib as ip

BUDGETS = {
    "nsga2": {"iterations": 5},
    "nsga2-lbp": {"iterations": 5},
    "mopso": {"iterations": 5},
    "mopso-lbp": {"iterations": 5},
    "local-search": {"iterations": 8},
    "milp": {},
}
CASE = ip.benchmark("paper", "20_05")


def assert_sound(result):
    front = result.front
    assert (np.diff(front[:, 0]) > 0).all()
    assert (np.diff(front[:, 1]) < 0).all()
    assert len(result.schedules) == len(front) >= 1
    for point, schedule in zip(front, result.schedules, strict=True):
        assert faults(schedule) == []
        assert [schedule.makespan, schedule.earliness_tardiness] == pytest.approx(point, rel=1e-12)
        if result.wait == "enforce":
            assert schedule.wait_excess == result.wait_excess
    assert (result.status in ("optimal", "feasible")) == (result.wait_excess == 0)


@pytest.mark.parametrize("name", BUDGETS)
def test_every_schedule_passes_the_checker(name):
    for seed in range(12 if name == "milp" else 60):
        instance = random_instance(seed, 5 if name == "milp" else 14, scale=[1, 0.1, 7][seed % 3])
        objective = ["both", "both", "makespan", "earliness-tardiness"][seed % 4]
        wait = "report" if seed % 5 == 0 else "enforce"
        result = ip.solve(instance, name, objective=objective, wait=wait, **BUDGETS[name])
        assert_sound(result)
        assert objective == "both" or len(result.front) == 1


@pytest.mark.parametrize("name", BUDGETS)
@pytest.mark.parametrize(
    ("instance", "makespan"),
    [
        (ip.Instance([[3, 4]], due=2), 7),
        (ip.Instance([[3], [4]]), 7),
        (ip.Instance([[3, 1], [4, 1]], lines=5, max_wait=0), 5),
        (ip.Instance(np.zeros((10, 2)), due=0, lines=2), 0),
        (ip.Instance(np.ones((4, 2)), lines=2), 3),
    ],
)
def test_degenerate_instances(name, instance, makespan):
    result = ip.solve(instance, name, **BUDGETS[name])
    assert_sound(result)
    assert result.front[0, 0] == makespan


@pytest.mark.parametrize("name", [name for name in BUDGETS if name != "milp"])
def test_the_seed_decides_the_result(name):
    one, again, other = (
        ip.solve(CASE, name, seed=seed, wait="report", **BUDGETS[name]) for seed in (1, 1, 2)
    )
    assert list(one.schedules) == list(pickle.loads(pickle.dumps(again)).schedules)
    assert one.front.tolist() != other.front.tolist()


def test_an_impossible_limit_gives_a_proof_and_the_least_violating_schedule():
    result = ip.solve(CASE, "nsga2-lbp")
    assert result.status == "infeasible"
    assert "cannot be met" in result.reason
    relaxed = ip.solve(CASE, "nsga2-lbp", wait="report")
    assert 0 < result.best().wait_excess < relaxed.best().wait_excess


def test_choosing_a_schedule():
    result = ip.solve(CASE, "nsga2-lbp", wait="report")
    front = result.front
    assert result.best(deadline=front[3, 0] + 0.5) == result.schedules[3]
    assert result.best(weights=(1, 0)) == result.schedules[0]
    assert result.best(weights=(0, 1)) == result.schedules[-1]
    assert result.best(front[3, 0], weights=(0, 1)) == result.schedules[3]
    (x0, y0), (x1, y1) = front[0], front[-1]
    below_the_chord = (y0 - front[:, 1]) * (x1 - x0) - (y0 - y1) * (front[:, 0] - x0)
    assert result.best() == result.schedules[below_the_chord.argmax()]
    with pytest.raises(ValueError, match=f"shortest ends at {x0:g}"):
        result.best(deadline=1)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: ip.solve(CASE, "nsga"), ValueError, "algorithm must be one of 'nsga2'"),
        (lambda: ip.solve(CASE, ip.NSGA2), TypeError, "algorithm must be"),
        (lambda: ip.solve([[1]]), TypeError, "instance must be an Instance"),
        (lambda: ip.solve(CASE, objective="cost"), ValueError, "objective.*'makespan'"),
        (lambda: ip.solve(CASE, wait="ignore"), ValueError, "wait.*'report'"),
        (lambda: ip.solve(CASE, seconds=0), ValueError, "seconds"),
        (lambda: ip.solve(CASE, iteration=3), TypeError, "iteration.*iterations"),
        (lambda: ip.NSGA2(crossover="ox"), ValueError, "crossover.*'pmx'"),
        (lambda: ip.NSGA2(mutation_probability=2), ValueError, "from 0 to 1"),
        (lambda: ip.NSGA2(populaton=5), TypeError, "populaton.*population"),
        (lambda: ip.MOPSO(grid=5), ValueError, "grid must be"),
        (lambda: ip.MOPSO(decoder="x"), ValueError, "decoder.*'first-free'"),
        (lambda: ip.Instance([[1]], line=2), TypeError, "line.*lines"),
    ],
)
def test_bad_arguments_are_named_with_what_is_allowed(call, error, words):
    with pytest.raises(error, match=words):
        call()
