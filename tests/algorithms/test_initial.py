"""`solve(initial=...)` never returns a worse plan than the user's own."""

import numpy as np
import pytest
from cases import faults
from replan_cases import no_worse, random_plan, random_shop, scaled

import ipfslib as ip

ALGORITHMS = ["local-search", "milp", "nsga2", "nsga2-lbp", "mopso", "mopso-lbp"]
OBJECTIVES = ["both", "makespan", "earliness-tardiness"]


def assert_no_worse(result, initial):
    assert no_worse(result.best(), initial, result)
    assert any(no_worse(schedule, initial, result) for schedule in result.schedules)
    assert faults(result.best()) == []
    for index in (0, -1):
        schedule = result.schedules[index]
        assert faults(schedule) == []
        assert [schedule.makespan, schedule.earliness_tardiness] == result.front[index].tolist()
    assert (np.diff(result.front, axis=0) * [1, -1] > 0).all()


@pytest.mark.parametrize("name", ALGORITHMS)
def test_any_plan_with_idle_time_or_a_broken_wait_limit(name):
    for seed in range(6 if name == "milp" else 24):
        shop = scaled(
            random_shop(seed, 1 + seed % (4 if name == "milp" else 13)), [1, 0.1][seed % 2]
        )
        initial = random_plan(shop, np.random.default_rng(seed), same_order=seed % 4 > 0)
        options = {"objective": OBJECTIVES[seed % 3], "wait": "enforce" if seed % 5 else "report"}
        budget = {} if name == "milp" else {"evaluations": 1}
        assert_no_worse(ip.solve(shop, name, initial=initial, **options, **budget), initial)


@pytest.mark.parametrize("name", [name for name in ALGORITHMS if name != "milp"])
def test_a_good_plan_survives_the_smallest_budget(name):
    for seed in range(6):
        shop = random_shop(seed, 16)
        initial = ip.solve(shop, evaluations=20_000).best()
        result = ip.solve(
            shop, name, initial=initial, objective=OBJECTIVES[seed % 3], evaluations=1
        )
        assert_no_worse(result, initial)


@pytest.mark.parametrize("name", ALGORITHMS)
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_a_plan_that_no_single_order_per_line_can_match(name, objective):
    shop = ip.Instance([[1, 4, 4, 1], [4, 1, 1, 4]], due=[11, 12])
    overtaking = ip.Schedule(shop, [0, 0], [[0, 1, 7, 11], [1, 5, 6, 7]])
    assert (ip.check(overtaking), overtaking.makespan) == ([], 12)
    assert ip.Schedule.from_sequences(shop, [[0, 1]]).makespan == 14
    assert ip.Schedule.from_sequences(shop, [[1, 0]]).makespan == 14
    budget = {} if name == "milp" else {"iterations": 1}
    result = ip.solve(shop, name, initial=overtaking, objective=objective, **budget)
    assert_no_worse(result, overtaking)


@pytest.mark.parametrize("wrong", [[[0, 1]], "plan.json", ip.Instance([[1], [2]])])
def test_initial_must_be_a_schedule(wrong):
    with pytest.raises(TypeError, match="initial must be a Schedule"):
        ip.solve(ip.Instance([[1], [2]]), initial=wrong)
