import json
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from cases import faults, random_instance

import ipfslib as ip
from ipfslib.algorithms import generations

NAMES = ["nsga2", "nsga2-lbp", "mopso", "mopso-lbp"]
CASE = ip.benchmark("paper", "20_05")


@pytest.mark.parametrize("name", NAMES)
def test_budgets(name):
    size = 100 if name.endswith("lbp") else 80
    assert ip.solve(CASE, name).evaluations == 101 * size
    assert ip.solve(CASE, name, iterations=3).evaluations == 4 * size
    assert ip.solve(CASE, name, evaluations=1234).evaluations == 1234
    assert ip.solve(CASE, name, evaluations=1).evaluations == 1
    assert ip.solve(CASE, name, seconds=1e-9).evaluations == size


@pytest.mark.parametrize("name", NAMES)
def test_the_search_improves_and_its_history_ends_at_the_front(name):
    result = ip.solve(CASE, name, wait="report", seed=3)
    assert [snapshot.iteration for snapshot in result.history] == list(range(101))
    assert np.array_equal(result.history[-1].front, result.front)
    assert result.front[0, 0] <= result.history[0].front[0, 0]
    assert result.front[-1, 1] < result.history[0].front[-1, 1]
    assert np.array_equal(generations(CASE, name, wait="report", seed=3)[-1].front, result.front)


def test_a_long_history_is_thinned():
    history = ip.solve(CASE, ip.NSGA2(population=4), iterations=5001).history
    assert len(history) <= 1025
    assert (history[0].iteration, history[-1].iteration) == (0, 5001)


def test_every_level_of_table_3_gives_its_own_valid_run():
    levels = {
        "selection": ["rank", "tournament", "roulette"],
        "crossover": ["one-point", "two-point", "pmx"],
        "mutation": ["swap", "shift", "inversion"],
    }
    fronts = set()
    for values in product(*levels.values()):
        settings = ip.NSGA2(population=25, **dict(zip(levels, values, strict=True)))
        result = ip.solve(CASE, settings, iterations=15, wait="report")
        assert faults(result.best()) == []
        fronts.add(result.front.tobytes())
    assert len(fronts) == 27


@pytest.mark.parametrize(
    "change",
    [{"inertia": 0.95}, {"cognitive": 0.5}, {"social": 0.45}, {"velocity_limit": 8},
     {"grid": (0.07, 3, 1.0)}],
)  # fmt: skip
def test_every_factor_of_table_4_matters(change):
    results = [
        ip.solve(CASE, settings, wait="report") for settings in (ip.MOPSO(), ip.MOPSO(**change))
    ]
    assert results[0].front.tolist() != results[1].front.tolist()


def test_the_population_does_not_fill_with_copies():
    last = generations(CASE, "nsga2-lbp", iterations=300, wait="report")[-1]
    assert len(np.unique(last.points, axis=0)) == 100


@pytest.mark.parametrize("name", ["nsga2", "mopso"])
def test_starting_near_release_order_helps_to_meet_the_limit(name):
    instance = ip.benchmark("arrivals", "50_10")
    settings = replace(ip.preset(name), decoder="first-free")
    assert ip.solve(instance, settings, iterations=20).status == "unknown"
    assert (
        ip.solve(instance, replace(settings, start="release"), iterations=20).status == "feasible"
    )


@pytest.mark.parametrize("kind", [ip.NSGA2, ip.MOPSO])
def test_an_own_decoder_searches_like_the_built_in_one(kind):
    def round_robin(instance, order):
        return [order[line :: instance.lines] for line in range(instance.lines)]

    own, ours = (
        ip.solve(CASE, kind(decoder=d), iterations=5) for d in (round_robin, "round-robin")
    )
    assert np.array_equal(own.front, ours.front)


def test_a_random_decoder_gets_the_schedules_it_was_scored_for():
    def shuffled(instance, order, rng=random.Random(0)):  # noqa: B008
        return [rng.sample(order, len(order))]

    result = ip.solve(CASE, ip.NSGA2(decoder=shuffled), iterations=3, wait="report")
    assert [[s.makespan, s.earliness_tardiness] for s in result.schedules] == result.front.tolist()


def test_a_decoder_that_loses_a_job_is_told_so():
    with pytest.raises(ValueError, match=r"decoder's answer.*appears 0 times"):
        ip.solve(CASE, ip.NSGA2(decoder=lambda instance, order: [order[1:]]))


@pytest.mark.parametrize("kind", [ip.NSGA2, ip.MOPSO])
def test_ctrl_c_returns_the_best_so_far(kind):
    calls = iter(range(10**6))

    def impatient(instance, order):
        if next(calls) == 150:
            raise KeyboardInterrupt
        return [order]

    result = ip.solve(CASE, kind(decoder=impatient), wait="report")
    assert (result.interrupted, result.evaluations) == (True, 100)
    assert faults(result.best()) == []


def test_a_result_round_trips_through_json():
    result = ip.solve(random_instance(5), "nsga2-lbp", iterations=5)
    loaded = ip.Result.from_dict(json.loads(json.dumps(result.to_dict())))
    assert loaded.to_dict() == result.to_dict()
    assert list(loaded.schedules) == list(result.schedules)
