"""A job passes a machine on which its time is 0, in every solver, as it does for `check`."""

import json

import numpy as np
import pytest
from brute_force import best_costs, best_timing, costs_of
from cases import HARD_FILES, faults, instance_with_zeros

import ipfslib as ip
from ipfslib.algorithms import decode
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.lbp.evaluator import evaluator_for
from ipfslib.algorithms.local_search import search, walk
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.settings import DECODERS, Decoding
from ipfslib.cli.wait_advice import advise
from tests.support.move_estimates import count_wrong_estimates

HORIZON = 130


def random_plan(instance, seed):
    order = np.random.default_rng(seed).permutation(instance.jobs)
    sequences = [jobs.tolist() for jobs in np.array_split(order, instance.lines)]
    return ip.Schedule.from_sequences(instance, sequences)


def test_hand_worked_passing():
    # J2 passes M1 and M3 while J1 holds them, and J3 is done as soon as it is released.
    instance = ip.Instance([[2, 0, 9], [0, 3, 0], [0, 0, 0]], release=[0, 1, 4], max_wait=0)
    schedule = ip.Schedule.from_sequences(instance, [[0, 1, 2]])
    assert schedule.start.tolist() == [[0, 2, 2], [1, 1, 4], [4, 4, 4]]
    assert (schedule.makespan, ip.check(schedule)) == (11, [])


@pytest.mark.parametrize("algorithm", ["local-search", "milp", "nsga2", "mopso-lbp"])
@pytest.mark.parametrize(
    ("name", "max_wait", "makespan"), [("zero-times", None, 20), ("zero-first", 0, 11)]
)
def test_the_hard_files(algorithm, name, max_wait, makespan):
    instance = ip.read_instance(HARD_FILES / f"{name}.csv", max_wait=max_wait)
    theirs = ip.read_schedule(HARD_FILES / f"{name}-plan.csv", instance)
    ours = ip.solve(instance, algorithm, iterations=20).best()
    assert ip.check(theirs) == ip.check(ours) == []
    assert theirs.makespan == ours.makespan == makespan


@pytest.mark.parametrize("algorithm", ["local-search", "milp", ip.MILP(same_order=False)])
def test_proofs_agree_with_brute_force(algorithm):
    same_order, statuses = getattr(algorithm, "same_order", True), set()
    for seed in range(36):
        instance = instance_with_zeros(seed, jobs=5 if same_order else 4)
        truth, result = best_costs(instance, HORIZON, same_order), ip.solve(instance, algorithm)
        statuses.add(result.status)
        if np.isinf(truth).all():
            assert result.status == "infeasible"
            continue
        assert result.status == "optimal"
        assert costs_of(result, HORIZON) == truth.tolist()
        assert not any(map(ip.check, result.schedules))
        loaded = ip.Result.from_dict(json.loads(json.dumps(result.to_dict())))
        assert costs_of(loaded, HORIZON) == truth.tolist()
    assert statuses == {"optimal", "infeasible"}


def test_annealing_alone_agrees_with_brute_force(monkeypatch):
    monkeypatch.setattr(search, "MOST_JOBS_TO_ENUMERATE", 0)
    for seed in range(16):
        instance = instance_with_zeros(seed, jobs=6)
        truth, result = best_costs(instance, HORIZON), ip.solve(instance, iterations=300)
        assert bool(result.wait_excess) == np.isinf(truth).all()
        assert result.wait_excess or costs_of(result, HORIZON) == truth.tolist()


def test_one_order_per_line_allows_no_circle():
    # Each two jobs meet on one machine. Only J1 before J2 before J3 before J1 is on time.
    instance = ip.Instance(
        [[1, 0, 8, 1], [1, 1, 0, 0], [0, 1, 0, 1]], due=[10, 3, 5], release=[0, 0, 2]
    )
    one, free = (ip.solve(instance, ip.MILP(same_order=rule)) for rule in (True, False))
    assert costs_of(one, 20) == best_costs(instance, 20).tolist()
    assert free.front[-1, 1] == 0 < one.front[-1, 1]
    assert ip.Result.from_dict(free.to_dict()).best() == free.best()


def test_idle_time_agrees_with_a_linear_program():
    for seed in range(120):
        instance = instance_with_zeros(seed, jobs=2 + seed % 5)
        plan = random_plan(instance, seed)
        for deadline in [] if plan.wait_excess else [None, plan.makespan, plan.makespan + 2.5]:
            timed = ip.retime(plan, deadline)
            optimum = best_timing(instance, plan.sequences, deadline)
            assert timed.earliness_tardiness == pytest.approx(optimum, abs=1e-7)
            assert deadline is None or timed.makespan <= deadline
            assert ip.check(timed) == []


def test_sequences_give_the_same_plan_again():
    for seed in range(100):
        plan = random_plan(instance_with_zeros(seed, jobs=12), seed)
        assert faults(plan) == []
        assert ip.Schedule.from_sequences(plan.instance, plan.sequences) == plan
        assert ip.Schedule.from_sequences(plan.instance, ip.retime(plan).sequences) == plan


@pytest.mark.parametrize("decoder", [name for name in DECODERS if name != "genes"])
def test_scores_are_those_of_the_schedules(decoder):
    for seed in range(60):
        instance = instance_with_zeros(seed, jobs=10)
        if seed % 2:  # more machines than one vector holds, and some jobs that need them all
            times = np.tile(instance.processing, 5) + (np.arange(10) % 2)[:, None]
            instance = instance.replace(processing=times, machine_names=None)
        order, ticks = np.random.default_rng(seed).permutation(10), instance._ticks
        evaluate = evaluator_for(instance, Decoding(decoder=decoder), "enforce")
        makespan, cost, excess = evaluate(order.astype(np.uint32)[None])[0]
        schedule = decode(instance, order.tolist(), decoder)
        assert ticks.to_time(makespan) == schedule.makespan
        assert ticks.to_cost(cost) == schedule.earliness_tardiness
        assert ticks.to_time(excess) == schedule.wait_excess


@pytest.mark.slow
def test_the_estimate_of_a_move_has_the_true_makespan_and_no_more_than_the_cost():
    for seed in range(100):
        instance = instance_with_zeros(seed, jobs=10).replace(earliness_weight=0)
        archive = Archive(instance._ticks, "enforce")
        stroll = walk.Walk(archive, walk.Aim("cost", archive.shortest), False, seeded(seed))
        stroll._advance(50)
        assert count_wrong_estimates(stroll._lines, stroll._controls, stroll.random) == 0


def test_the_smallest_wait_and_the_quick_proof_agree_with_brute_force():
    for seed in range(30):
        instance = instance_with_zeros(seed, jobs=5)
        answer = ip.smallest_wait(instance, seconds=None)
        assert (answer.proved, ip.check(answer.schedule)) == (True, [])
        assert ip.wait_conflict(answer.schedule.instance) is None
        if answer.limit:
            assert np.isinf(best_costs(instance.replace(max_wait=answer.limit - 1), HORIZON)).all()


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
def test_exported_plans_read_back(suffix, tmp_path):
    for seed in range(6):
        plan = ip.retime(random_plan(instance_with_zeros(seed, jobs=8), seed))
        ip.save(plan, path := tmp_path / f"plan.{suffix}")
        assert ip.read_schedule(path, plan.instance) == plan
        if suffix == "xlsx":  # this sheet has only a position, a start and an end for each job
            assert ip.read_schedule(path, plan.instance, sheet="Jobs") == plan


def test_the_advice_needs_no_line_for_a_job_that_passes_the_first_machine():
    instance = ip.Instance([[5, 1], [5, 1], [0, 1], [0, 1]], release=[0, 0, 1, 2], max_wait=0)
    result = ip.solve(instance)
    advice = advise(result, result.best(), seconds=1e-9)  # no time for a search to correct it
    assert (advice.proved, advice.jobs) == (True, ["J1", "J2"])
    assert (advice.max_wait, advice.lines) == (5, 2)
