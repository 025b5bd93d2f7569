"""Idle time and the local search in shops with changeovers."""

import json
from itertools import pairwise
from threading import Event

import numpy as np
import pytest
from brute_force import best_costs, best_timing, changeover, costs_of
from cases import faults, instance_with_zeros, random_instance, with_changeovers

import ipfslib as ip
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.local_search import insertion, search
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.plans import schedule_of, sequences_of
from ipfslib.algorithms.local_search.stretch_walk import StretchWalk
from ipfslib.algorithms.local_search.team import Team
from ipfslib.algorithms.local_search.walk import Aim, Walk, move_seconds
from ipfslib.algorithms.rest import Rest
from tests.support.move_estimates import count_wrong_estimates

HORIZON = 200


def awkward(seed, jobs):
    """Every kind of changeover, with few times of 0 and with many."""
    instance = (
        instance_with_zeros(seed // 2, jobs) if seed % 2 else random_instance(seed, jobs=jobs)
    )
    return with_changeovers(instance, seed)


def run_line(instance, jobs):
    """In plain Python: the line's length, and by how much its jobs wait too long."""
    free, last = [0] * instance.machines, [None] * instance.machines
    length = excess = 0
    for job in jobs:
        ready = instance.release[job]
        for machine, time in enumerate(instance.processing[job].tolist()):
            if time:
                changing = changeover(instance, last[machine], job, machine)
                start = max(ready, free[machine] + changing)
                if machine == 0 and instance.max_wait is not None:
                    excess += max(0, start - ready - instance.max_wait)
                ready = free[machine] = start + time
                last[machine] = job
        length = max(length, ready)
    return length, excess


def with_job(sequences, job):
    for line, jobs in enumerate(sequences):
        for place in range(len(jobs) + 1):
            yield line, [*jobs[:place], job, *jobs[place:]]


def test_hand_worked_idle_time_keeps_room_for_the_changeover():
    instance = ip.Instance([[2], [3]], due=10, tardiness_weight=5, changeover=4)
    plan = ip.Schedule.from_sequences(instance, [[0, 1]])
    assert ip.retime(plan).start.tolist() == [[1], [7]]
    assert ip.algorithms.retime_curve(plan).tolist() == [[9, 9], [10, 7]]


def test_idle_time_agrees_with_a_linear_program():
    for seed in range(120):
        instance, rng = awkward(seed, 2 + seed % 7), np.random.default_rng(seed)
        cuts = np.sort(rng.integers(0, instance.jobs + 1, instance.lines - 1))
        plan = ip.Schedule.from_sequences(instance, np.split(rng.permutation(instance.jobs), cuts))
        for deadline in [] if plan.wait_excess else [None, plan.makespan, plan.makespan + 2.5]:
            timed = ip.retime(plan, deadline)
            optimum = best_timing(instance, plan.sequences, deadline)
            assert timed.earliness_tardiness == pytest.approx(optimum, abs=1e-7)
            assert deadline is None or timed.makespan <= deadline
            assert ip.check(timed) == []


def test_small_fronts_are_exact_at_every_deadline_and_after_saving():
    for seed in range(60):
        instance = awkward(seed, 2 + seed % 4)
        truth, result = best_costs(instance, HORIZON), ip.solve(instance)
        if np.isinf(truth).all():
            assert result.status == "infeasible"
            continue
        assert result.status == "optimal"
        assert costs_of(result, HORIZON) == truth.tolist()
        loaded = ip.Result.from_dict(json.loads(json.dumps(result.to_dict())))
        assert list(loaded.schedules) == list(result.schedules)
        assert not any(map(ip.check, loaded.schedules))


def test_annealing_alone_finds_the_exact_fronts(monkeypatch):
    instances = [awkward(seed, 7) for seed in range(20)]
    exact = [ip.solve(instance) for instance in instances]
    monkeypatch.setattr(search, "MOST_JOBS_TO_ENUMERATE", 0)
    for instance, truth in zip(instances, exact):
        result = ip.solve(instance, iterations=300)
        assert result.wait_excess == truth.wait_excess
        if not truth.wait_excess:  # the least violating plans can lie too far apart for a walk
            assert result.front.tolist() == truth.front.tolist()


@pytest.mark.parametrize("kind", ["cost", "makespan", "excess"])
def test_what_a_walk_remembers_is_true_after_many_moves(kind):
    for seed in range(90):
        instance = awkward(seed, 5 + seed % 23)
        ticks, archive = instance._ticks, Archive(instance._ticks, "enforce")
        deadline = archive.shortest + 5 if kind == "cost" and seed % 7 else np.inf
        walk = Walk(archive, Aim(kind, deadline), False, seeded(seed))
        walk._controls["uphill_share"] = 0.3
        walk._advance(3000)
        state = walk._lines.state[:-2]
        sequences = [jobs[:size].tolist() for jobs, size in zip(walk._lines.order, state["size"])]
        lengths, excesses = zip(*(run_line(instance, jobs) for jobs in sequences))
        assert ticks.to_time(state["excess"]).tolist() == list(excesses)
        if kind != "excess":
            assert ticks.to_time(state["makespan"]).tolist() == list(lengths)
        plan = ip.Schedule.from_sequences(instance, sequences)
        if kind == "cost" and plan.makespan <= ticks.to_time(deadline):
            timed = ip.retime(plan, ticks.to_time(deadline))
            assert ticks.to_cost(state["cost"].sum()) == timed.earliness_tardiness
        assert faults(schedule_of(Rest(instance), walk._best[None], 0)) == []


@pytest.mark.slow
def test_the_estimate_of_a_move_has_the_true_makespan_and_no_more_than_the_cost():
    for seed in range(100):
        instance = awkward(seed, 10).replace(earliness_weight=0)
        archive = Archive(instance._ticks, "enforce")
        walk = Walk(archive, Aim("cost", archive.shortest), False, seeded(seed))
        walk._advance(50)
        if archive.changeovers is not None:
            assert count_wrong_estimates(walk._lines, walk._controls, walk.random) == 0


def test_neh_takes_the_places_that_a_plain_search_takes():
    for seed in range(30):
        instance = awkward(seed, 11)
        sequences = [[] for _ in range(instance.lines)]
        for job in np.argsort(-instance.processing.sum(axis=1), kind="stable").tolist():
            line, jobs = min(with_job(sequences, job), key=lambda it: run_line(instance, it[1])[0])
            sequences[line] = jobs
        plan = insertion.neh(Archive(instance._ticks, "report"), lambda: False)
        assert [jobs.tolist() for jobs in sequences_of(plan, instance.jobs)] == sequences


def test_after_the_descent_no_makespan_can_be_cut_by_moving_one_job():
    for seed in range(45):
        instance = awkward(seed, 10).replace(release=0)
        archive = Archive(instance._ticks, "report")
        insertion.descend(archive, lambda: False)
        sequences = [jobs.tolist() for jobs in sequences_of(archive.plan_for(0), instance.jobs)]
        makespan = instance._ticks.to_time(archive.shortest)
        for job in range(instance.jobs):
            rest = [[other for other in jobs if other != job] for jobs in sequences]
            for line, jobs in with_job(rest, job):
                moved = [*rest[:line], jobs, *rest[line + 1 :]]
                assert max(run_line(instance, each)[0] for each in moved) >= makespan


def one_plain_line(seed, jobs):
    rng = np.random.default_rng(seed)
    times, release = rng.integers(1, 10, (jobs, 1 + seed % 7)), rng.integers(0, 6 * jobs, jobs)
    instance = with_changeovers(ip.Instance(times, release=release * (seed % 2)), seed)
    return instance if instance.changeover.any() else instance.replace(changeover=2)


def test_what_a_stretch_walk_remembers_is_true_after_many_steps():
    for seed in range(90):
        instance = one_plain_line(seed, 1 + seed % 29)
        archive, to_time = Archive(instance._ticks, "report"), instance._ticks.to_time
        walk = StretchWalk(archive, Aim("makespan"), False, seeded(seed))
        walk._controls["uphill_share"] = 0.5
        for _ in range(10):
            walk._advance(300)
            assert to_time(walk.standing[1]) == run_line(instance, walk._line.order.tolist())[0]
        best = schedule_of(Rest(instance), walk._best[None], 0)
        assert best.makespan == to_time(walk._controls["best_value"])


def test_a_stretch_walk_finds_the_least_makespan():
    for seed in range(30):
        instance = one_plain_line(seed, 8)
        walk = StretchWalk(Archive(instance._ticks, "report"), Aim("makespan"), False, seeded(seed))
        walk.cool((0, 1), 100_000, np.inf, Event())
        least = ip.solve(instance, objective="makespan").front[0, 0]
        assert instance._ticks.to_time(walk.archive.shortest) == least


def test_the_number_of_workers_does_not_change_the_result():
    instance = one_plain_line(5, 30).replace(due=100)
    one, three = (ip.solve(instance, ip.LocalSearch(workers=n), iterations=50) for n in (1, 3))
    assert list(one.schedules) == list(three.schedules)


def test_first_plans_batch_as_far_as_due_dates_allow():
    """Each day's work fits only if it is run by family, and none can wait for another day."""
    day, family = np.repeat(np.arange(10), 30), np.tile(np.arange(3), 100)
    instance = ip.Instance(
        np.ones((300, 1)), due=60 * (day + 1), earliness_weight=0, family=family, changeover=10
    )
    assert ip.solve(instance, iterations=0).front[-1, 1] == 0


def test_a_first_plan_runs_each_family_once():
    rng = np.random.default_rng(0)
    family = rng.integers(0, 12, 300)
    times, due = rng.integers(1, 20, (300, 4)), rng.integers(0, 3000, 300)
    instance = ip.Instance(times, due=due, family=family, changeover=500)
    (jobs,) = ip.solve(instance, objective="makespan", iterations=0).best().sequences
    assert sum(family[one] != family[other] for one, other in pairwise(jobs)) == 11


@pytest.mark.parametrize("lines", [1, 6])
def test_changes_that_are_forbidden_by_a_huge_time_are_avoided(lines):
    rng = np.random.default_rng(lines)
    table = np.where(rng.random((40, 40)) < 0.4, 10**7, rng.integers(1, 30, (40, 40)))
    instance = ip.Instance(rng.integers(1, 100, (40, 5)), lines=lines, changeover=table)
    best = ip.solve(instance, objective="makespan", iterations=100).best()
    assert best.changeovers.max() < 30
    assert all(best.sequences)


def test_one_time_for_thousands_of_families_needs_no_table():
    instance = ip.Instance(np.ones((4000, 2)), lines=2, changeover=3)
    result = ip.solve(instance, objective="makespan", iterations=1)
    assert result.front[0, 0] == 2000 + 3 * 1999 + 1
    assert ip.check(result.best()) == []


def test_the_default_budget_does_not_grow_when_the_makespan_is_settled_at_once(monkeypatch):
    """One late release settles it. A move for the cost takes longer than one for the makespan."""
    rng = np.random.default_rng(0)
    times, due = rng.integers(1, 9, (14, 3)), rng.integers(9, 80, 14)
    instance = ip.Instance(times, due=due, release=[0] * 13 + [900], changeover=2)
    ip.solve(instance, iterations=1)  # whose toy runs must not be counted
    stage, seconds = Team.stage, []

    def counted_stage(team, aims, *arguments, **options):
        before = team.moves
        stage(team, aims, *arguments, **options)
        seconds.append((team.moves - before) * move_seconds(team.archive, aims[0].kind))

    monkeypatch.setattr(Team, "stage", counted_stage)
    assert ip.solve(instance).gap[0] == 0
    assert sum(seconds) == pytest.approx(3 * (14 / 50) ** 1.2, rel=0.1)
