"""What finds the two ends of the front: insertion, the placing walk and the beams."""

from itertools import permutations
from threading import Event

import numpy as np
import pytest
from cases import faults, instance_with_zeros, random_instance

import ipfslib as ip
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.local_search import beams, ends, insertion, places, search
from ipfslib.algorithms.local_search.archive import Archive
from ipfslib.algorithms.local_search.placing_walk import PlacingWalk
from ipfslib.algorithms.local_search.plans import schedule_of, sequences_of
from ipfslib.algorithms.local_search.walk import Aim
from ipfslib.algorithms.rest import Rest

COST = "earliness-tardiness"


def shop(seed, jobs, machines, lines=1, **more):
    times = np.random.default_rng(seed).integers(1, 100, (jobs, machines))
    return ip.Instance(times, lines=lines, **more)


def completions(instance, jobs):
    """One line, in plain Python."""
    free, ends = [0] * instance.machines, []
    for job in jobs:
        ready = instance.release[job]
        for machine, time in enumerate(instance.processing[job].tolist()):
            if time:
                ready = free[machine] = max(ready, free[machine]) + time
        ends.append(ready)
    return np.array(ends)


def length(instance, jobs):
    return max(completions(instance, jobs), default=0)


def tardiness(instance, jobs):
    jobs = list(jobs)
    late = np.maximum(completions(instance, jobs) - instance.due[jobs], 0)
    return late @ instance.tardiness_weight[jobs]


def with_job(sequences, job):
    """Every line and place for it."""
    for line, jobs in enumerate(sequences):
        for place in range(len(jobs) + 1):
            yield line, [*jobs[:place], job, *jobs[place:]]


def lists_of(plan, instance):
    return [jobs.tolist() for jobs in sequences_of(plan, instance.jobs)]


def many_lines(seed):
    rng = np.random.default_rng([seed, 2])
    jobs, lines = int(rng.integers(9, 26)), int(rng.integers(3, 13))
    if seed % 3 == 0:
        return random_instance(seed, jobs=jobs).replace(lines=lines)
    release = rng.integers(0, 150, jobs) if seed % 2 else 0
    due = rng.integers(100, 900, jobs)
    return shop(seed, jobs, int(rng.integers(1, 16)), lines, release=release, due=due)


@pytest.mark.parametrize(
    ("objective", "iterations"), [("makespan", 1), ("makespan", 50), ("both", 20)]
)
def test_no_makespan_can_be_cut_by_moving_one_job(objective, iterations):
    for seed in range(24):
        instance = many_lines(seed)
        best = ip.solve(instance, objective=objective, iterations=iterations).schedules[0]
        assert faults(best) == []
        for job in range(instance.jobs):
            rest = [[other for other in jobs if other != job] for jobs in best.sequences]
            if max(length(instance, jobs) for jobs in rest) == best.makespan:
                continue
            for line, jobs in with_job(rest, job):
                if length(instance, jobs) < best.makespan:
                    moved = [*rest[:line], jobs, *rest[line + 1 :]]
                    excess = ip.Schedule.from_sequences(instance, moved).wait_excess
                    assert excess > best.wait_excess


@pytest.mark.parametrize("max_wait", [None, 5000])
def test_annealing_leaves_no_line_empty_when_lines_have_few_jobs(monkeypatch, max_wait):
    monkeypatch.setattr(search, "begin_with_neh", lambda *_: None)
    monkeypatch.setattr(search, "end_with_descent", lambda _: None)
    for seed in range(4):
        instance = shop(seed, 40, 10, 12, max_wait=max_wait)
        best = ip.solve(instance, objective="makespan", iterations=500).best()
        rival = ip.NSGA2(decoder="round-robin")
        assert all(best.sequences)
        assert best.makespan <= ip.solve(instance, rival, objective="makespan").front[0, 0]


def test_neh_gives_the_published_makespan():
    first_of_taillard = ip.benchmark("taillard", "20_05", 1)
    instance = ip.Instance(first_of_taillard.processing)
    plan = insertion.neh(Archive(instance._ticks, "report"), lambda: False)
    assert schedule_of(Rest(instance), plan[None], 0).makespan == 1286


def test_neh_takes_the_places_that_a_plain_search_takes():
    for seed in range(30):
        instance = instance_with_zeros(seed, 11) if seed % 2 else random_instance(seed, jobs=11)
        sequences = [[] for _ in range(instance.lines)]
        for job in np.argsort(-instance.processing.sum(axis=1), kind="stable").tolist():
            line, jobs = min(with_job(sequences, job), key=lambda it: length(instance, it[1]))
            sequences[line] = jobs
        plan = insertion.neh(Archive(instance._ticks, "report"), lambda: False)
        assert lists_of(plan, instance) == sequences


def test_neh_for_tardiness_takes_the_last_best_place():
    for seed in range(20):
        rng = np.random.default_rng(seed)
        weights, due = rng.integers(1, 5, 12), rng.permutation(12) * 40
        instance, order = shop(seed, 12, 3, due=due, tardiness_weight=weights), []
        for job in np.argsort(due).tolist():
            options = [jobs for _, jobs in with_job([order], job)]
            order = min(reversed(options), key=lambda jobs: tardiness(instance, jobs))
        archive = Archive(instance._ticks, "report")
        plan = insertion.neh_for_tardiness(archive, np.inf, lambda: False)
        assert lists_of(plan, instance) == [order]
        hasty = insertion.neh_for_tardiness(archive, 0, lambda: False)
        assert lists_of(hasty, instance) == [np.argsort(due).tolist()]


def test_neh_copes_with_a_line_that_fills_up():
    times = np.vstack([np.full((9, 2), 10_000), np.ones((200, 2))])
    instance = ip.Instance(times, lines=10, due=0)
    archive = Archive(instance._ticks, "report")
    for plan in (
        insertion.neh(archive, lambda: False),
        insertion.neh_for_tardiness(archive, np.inf, lambda: False),
    ):
        assert faults(schedule_of(Rest(instance), plan[None], 0)) == []


def test_what_a_placing_walk_remembers_is_true_after_many_steps():
    for seed in range(30):
        instance = many_lines(3 * seed + 1).replace(lines=1 + seed % 6)
        walk = PlacingWalk(Archive(instance._ticks, "report"), Aim("makespan"), False, seeded(seed))
        walk._controls["uphill_share"], walk._controls["band"] = 0.5, 40
        walk._advance(20_000)
        now = walk._best.copy()
        places.write_places(walk._places.links, instance.lines, now)
        lengths = [length(instance, jobs) for jobs in lists_of(now, instance)]
        assert walk._places.lengths.tolist() == lengths
        ticks, free_at = instance._ticks, walk.archive.opening.free_at
        fresh = places.places_for(now, ticks.processing, ticks.release, free_at)
        assert np.array_equal(fresh.tables, walk._places.tables)
        assert (
            schedule_of(Rest(instance), walk._best[None], 0).makespan
            == walk._controls["best_value"]
        )


def test_a_placing_walk_finds_the_least_makespan():
    for seed in range(10):
        release = np.random.default_rng(seed).integers(0, 200, 8)
        instance = shop(seed, 8, 2 + seed, 1 + seed % 4, release=release)
        walk = PlacingWalk(Archive(instance._ticks, "report"), Aim("makespan"), False, seeded(seed))
        walk.cool((0, 1), 100_000, np.inf, Event())
        assert walk.archive.shortest == ip.solve(instance, objective="makespan").front[0, 0]


@pytest.mark.parametrize("jobs", [16, 32])
def test_times_too_fine_for_short_numbers_are_searched_as_well(jobs):
    coarse = shop(0, jobs, 8, lines=3 if jobs == 16 else 1)
    noise = np.random.default_rng(0).random(coarse.processing.shape) * 1e-4
    fine = coarse.replace(processing=coarse.processing + noise)
    assert fine._ticks.horizon > 2**40
    makespans = [
        ip.solve(each, objective="makespan", iterations=2000).front[0, 0] for each in (coarse, fine)
    ]
    assert makespans[1] == pytest.approx(makespans[0], rel=0.005)


def finished(beam, width):
    while beam.jobs_left and beam.width:
        beam.grow(width)
    return beam


def test_a_beam_that_keeps_every_plan_finds_the_optimum():
    for seed in range(8):
        rng = np.random.default_rng(seed)
        plain = shop(seed, 6, 2 + seed)
        archive = Archive(plain._ticks, "report")
        least = min(length(plain, order) for order in permutations(range(6)))
        beam = finished(beams.MakespanBeam(archive), 720)
        assert bool(beam.width) == (least < archive.shortest)
        if beam.width:
            assert length(plain, beam.best_plan()[:6]) == least

        dated = plain.replace(due=rng.integers(0, 500, 6), release=rng.integers(0, 99, 6))
        beam = finished(beams.CostBeam(Archive(dated._ticks, "report")), 720)
        least = min(tardiness(dated, order) for order in permutations(range(6)))
        assert tardiness(dated, beam.best_plan()[:6]) == least


@pytest.mark.parametrize(
    ("objective", "jobs", "machines", "lines"),
    [("makespan", 100, 20, 1), (COST, 150, 10, 1), (COST, 200, 10, 2)],
)
def test_beams_beat_annealing_on_long_lines(monkeypatch, objective, jobs, machines, lines):
    instance = shop(1, jobs, machines, lines, due=0, earliness_weight=0)
    options = {
        "objective": objective,
        "evaluations": 1_000_000 if objective == "makespan" else 60_000,
    }
    first, again = (ip.solve(instance, ip.LocalSearch(workers=n), **options) for n in (1, 2))
    assert first.best() == again.best()
    assert first.evaluations <= options["evaluations"]
    assert faults(first.best()) == []
    monkeypatch.setattr(ends, "_suits_a_beam", lambda *_: False)
    column = int(objective == COST)
    assert first.front[0, column] < ip.solve(instance, **options).front[0, column]


def test_ctrl_c_during_a_beam_returns_the_best_so_far(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(beams.Beam, "grow", interrupt)
    result = ip.solve(shop(0, 40, 10), objective="makespan", iterations=2000)
    assert result.interrupted
    assert faults(result.best()) == []
