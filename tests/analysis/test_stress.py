"""The stress test, against an event simulation, queueing formulas and hand-worked cases."""

import tracemalloc
from datetime import datetime
from itertools import islice

import numpy as np
import pytest

import ipfslib as ip
from ipfslib import views
from ipfslib.analysis.chance.scenarios import BATCH, Chance, Scenario
from ipfslib.analysis.chance.stress import percent
from ipfslib.problem.situation import situation_of
from tests.support.cases import instance_with_zeros, random_instance, with_changeovers
from tests.support.plain_stress import play

ROUGH = {"spread": 0.4, "failure_rate": 0.08, "repair": 3}


def awkward_plan(seed, scale=1):
    """Zero times, changeovers, idle time, and in half the cases another order on each machine."""
    rng = np.random.default_rng([seed, 3])
    instance = instance_with_zeros(seed, 7) if seed % 4 == 3 else random_instance(seed, scale=scale)
    if seed % 2:
        instance = with_changeovers(instance, seed)
    instance = instance.replace(lines=7) if seed % 10 == 0 else instance
    line, order = rng.integers(0, instance.lines, instance.jobs), rng.permutation(instance.jobs)
    start, ready = np.zeros(instance.processing.shape), instance.release.copy()
    for k, times in enumerate(instance.processing.T):
        order, last = rng.permutation(order) if seed % 8 < 4 else order, {}
        for job in order:
            start[job, k] = ready[job]
            if times[job] and (before := last.get(line[job])) is not None:
                changeover = _changeover(instance, before, job, k)
                start[job, k] = max(ready[job], ready[before] + changeover)
            start[job, k] += rng.choice([0, 0, 0, 2.5 * scale])
            ready[job] = start[job, k] + times[job]
            if times[job]:
                last[line[job]] = job
    return ip.Schedule(instance, line, start)


def _changeover(instance, before, job, machine):
    ticks = instance._ticks
    return (
        ticks.to_time(ticks.changeovers.between(before, job)[machine]) if ticks.changeovers else 0
    )


def assert_agrees_with_events(plan, chance, numbers, **situation):
    instance, scenarios = plan.instance, max(numbers) + 1
    frame = ip.stress(plan, **chance, scenarios=scenarios, seed=5).to_frame()
    for number in numbers:
        start, end = map(np.array, play(plan, Scenario(Chance(**chance), 5, number), **situation))
        cost = excess = 0
        if instance.due is not None:
            cost += instance.earliness_weight @ np.maximum(instance.due - end, 0)
            cost += instance.tardiness_weight @ np.maximum(end - instance.due, 0)
        if instance.max_wait is not None:
            excess = np.maximum(start - instance.release - instance.max_wait, 0).sum()
        assert frame.loc[number].tolist() == pytest.approx([end.max(), cost, excess], abs=1e-6)


def assert_gives_back(plan):
    outcome = ip.stress(plan, spread=0, scenarios=3)
    assert outcome.makespan.tolist() == [plan.makespan] * 3
    assert outcome.earliness_tardiness.tolist() == [plan.earliness_tardiness] * 3
    assert outcome.chance_of_meeting(plan.makespan) == 1
    assert outcome.chance_of_breaking_wait_limit == (plan.wait_excess > 0)
    assert outcome.late.tolist() == list(plan.to_frame().get("tardiness", 0 * plan.line) > 0)


@pytest.mark.parametrize("seed", range(60))
def test_agrees_with_an_event_simulation(seed):
    chance = [ROUGH, {"spread": 0.3}, ROUGH | {"spread": 0}][seed // 20]
    assert_agrees_with_events(awkward_plan(seed), chance, [0, 1, BATCH + 2])


@pytest.mark.parametrize("scale", [1, 0.1, 1 / 7, np.pi * 1e6])
def test_no_disturbance_gives_back_the_plan(scale):
    for seed in range(24):
        assert_gives_back(awkward_plan(seed, scale))


@pytest.mark.parametrize("step", [0.1, 1 / 3, np.pi])
def test_jobs_that_are_just_in_time_do_not_become_late_by_rounding(step):
    instance = ip.Instance(np.random.default_rng(0).integers(1, 30, (300, 3)) * step)
    due = ip.Schedule.from_sequences(instance, [range(300)]).completion
    plan = ip.Schedule.from_sequences(instance.replace(due=due), [range(300)])
    assert_gives_back(plan)
    assert_gives_back(ip.retime(plan))
    never_in_practice = ip.stress(plan, spread=0, failure_rate=1e-12, repair=1, scenarios=9)
    assert never_in_practice.late.equals(ip.stress(plan, spread=0, scenarios=9).late)


@pytest.mark.parametrize("seed", range(40))
def test_a_replanned_schedule_keeps_its_past_its_downtime_and_its_frozen_time(seed):
    old = awkward_plan(seed)
    now = round(old.makespan * 0.4, 1)
    down = {(0, seed % old.instance.machines): now + 6}
    facts = {"now": now, "down": down, "freeze": seed % 3 * 4}
    situation = situation_of(old, **facts)
    for plan in (situation.shifted, situation.schedule(old.sequences)):
        assert_gives_back(plan)
        assert_agrees_with_events(plan, ROUGH, [0, 1], **facts)


def test_only_the_rest_of_an_interrupted_operation_varies():
    """J1 is done, and J2, after too quick a changeover, has 4 to go when the machine stops."""
    instance = ip.Instance([[10], [10]], due=[10, 0], changeover=5)
    plan = situation_of(ip.Schedule(instance, [0, 0], [[0], [11]]), 17, down={(0, 0): 30}).shifted
    outcome = ip.stress(plan, spread=0.5)
    assert outcome.makespan[0] == pytest.approx(30 + 4 * Scenario(Chance(0.5)).factors("J2", 1)[0])
    assert outcome.late.tolist() == [0, 1]


def test_only_what_the_plan_holds_back_waits_for_its_planned_start():
    instance = ip.Instance([[10], [10]], due=[10, 20])
    first, second = (Scenario(Chance(0.3), 0, 0).factors(job, 1)[0] for job in instance.job_names)
    tight = ip.stress(ip.Schedule(instance, [0, 0], [[0], [10]]), spread=0.3)
    held = ip.stress(ip.Schedule(instance, [0, 0], [[0], [50]]), spread=0.3)
    assert tight.makespan[0] == pytest.approx(10 * first + 10 * second)
    assert held.makespan[0] == pytest.approx(50 + 10 * second)
    assert tight.makespan.mean() == pytest.approx(20, abs=0.4)
    assert held.late["J2"] == 1
    # A lognormal time exceeds its mean with a chance of Phi(-sigma / 2).
    assert held.late["J1"] == pytest.approx(0.442, abs=0.05)


def test_factors_keep_the_mean_and_have_the_spread():
    factors = Scenario(Chance(spread=0.5)).factors("J1", 20_000)
    assert factors.min() > 0
    assert (factors.mean(), factors.std()) == pytest.approx((1, 0.5), abs=0.015)


@pytest.mark.parametrize("spread", [0.3, 1])
def test_one_machine_waits_as_pollaczek_and_khinchine_say(spread):
    """With due dates at the releases, the cost is the total time in the shop."""
    jobs, load, times_in_shop = 2500, 0.5, []
    for seed in range(8):
        release = np.random.default_rng(seed).exponential(1 / load, jobs).cumsum().round(4)
        instance = ip.Instance(np.ones((jobs, 1)), release=release, due=release)
        plan = ip.Schedule.from_sequences(instance, [range(jobs)])
        outcome = ip.stress(plan, spread=spread, scenarios=20, seed=seed)
        times_in_shop.append(outcome.earliness_tardiness.mean() / jobs)
    wait = load * (1 + spread**2) / (2 * (1 - load))
    assert np.mean(times_in_shop) - 1 == pytest.approx(wait, rel=0.06)


def test_failures_stretch_work_to_its_effective_time():
    """The repairs during t of work are a compound Poisson sum of exponential times."""
    work, rate, repair = 100, 0.05, 4
    plan = ip.Schedule.from_sequences(ip.Instance([[work / 4]] * 4), [range(4)])
    outcome = ip.stress(plan, spread=0, failure_rate=rate, repair=repair, scenarios=40_000)
    assert outcome.makespan.mean() == pytest.approx(work * (1 + rate * repair), rel=0.002)
    assert outcome.makespan.var() == pytest.approx(2 * work * rate * repair**2, rel=0.04)
    assert outcome.chance_of_meeting(work) == pytest.approx(np.exp(-rate * work), rel=0.2)


def test_an_idle_machine_fails_too():
    """Long after time zero it is down for a share r R / (1 + r R) of the time."""
    plan = ip.Schedule.from_sequences(ip.Instance([[1]], release=500, max_wait=0), [[0]])
    outcome = ip.stress(plan, spread=0, failure_rate=0.05, repair=5, scenarios=10_000)
    assert outcome.chance_of_breaking_wait_limit == pytest.approx(0.2, abs=0.015)


def test_plans_meet_the_same_scenarios():
    """One machine that is never idle needs the same time for its jobs in any order."""
    instance = ip.Instance([[3], [8], [20], [5]])
    one, other = (
        ip.stress(ip.Schedule.from_sequences(instance, [order]), **ROUGH).makespan
        for order in ([0, 1, 2, 3], [2, 0, 3, 1])
    )
    assert one == pytest.approx(other)
    assert one.std() > 5


def test_a_further_job_changes_nothing_for_those_before_it():
    book = ip.Instance([[3, 4], [8, 2]], due=0, job_names=["a", "b"])
    longer = ip.Instance(
        [[900, 700], [8, 2], [3, 4]], due=0, tardiness_weight=[0, 1, 1], job_names=["new", "b", "a"]
    )
    few = ip.stress(ip.Schedule.from_sequences(book, [[0, 1]]), **ROUGH, scenarios=300)
    many = ip.stress(ip.Schedule.from_sequences(longer, [[2, 1, 0]]), **ROUGH, scenarios=600)
    assert few.earliness_tardiness == pytest.approx(many.earliness_tardiness[:300])


def test_seeds_scenarios_jobs_and_machines_have_their_own_draws():
    scenarios = [Scenario(Chance(**ROUGH), *key) for key in [(0, 0), (1, 0), (0, 1), (0, BATCH)]]
    factors = [each.factors(job, 2) for each in scenarios for job in ("a", "A", "\ud800")]
    assert len(np.unique(factors)) == 24
    places = [(0, 0), (0, 1), (1, 0)]
    failures = [list(islice(each.failures(*place), 20)) for each in scenarios for place in places]
    assert len(np.unique(failures)) == 12 * 40
    assert list(Scenario(Chance(spread=1)).failures(0, 0)) == []


def test_memory_does_not_grow_with_the_scenarios():
    plan = ip.Schedule.from_sequences(ip.Instance(np.ones((100, 20))), [range(100)])
    tracemalloc.start()
    ip.stress(plan, scenarios=8 * BATCH)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3 * (100 * 20 * BATCH * 8)


def test_a_deadline_may_be_a_date():
    instance = ip.Instance(
        [[10]],
        unit="h",
        origin=datetime(2027, 3, 19, 6),
        calendar=ip.Calendar("Mon-Fri 06:00-14:00"),
    )
    outcome = ip.stress(ip.Schedule(instance, [0], [[0]]))
    assert outcome.chance_of_meeting(datetime(2027, 3, 22, 9)) == np.mean(outcome.makespan <= 11)
    with pytest.raises(ValueError, match="no origin"):
        ip.stress(awkward_plan(0)).chance_of_meeting(datetime(2027, 3, 22))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"spread": 10}, "0.1 is 10%"),
        ({"spread": "10%"}, "spread"),
        ({"failure_rate": -1}, "failure_rate"),
        ({"repair": float("nan")}, "repair"),
        ({"failure_rate": 1e9, "repair": 1}, "more than 50,000 times"),
        ({"failure_rate": 1e308, "repair": 1e15}, "more than 50,000 times"),
        ({"scenarios": 0}, "scenarios"),
        ({"seed": -1}, "seed"),
        ({"runs": 5}, "it takes schedule, spread"),
    ],
)
def test_bad_arguments_are_named(arguments, words):
    plan = ip.Schedule.from_sequences(ip.Instance([[3, 4]], release=2), [[0]])
    with pytest.raises((TypeError, ValueError), match=words):
        ip.stress(plan, **arguments)


def test_a_plan_that_cannot_be_run_is_refused():
    instance = ip.Instance([[5], [5]])
    with pytest.raises(ValueError, match=r"cannot be run.*J1 and J2 overlap"):
        ip.stress(ip.Schedule(instance, [0, 0], [[0], [4]]))
    with pytest.raises(TypeError, match="must be a Schedule"):
        ip.stress(instance)


def test_it_prints_its_figures_and_keeps_names_as_text():
    instance = ip.Instance([[5], [5]], due=[99, 1], max_wait=1, job_names=["a", "<b>"], unit="h")
    plan = ip.Schedule.from_sequences(instance, [[0, 1]])
    outcome = ip.stress(plan, failure_rate=1 / 8, repair=0.5)
    assert "a spread of 10%, a failure every 8 h and repairs of 0.5 h" in repr(outcome)
    assert repr(outcome).splitlines()[-3:] == [
        "Chance of being late, if on time in the plan: 0%",
        "Chance of being late, if late in the plan: <b> 100%",
        "Chance of breaking the wait limit: 100%",
    ]
    assert "&lt;b&gt; 100%" in outcome._repr_html_()
    assert [percent(share) for share in (0, 0.001, 0.5, 0.999)] == ["0%", "<1%", "50%", ">99%"]


def test_the_chart_draws_each_distribution_and_planned_value():
    plan = awkward_plan(2)
    outcome = ip.stress(plan, scenarios=4)
    _, ax = views.panels()
    assert views.stress_curves({"_$A$": outcome}, "earliness-tardiness", ax) is ax
    curve, planned = ax.lines
    assert list(curve.get_xdata()[1:]) == sorted(outcome.earliness_tardiness)
    assert list(curve.get_ydata()) == [0, 25, 50, 75, 100]
    assert planned.get_xdata()[0] == plan.earliness_tardiness
    assert ax.get_legend().get_texts()[0].get_text() == r"_\$A\$"
    with pytest.raises(TypeError, match="must map names"):
        views.stress_curves([outcome])


def test_a_job_with_no_due_date_is_never_late():
    shop = ip.Instance([[5], [5]], due=[0, 1], earliness_weight=0, tardiness_weight=[0, 1])
    assert ip.stress(ip.Schedule.from_sequences(shop, [[0, 1]])).late.tolist() == [0, 1]
