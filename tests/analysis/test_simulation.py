"""The simulated shop, against plans, the stress test, brute force and queueing theory."""

import gc
import random
from itertools import islice, pairwise, permutations
from types import FunctionType, ModuleType

import numpy as np
import pytest

import ipfslib as ip
from ipfslib import analysis
from ipfslib.analysis.chance import comparison
from ipfslib.analysis.chance.events import Events, Machine
from ipfslib.analysis.chance.scenarios import Chance, Scenario
from ipfslib.analysis.chance.simulation import events_of, run_policy

ROUGH = {"spread": 0.4, "failure_rate": 1 / 25, "repair": 6}
CLOSE = 1e-4  # the simulation rounds its times
SHAPES = [(1, 1, 1), (9, 1, 1), (9, 1, 3), (10, 3, 1), (12, 4, 2), (5, 2, 7)]
every_shape = pytest.mark.parametrize("shape", SHAPES, ids=str)


def book(shape, seed=0, *, arrivals=True, zeros=False, **more):
    jobs, machines, lines = shape
    dice = np.random.default_rng(seed)
    times = dice.integers(5, 90, (jobs, machines)) / 10
    if zeros:
        times *= dice.random(times.shape) < 0.7
    release = dice.integers(0, 30, jobs) * arrivals
    due = release + dice.integers(0, 50, jobs)
    return ip.Instance(times, **{"release": release, "due": due, "lines": lines} | more)


def in_turn(shop):
    return [shop.waiting]


def at_random(shop):
    dice, plan = random.Random(shop.now), [[] for _ in shop.free_at]
    for job in dice.sample(shop.waiting, len(shop.waiting)):
        dice.choice(plan).append(job)
    return plan


POLICIES = {
    "random": at_random,
    "random, retimed": lambda shop: ip.retime(shop.schedule(at_random(shop))),
    "shift": lambda shop: shop.plan,
    "lbp": lambda shop: shop.load_balance(),
    "search": lambda shop: shop.replan(evaluations=100, freeze=3, move_price=1).best(),
}


def stops(scenario, line, machine):
    return np.array(list(islice(scenario.failures(line, machine), 200)))


def assert_it_can_have_happened(ran, instance, scenario):
    """It uses the draws, and none of the simulation's code."""
    assert ran.instance.job_names == instance.job_names
    assert (ran.start[:, 0] >= instance.release).all()
    assert (ran.start[:, 1:] >= ran.end[:, :-1] - CLOSE).all()
    factors = [scenario.factors(name, instance.machines) for name in instance.job_names]
    work = instance.processing * factors
    for line, machine in np.ndindex(instance.lines, instance.machines):
        fails, back = stops(scenario, line, machine).T
        jobs = np.flatnonzero((ran.line == line) & (work[:, machine] > 0))
        spans = sorted(zip(ran.start[jobs, machine], ran.end[jobs, machine], work[jobs, machine]))
        assert all(first[1] <= second[0] + CLOSE for first, second in pairwise(spans))
        for start, end, needed in spans:
            assert end < back[-1]
            assert not ((fails + CLOSE < start) & (start < back - CLOSE)).any()
            down = np.maximum(np.minimum(end, back) - np.maximum(start, fails), 0).sum()
            assert end - start - down == pytest.approx(needed, abs=CLOSE)


@every_shape
@pytest.mark.parametrize("zeros", [False, True])
def test_with_no_disturbance_it_gives_back_the_plan(shape, zeros):
    instance = book(shape, arrivals=False, zeros=zeros)
    for plan in ip.solve(instance, evaluations=300).schedules[::5]:
        outcome = analysis.simulate(instance, lambda shop, plan=plan: plan, spread=0)
        assert outcome.schedule.instance == instance
        assert outcome.schedule.line.tolist() == plan.line.tolist()
        assert outcome.schedule.start == pytest.approx(plan.start, abs=CLOSE)
        assert outcome.moves == 0


@every_shape
def test_a_plan_that_is_kept_fares_as_in_the_stress_test(shape):
    instance = book(shape, arrivals=False)
    plan = ip.solve(instance, evaluations=300).best()
    stressed = ip.stress(plan, scenarios=4, seed=3, **ROUGH)
    for number, cost in enumerate(stressed.earliness_tardiness):
        ran = analysis.simulate(instance, lambda shop: plan, seed=3, scenario=number, **ROUGH)
        assert ran.schedule.earliness_tardiness == pytest.approx(cost, abs=10 * CLOSE)


@every_shape
@pytest.mark.parametrize("zeros", [False, True])
@pytest.mark.parametrize("policy", POLICIES)
def test_what_was_realised_can_have_happened(shape, zeros, policy):
    instance = book(shape, zeros=zeros)
    ran = analysis.simulate(instance, POLICIES[policy], seed=1, **ROUGH).schedule
    assert_it_can_have_happened(ran, instance, Scenario(Chance(**ROUGH), 1))
    assert ip.check(ran) == []


def shops_shown(events, policy):
    shown = []

    def watching(shop):
        shown.append(shop)
        return policy(shop)

    return shown, run_policy(events, watching).schedule


@pytest.mark.parametrize("policy", ["random, retimed", "search"])
@pytest.mark.parametrize("moment", [6.5, 17.5, 26.5])
def test_a_policy_sees_the_same_until_two_scenarios_part(policy, moment):
    instance, scenario = book((14, 3, 2)), Scenario(Chance(**ROUGH), 2)
    events = events_of(instance, scenario)
    shown, ran = shops_shown(events, POLICIES[policy])

    # From that moment on: other jobs, longer operations, longer repairs and more failures.
    to_come = events.book.release > moment
    other_book = events.book.replace(
        processing=events.book.processing + 5 * to_come[:, None],
        release=events.book.release + 3 * to_come,
        due=events.book.due + 9 * to_come,
    )
    other = events_of(other_book, scenario)
    other.times = other.times + 4 * (ran.end > moment)
    for line, machine in np.ndindex(2, 3):
        known = [(a, b + 2 * (b > moment)) for a, b in stops(scenario, line, machine) if a < moment]
        last = max([moment, *(back for _, back in known)])
        other.lines[line][machine] = Machine(iter([*known, (last + 0.25, last + 9)]))
    shown_there, _ = shops_shown(other, POLICIES[policy])

    before = [shop for shop in shown if shop.now < moment]
    assert len(before) > 1
    assert [shop for shop in shown_there if shop.now < moment] == before
    assert shown_there[len(before)] != shown[len(before)]


def test_nothing_of_the_future_can_be_reached_from_a_shop():
    shown, _ = shops_shown(events_of(book((12, 3, 2)), Scenario(Chance(**ROUGH))), at_random)
    shop = shown[1]
    assert shop.plan.instance.jobs < 12
    found, to_open = {}, [shop]
    while to_open:
        thing = to_open.pop()
        if id(thing) not in found and not isinstance(thing, type | ModuleType | FunctionType):
            found[id(thing)] = thing
            to_open += [thing.base] if isinstance(thing, np.ndarray) else gc.get_referents(thing)
    assert not [each for each in found.values() if isinstance(each, Events | Machine | Scenario)]
    assert not [each for each in found.values() if np.shape(getattr(each, "T", 0))[-1:] == (12,)]


def test_a_shop_shows_true_times_of_the_past_and_estimates_of_the_rest():
    instance = ip.Instance([[4, 10], [3, 5], [2, 2]], release=[0, 1, 9], job_names=list("ABC"))
    events = events_of(instance, Scenario(Chance(repair=3)))
    events.times = np.array([[6.0, 20], [5, 5], [2, 2]])
    events.lines[0][1] = Machine(iter([(7, 8), (10, 30)]))
    (_, second, third), _ = shops_shown(events, in_turn)
    assert (second.now, second.waiting, second.down, second.free_at) == (6, (1,), {}, (6,))
    assert second.instance.processing.tolist() == [[6, 10], [3, 5]]
    # A began on the second machine at 6, and has had 3 of its 10: 7 are left after the repair.
    assert (third.now, third.waiting, third.down) == (11, (2,), {(0, 1): 14})
    assert third.plan.completion.tolist() == [21, 26, 28]


def test_moves_count_waiting_jobs_that_change_line():
    instance = ip.Instance([[5], [9], [1], [1]], lines=2)
    answers = {0: [[0, 2, 3], [1]], 5: [[3], [2]]}
    outcome = analysis.simulate(instance, lambda shop: answers.get(shop.now, [[], [2]]), spread=0)
    assert (outcome.moves, outcome.decisions) == (1, 4)
    assert outcome.schedule.completion.tolist() == [5, 9, 10, 6]


def test_one_machine_waits_as_pollaczek_and_khinchine_say():
    """M/G/1: the mean wait is load / (1 - load) * (1 + spread^2) / 2 times the mean service."""
    load, spread, waits = 0.4, 0.7, []
    for seed in range(16):
        release = np.random.default_rng(seed).exponential(1 / load, 120).cumsum()
        queue = ip.Instance(np.ones((120, 1)), release=release)
        waits.append(
            analysis.simulate(queue, in_turn, spread=spread, seed=seed).schedule.waits[10:]
        )
    assert np.mean(waits) == pytest.approx(load / (1 - load) * (1 + spread**2) / 2, rel=0.2)


@pytest.mark.parametrize(
    ("answer", "error", "words"),
    [
        (None, TypeError, "At time 0, the plan is a NoneType"),
        ([0, 1], TypeError, "list of job numbers for each line"),
        ([[0]], ValueError, "leaves out waiting jobs: 1"),
        ([[0, 1], [1]], ValueError, "job 1 more than once"),
        ([[0, 1, 2]], ValueError, "2, which is no job that has arrived"),
        ([["J1", "J2"]], ValueError, "'J1', which is no job"),
        ([[0], [1], []], ValueError, "3 lines, and the shop 2"),
        (ip.Schedule(ip.Instance([[1]]), [0], [[0]]), ValueError, "for other jobs"),
    ],
)
def test_a_wrong_answer_is_explained(answer, error, words):
    instance = ip.Instance([[1], [2], [3]], release=[0, 0, 5], lines=2)
    with pytest.raises(error, match=words):
        analysis.simulate(instance, lambda shop: answer)


def test_a_result_is_no_plan():
    with pytest.raises(TypeError, match=r"add \.best\(\)"):
        analysis.simulate(book((3, 2, 2)), lambda shop: shop.replan(evaluations=10))


def test_changeovers_are_refused():
    with pytest.raises(ValueError, match=r"replace\(changeover=None\)"):
        analysis.simulate(book((3, 2, 2), changeover=2), in_turn)


def hindsight_of(instance, scenario):
    events = events_of(instance, scenario)
    return comparison.hindsight(events, [run_policy(events, in_turn).schedule]), events.book


@every_shape
@pytest.mark.parametrize("zeros", [False, True])
def test_the_hindsight_plan_can_have_happened(shape, zeros):
    scenario = Scenario(Chance(**ROUGH), 4)
    assert_it_can_have_happened(*hindsight_of(book(shape, zeros=zeros), scenario), scenario)


@pytest.mark.parametrize("seed", range(3))
def test_hindsight_on_four_jobs_is_the_best_of_all_plans(seed):
    instance = book((4, 2, 2), seed, due=8, earliness_weight=0)
    scenario = Scenario(Chance(**ROUGH), seed)
    found, instance = hindsight_of(instance, scenario)
    costs = []
    for order in permutations(range(4)):
        for cut in range(5):
            plan = ip.Schedule.from_sequences(instance, [order[:cut], order[cut:]])
            costs.append(ip.stress(plan, scenarios=1, seed=seed, **ROUGH).earliness_tardiness[0])
    assert found.earliness_tardiness == pytest.approx(min(costs), abs=10 * CLOSE)


def test_a_comparison_repeats_simulate_and_feeds_the_paired_tests():
    books = [book((8, 2, 2), seed) for seed in range(3)]
    policies = {"one line": in_turn, "shift": lambda shop: shop.plan}
    scores = analysis.compare_policies(books, policies, seed=5, **ROUGH)
    costs = scores.pivot(index="case", columns="algorithm", values="earliness_tardiness")
    third = analysis.simulate(books[2], in_turn, seed=5, scenario=2, **ROUGH)
    assert costs.loc[3, "one line"] == pytest.approx(third.schedule.earliness_tardiness)
    assert (costs["hindsight"] == costs.min(axis=1)).all()
    assert analysis.ttest_table(scores, metrics="earliness_tardiness").n.tolist() == [3, 3, 3]


@pytest.mark.slow
def test_other_processes_give_the_same_scores(monkeypatch):
    books, policies = [book((6, 2, 2), seed) for seed in range(3)], {"shift": lambda s: s.plan}
    alone = analysis.compare_policies(books, policies, **ROUGH)
    monkeypatch.setattr(comparison, "_SECONDS_WORTH_SHARING", 0)
    monkeypatch.setenv("IPFSLIB_WORKERS", "2")
    shared = analysis.compare_policies(books, policies, **ROUGH)
    assert shared.drop(columns="cpu").equals(alone.drop(columns="cpu"))


def test_a_failing_policy_is_named():
    with pytest.raises(TypeError) as caught:
        analysis.compare_policies([book((3, 2, 2))], {"mine": lambda shop: None})
    assert caught.value.__notes__ == ["This was the policy 'mine', on case 1."]
