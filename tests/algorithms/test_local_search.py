import _thread
import json

import numpy as np
import pytest
from brute_force import best_costs, costs_of
from cases import faults, instance_with_zeros, random_instance

import ipfslib as ip
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.local_search import search, walk
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.placing_walk import PlacingWalk
from ipfslib.algorithms.local_search.plans import schedule_of
from ipfslib.algorithms.rest import Rest
from ipfslib.problem.bounds import cost_bound, makespan_bound

CASE = ip.benchmark("paper", "20_05")


def test_small_fronts_are_exact_at_every_deadline():
    for seed in range(40):
        instance = random_instance(seed, most_jobs=6)
        truth, result = best_costs(instance, 130), ip.solve(instance)
        if np.isinf(truth).all():
            assert result.status == "infeasible"
            continue
        assert result.status == "optimal"
        assert costs_of(result, 130) == truth.tolist()
        ticks = instance._ticks
        assert ticks.to_time(makespan_bound(ticks)) <= result.front[0, 0]
        assert ticks.to_cost(cost_bound(ticks)) <= truth[-1]


def test_annealing_alone_finds_the_exact_fronts(monkeypatch):
    instances = [random_instance(seed, jobs=7) for seed in range(12)]
    exact = [ip.solve(instance) for instance in instances]
    monkeypatch.setattr(search, "MOST_JOBS_TO_ENUMERATE", 0)
    for instance, truth in zip(instances, exact):
        result = ip.solve(instance, iterations=300)
        assert result.wait_excess == truth.wait_excess
        assert result.front.tolist() == truth.front.tolist()


@pytest.mark.parametrize("kind", ["cost", "makespan", "excess"])
def test_what_a_walk_remembers_is_true_after_many_moves(kind):
    for seed in range(90):
        instance = instance_with_zeros(seed, 15) if seed % 3 else random_instance(seed, 40)
        archive = Archive(instance._ticks, "enforce")
        deadline = archive.shortest + 5 if kind == "cost" else np.inf
        stroll = walk.Walk(archive, walk.Aim(kind, deadline), False, seeded(seed))
        stroll._controls["uphill_share"] = 0.3
        stroll._advance(3000)
        ticks, state = instance._ticks, stroll._lines.state[:-2]
        for order, line in zip(stroll._lines.order, state):
            if jobs := order[: line["size"]].tolist():
                per_job = ("due", "release", "earliness_weight", "tardiness_weight")
                own = {
                    k: getattr(instance, k)[jobs]
                    for k in per_job
                    if getattr(instance, k) is not None
                }
                alone = ip.Instance(instance.processing[jobs], max_wait=instance.max_wait, **own)
                packed = ip.Schedule.from_sequences(alone, [range(len(jobs))])
                assert ticks.to_time(line["excess"]) == packed.wait_excess
                if kind != "excess":
                    assert ticks.to_time(line["makespan"]) == packed.makespan
                if kind == "cost":
                    timed = ip.retime(packed, max(ticks.to_time(deadline), packed.makespan))
                    assert ticks.to_cost(line["cost"]) == timed.earliness_tardiness
        assert faults(schedule_of(Rest(instance), stroll._best[None], 0)) == []


def test_one_machine_reaches_the_least_weighted_tardiness():
    """Against dynamic programming over the sets of jobs that go first."""
    for seed in range(6):
        rng = np.random.default_rng(seed)
        times, weights = rng.integers(1, 101, 13), rng.integers(1, 11, 13)
        due = rng.integers(times.sum() // 5, 3 * times.sum() // 5, 13)
        least = {0: 0}
        for done in range(1, 2**13):
            jobs = [job for job in range(13) if done >> job & 1]
            end = times[jobs].sum()
            least[done] = min(
                least[done ^ 1 << job] + weights[job] * max(0, end - due[job]) for job in jobs
            )
        instance = ip.Instance(
            times[:, None], due=due, earliness_weight=0, tardiness_weight=weights
        )
        result = ip.solve(instance, objective="earliness-tardiness", iterations=500)
        assert result.front[0, 1] == least[2**13 - 1]


def test_the_number_of_workers_does_not_change_the_result():
    one, three = (
        ip.solve(CASE, ip.LocalSearch(workers=workers), wait="report", iterations=100)
        for workers in (1, 3)
    )
    assert list(one.schedules) == list(three.schedules)
    assert one.evaluations == three.evaluations <= 100_000


def test_other_units_of_time_and_weight_give_the_same_plans():
    scaled = ip.Instance(
        CASE.processing / 60, due=CASE.due / 60, release=CASE.release / 60, lines=3,
        earliness_weight=0.01, tardiness_weight=0.01,
    )  # fmt: skip
    minutes, hours = (ip.solve(case, wait="report", iterations=100) for case in (CASE, scaled))
    assert hours.front * [60, 6000] == pytest.approx(minutes.front)


def test_a_fine_front_is_listed_briefly_and_answered_exactly():
    instance = CASE.replace(due=CASE.due + 0.001, max_wait=None)
    result = ip.solve(instance, iterations=200)
    assert 100 < len(result.front) <= 300
    assert not result.schedules._built
    loaded = ip.Result.from_dict(json.loads(json.dumps(result.to_dict())))
    for deadline in np.linspace(*result.front[[0, -1], 0], 23) + 0.0004:
        chosen = result.best(deadline=deadline)
        plans = [plan for plan in result._trade_off.plans if plan.makespan <= deadline]
        least = min(ip.retime(plan, deadline).earliness_tardiness for plan in plans)
        assert chosen.makespan <= deadline + 1e-9
        assert chosen.earliness_tardiness == pytest.approx(least)
        assert loaded.best(deadline=deadline).earliness_tardiness == pytest.approx(least)
    weighted = result.best(weights=(10, 1))
    assert (
        10 * weighted.makespan + weighted.earliness_tardiness
        <= (result.front @ [10, 1]).min() + 1e-9
    )


def test_it_dominates_the_papers_algorithms():
    result = ip.solve(CASE, wait="report", iterations=1000)
    for name in ("nsga2", "nsga2-lbp", "mopso", "mopso-lbp"):
        for makespan, cost in ip.solve(CASE, name, wait="report").front:
            assert result.best(deadline=makespan).earliness_tardiness <= cost


def test_it_meets_the_limit_on_every_arrivals_case():
    for group in ip.GROUPS:
        for case in range(1, 11):
            assert (
                ip.solve(ip.benchmark("arrivals", group, case), iterations=20).status == "feasible"
            )


def test_ctrl_c_returns_the_best_so_far(monkeypatch):
    ip.solve(CASE, iterations=1)
    advance, calls = PlacingWalk._advance, iter(range(10**9))

    def impatient(self, moves):
        if next(calls) == 20:
            _thread.interrupt_main()
        return advance(self, moves)

    monkeypatch.setattr(PlacingWalk, "_advance", impatient)
    result = ip.solve(CASE, wait="report", seconds=60)
    assert result.interrupted
    assert result.front[0, 0] < result.history[0].front[0, 0]
    assert faults(result.best()) == []


def test_progress_is_shown_when_asked_for(capsys):
    ip.solve(CASE, iterations=20, progress=True)
    assert "Ctrl-C" in capsys.readouterr().err
