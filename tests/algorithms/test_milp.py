import numpy as np
import pytest
from brute_force import best_costs, costs_of
from cases import HARD_FILES, instance_with_zeros, random_instance, with_changeovers

import ipfslib as ip
from ipfslib.algorithms.local_search import search
from ipfslib.algorithms.milp import search as milp
from ipfslib.algorithms.milp.model import Model, constraint_count
from ipfslib.cli.wait_advice import advise


@pytest.fixture(autouse=True)
def no_head_start(monkeypatch):
    """Leave the work to the solver; the search would hand it these optima."""
    monkeypatch.setattr(search, "_moves", lambda *_: 0)


def with_decimals(seed, decimals, **options):
    rng = np.random.default_rng(seed)
    times, due = rng.uniform(1, 60, (5, 2)), rng.uniform(60, 180, 5)
    return ip.Instance(times.round(decimals), due=due.round(decimals), **options)


def assert_as_good_as_every_plan(result, within=0.0):
    every_plan = ip.solve(result.instance)
    assert every_plan.status == "optimal"
    for makespan, cost in every_plan.front[::10]:
        chosen = result.best(deadline=makespan)
        assert chosen.earliness_tardiness == pytest.approx(cost, rel=within + 1e-12)
        assert ip.check(chosen) == []


@pytest.mark.parametrize("few_ticks", [milp._FEW_TICKS, 0])  # each way of asking about the cost
def test_the_complete_front_equals_brute_force(few_ticks, monkeypatch):
    monkeypatch.setattr(milp, "_FEW_TICKS", few_ticks)
    statuses = set()
    for seed in range(20):
        instance = random_instance(seed, jobs=5)
        truth, result = best_costs(instance, 130), ip.solve(instance, "milp")
        statuses.add(result.status)
        if np.isinf(truth).all():
            assert result.status == "infeasible"
        else:
            assert result.status == "optimal"
            assert costs_of(result, 130) == truth.tolist()
            assert result.bound == (result.front[0, 0], result.front[-1, 1])
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize("few_ticks", [milp._FEW_TICKS, 0])
def test_chosen_deadlines_give_points_of_the_true_front(few_ticks, monkeypatch):
    monkeypatch.setattr(milp, "_FEW_TICKS", few_ticks)
    instance = ip.Instance(
        [[3, 2], [1, 4], [2, 2], [5, 1], [2, 6]], due=[9, 30, 12, 22, 25], lines=2
    )
    truth, result = best_costs(instance, 40), ip.solve(instance, ip.MILP(deadlines=4))
    assert (result.status, len(result.front)) == ("optimal", 4)
    for makespan, cost in result.front.astype(int):
        assert truth[makespan] == cost < truth[makespan - 1]


def test_overtaking_can_be_shorter():
    # The textbook case: with four machines, one order for all of them is not always best.
    instance = ip.Instance([[1, 4, 4, 1], [4, 1, 1, 4]])
    same, free = (ip.solve(instance, ip.MILP(same_order=rule)) for rule in (True, False))
    assert (same.front[0, 0], free.front[0, 0]) == (14, 12)
    assert ip.check(free.best()) == []
    assert ip.Result.from_dict(free.to_dict()).best() == free.best()


def test_a_reason_states_what_its_claim_assumes():
    instance = ip.Instance([[1, 4, 4, 1], [4, 1, 1, 4]], due=[20, 30])
    assert ip.solve(instance, "milp").reason.endswith("a multiple of 1, with one order per line.")
    cut_short = ip.solve(instance, "milp", iterations=1)
    assert "No schedule with one order per line has a makespan below 14" in cut_short.reason
    free = ip.solve(instance, ip.MILP(same_order=False), iterations=1)
    assert "No schedule has a makespan below 12" in free.reason


def test_tardiness_may_be_longer_than_the_horizon():
    for seed in range(8):
        instance = random_instance(seed, jobs=5).replace(due=-1000, max_wait=None)
        result = ip.solve(instance, "milp")
        assert result.status == "optimal"
        assert costs_of(result, 130) == best_costs(instance, 130).tolist()


def test_it_proves_what_the_quick_proof_cannot():
    instance = ip.Instance([[10], [1], [1]], release=[0, 2, 4], max_wait=3)
    assert ip.wait_conflict(instance) is None
    result = ip.solve(instance, "milp")
    assert (result.status, result.best().wait_excess > 0) == ("infeasible", True)


def test_a_limit_never_claims_a_proof():
    result = ip.solve(ip.benchmark("paper", "20_10"), "milp", wait="report", seconds=0.5)
    assert result.status == "feasible"
    assert (np.array(result.bound) <= result.front.min(axis=0)).all()
    assert (
        ip.solve(random_instance(3, jobs=6).replace(max_wait=None), "milp", iterations=0).status
        == "feasible"
    )


def test_six_decimals_are_proved():
    instance = ip.read_instance(HARD_FILES / "six-decimals.csv", lines=2)
    for case in [instance, *(with_decimals(seed, 6, lines=1 + seed % 2) for seed in range(3))]:
        result = ip.solve(case, "milp")
        assert result.status == "optimal"
        assert_as_good_as_every_plan(result)


def test_a_proof_that_stalls_on_six_decimals_and_heavy_weights_gives_way_to_a_rounded_copy():
    weights = np.random.default_rng(0).integers(1000, 9999, (2, 5))
    instance = with_decimals(1, 6, earliness_weight=weights[0], tardiness_weight=weights[1])
    result = ip.solve(instance, "milp")
    assert result.status == "feasible"
    assert "a rounded copy was solved, with times in steps of 0.01 and" in result.reason
    assert "finished for that copy only" in result.reason
    assert_as_good_as_every_plan(result, within=1e-3)


def test_a_rounded_copy_keeps_overtaking():
    instance = ip.Instance([[1 + 1e-9, 4, 4, 1], [4, 1, 1, 4]])
    result = ip.solve(instance, ip.MILP(same_order=False))
    assert "rounded copy" in result.reason
    assert (result.front[0, 0], ip.check(result.best())) == (pytest.approx(12), [])


def test_too_many_digits_are_solved_rounded_and_not_called_optimal():
    rng = np.random.default_rng(0)
    instance = ip.Instance(rng.random((5, 2)), due=2 * rng.random(5), lines=2)
    result = ip.solve(instance, "milp", objective="earliness-tardiness")
    assert (result.status, ip.check(result.best())) == ("feasible", [])
    assert result.front[0, 1] == pytest.approx(ip.solve(instance).front[-1, 1], abs=1e-4)


def test_a_huge_model_is_refused_with_advice():
    with pytest.raises(ValueError, match=r"500 jobs.*local-search"):
        ip.solve(ip.Instance(np.ones((500, 20))), "milp")


def test_the_smallest_wait_limit_is_the_edge_of_the_possible():
    for seed in range(25):
        instance = random_instance(seed, jobs=5)
        answer = ip.smallest_wait(instance, seconds=None)
        assert answer.proved
        assert ip.check(answer.schedule) == []
        if answer.limit:
            assert np.isinf(best_costs(instance.replace(max_wait=answer.limit - 1), 130)).all()


def test_a_limit_missed_in_a_rounded_copy_is_not_called_impossible():
    """Either order makes a job wait 6 or more, which the quick proof cannot see."""
    instance = ip.Instance([[10.000000001], [5]], release=[0, 1], max_wait=4.5)
    result = ip.solve(instance, "milp")
    assert result.status == "unknown"
    assert "a rounded copy was solved" in result.reason


@pytest.mark.parametrize(("same_order", "jobs"), [(True, 5), (False, 4)])
def test_the_front_with_changeovers_equals_brute_force(same_order, jobs):
    for seed in range(24):
        plain = instance_with_zeros(seed, jobs) if seed % 2 else random_instance(seed, jobs=jobs)
        plain = plain.replace(processing=plain.processing[:, :3], machine_names=None)
        instance = with_changeovers(plain.replace(lines=1 + seed // 12), seed)
        truth = best_costs(instance, 200, same_order)
        result = ip.solve(instance, ip.MILP(same_order=same_order))
        if np.isinf(truth).all():
            assert result.status == "infeasible", seed
        else:
            assert (result.status, costs_of(result, 200)) == ("optimal", truth.tolist()), seed
            assert ip.check(result.schedules[0]) == ip.check(result.schedules[-1]) == []


def test_only_a_direct_successor_is_charged():
    table = [[0, 1, 90], [90, 0, 1], [90, 90, 0]]
    result = ip.solve(ip.Instance([[2]] * 3, changeover=table), "milp")
    assert (result.status, result.front[0, 0]) == ("optimal", 8)


def test_changeovers_with_too_many_digits_are_rounded_too():
    table = 20 * np.random.default_rng(0).random((5, 5))
    result = ip.solve(with_decimals(0, 0, lines=2, changeover=table), "milp")
    assert "finished for that copy only" in result.reason
    assert_as_good_as_every_plan(result, within=1e-3)


@pytest.mark.parametrize("same_order", [True, False])
def test_the_size_of_a_model_with_changeovers_is_foreseen(same_order):
    instance = ip.Instance(np.ones((12, 6)), lines=2, changeover=1)
    built = Model(instance, same_order, enforce=False).program.get_num_linear_constraints()
    assert 0.5 < built / constraint_count(instance) < 1.5


def test_the_smallest_wait_limit_counts_changeovers():
    for seed in range(25):
        instance = with_changeovers(random_instance(seed, jobs=5).replace(lines=1 + seed % 2), seed)
        answer = ip.smallest_wait(instance, seconds=None)
        assert answer.proved
        assert ip.check(answer.schedule) == []
        if answer.limit:
            assert np.isinf(best_costs(instance.replace(max_wait=answer.limit - 1), 200)).all()


@pytest.mark.parametrize("seconds", [1e-9, 5])  # the simple rule alone, and with the search
def test_the_advice_counts_changeovers(seconds):
    tables = [5 * (1 - np.eye(3)), np.zeros((3, 3))]
    instance = ip.Instance([[1, 1]] * 3, release=[0, 1, 2], max_wait=1, changeover=tables)
    result = ip.solve(instance)
    advice = advise(result, result.best(), seconds)
    assert (advice.proved, advice.max_wait, advice.lines) == (True, 10, 3)
