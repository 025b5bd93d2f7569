"""The decoders behind the readings of the paper, each against a plain version."""

from collections import Counter

import numpy as np
import pytest
from cases import faults, instance_with_zeros, random_instance, with_changeovers

import ipfslib as ip
from ipfslib.algorithms import decode, generations
from ipfslib.algorithms.evolutionary.operators import breed
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.lbp.evaluator import Evaluator
from ipfslib.algorithms.lbp.literal import LiteralEvaluator
from ipfslib.algorithms.settings import DECODERS, Decoding
from ipfslib.analysis.studies.literal_runs import with_literal_phase_4

CASE = ip.benchmark("paper", "20_05")
ORDER_DECODERS = [decoder for decoder in DECODERS if decoder != "genes"]


def shuffled(instance, seed):
    return np.random.default_rng(seed).permutation(instance.jobs).tolist()


def without_passing(seed):
    """A job that passes machines may be listed out of its order in `sequences`."""
    instance = random_instance(seed, most_jobs=20)
    return instance.replace(processing=instance.processing + 1)


def used(sequences):
    return [jobs for jobs in sequences if jobs]


def plain_objectives(instance, sequences, move_back=False):
    ends = {}
    for jobs in sequences:
        free = [0] * instance.machines
        for job in jobs:
            ready = instance.release[job]
            for machine, time in enumerate(instance.processing[job]):
                if time:
                    start = max(ready, free[machine])
                    if move_back and machine == 0 and instance.max_wait is not None:
                        start = min(start, ready + instance.max_wait)
                    ready = free[machine] = start + time
            ends[job] = ready
    cost = 0
    for job, end in ends.items():
        late = 0 if instance.due is None else end - instance.due[job]
        cost += max(late * instance.tardiness_weight[job], -late * instance.earliness_weight[job])
    return pytest.approx([max(ends.values()), cost])


def scored(evaluate, chromosome):
    scores = evaluate(np.array([chromosome], np.uint32))
    return evaluate.instance._ticks.to_points(scores)[0].tolist()


def test_blocks_cut_the_order_into_nearly_equal_parts():
    assert decode(ip.Instance([[1]] * 5, lines=2), [4, 0, 3, 1, 2], "blocks").sequences == [
        [4, 0, 3],
        [1, 2],
    ]
    for seed in range(100):
        instance = without_passing(seed)
        order = shuffled(instance, seed)
        blocks = used(decode(instance, order, "blocks").sequences)
        assert [job for jobs in blocks for job in jobs] == order
        assert len(blocks) == min(instance.lines, instance.jobs)
        assert max(map(len, blocks)) - min(map(len, blocks)) <= 1


@pytest.mark.parametrize("kind", [ip.NSGA2, ip.MOPSO])
def test_a_random_assignment_holds_for_a_whole_run(kind):
    for seed in range(3):
        line_of = decode(CASE, range(20), "random", seed=seed).line.tolist()

        def plain(instance, order, line_of=line_of):
            return [[job for job in order if line_of[job] == line] for line in range(3)]

        ours, theirs = (
            ip.solve(CASE, kind(decoder=decoder), wait="report", seed=seed, iterations=4)
            for decoder in ("random", plain)
        )
        assert ours.front.tolist() == theirs.front.tolist()
        assert all(schedule.line.tolist() == line_of for schedule in ours.schedules)
        steps = generations(CASE, kind(decoder="random"), wait="report", seed=seed, iterations=4)
        assert steps[-1].front.tolist() == ours.front.tolist()


def test_random_lines_are_drawn_evenly_and_independently():
    shop = ip.Instance([[1]] * 3, lines=3)
    draws = Counter(tuple(decode(shop, [0, 1, 2], "random", seed=s).line) for s in range(1080))
    assert len(draws) == 27
    assert min(draws.values()) >= 20 and max(draws.values()) <= 62  # 40 are expected


@pytest.mark.parametrize("sort", [False, True])
def test_genes_name_each_jobs_line(sort):
    for seed in range(100):
        instance = random_instance(seed, most_jobs=20)
        order, lines = shuffled(instance, seed), min(instance.lines, instance.jobs)
        genes = np.random.default_rng(seed).integers(lines, size=instance.jobs).tolist()
        visits = sorted(order, key=lambda job: instance.release[job]) if sort else order
        sequences = [[job for job in visits if genes[job] == line] for line in range(lines)]
        evaluate = Evaluator(instance, Decoding(decoder="genes", sort_by_release=sort), "report")
        assert scored(evaluate, order + genes) == plain_objectives(instance, sequences)
        assert evaluate.schedule(np.array(order + genes, np.uint32)).line.tolist() == genes


def test_genes_are_inherited_from_both_parents_and_mutate_one_at_a_time():
    mother, father = [*range(8), *[0] * 8], [*range(7, -1, -1), *[1] * 8]
    chromosomes, parents = (
        np.array([mother, father], np.uint32),
        np.arange(400, dtype=np.uint32) % 2,
    )
    crossed = breed(chromosomes, 8, 3, parents, 300, 2, 1.0, 0, 0.0, seeded(0))
    assert (np.sort(crossed[:, :8]) == np.arange(8)).all()
    assert set(crossed[:, 8:].flat) == {0, 1}
    assert crossed[:, 8:].mean(axis=0) == pytest.approx([0.5] * 8, abs=0.12)
    mutated = breed(chromosomes, 8, 3, parents * 0, 300, 2, 0.0, 0, 1.0, seeded(0))[:, 8:]
    assert set(np.count_nonzero(mutated, axis=1)) == {0, 1}
    assert set(mutated.flat) == {0, 1, 2} and mutated.any(axis=0).all()


@pytest.mark.parametrize("kind", [ip.NSGA2, ip.MOPSO])
def test_genes_find_lines_that_no_equal_split_has(kind):
    shop = ip.Instance([[5], [1], [1], [1], [1], [1]], lines=2)
    assert ip.solve(shop, kind(decoder="genes"), iterations=20).best().makespan == 5
    assert ip.solve(shop, kind(decoder="blocks"), iterations=20).best().makespan == 7


@pytest.mark.parametrize("decoder", [*ORDER_DECODERS, lambda instance, order: [order]])
def test_any_decoders_lines_can_be_sorted_by_release(decoder):
    for seed in range(60):
        instance = without_passing(seed)
        order = shuffled(instance, seed)
        before = decode(instance, order, decoder, repair="never").sequences
        by_release = [sorted(jobs, key=lambda job: instance.release[job]) for jobs in before]
        after = decode(instance, order, decoder, sort_by_release=True)
        assert after == ip.Schedule.from_sequences(instance, by_release)


def test_repair_still_applies_to_the_lbp_alone():
    order = shuffled(CASE, 0)
    assert decode(CASE, order, "static", repair="always") == decode(CASE, order, "static")
    assert decode(CASE, order, repair="always") == decode(CASE, order, sort_by_release=True)


@pytest.mark.parametrize("kind", [ip.NSGA2, ip.MOPSO])
@pytest.mark.parametrize("decoder", ["random", "blocks", "genes"])
def test_searches_return_what_they_scored_on_any_shape(kind, decoder):
    for seed in range(30):
        instance = random_instance(seed, most_jobs=12)
        start = "release" if seed % 3 else "random"
        settings = kind(decoder=decoder, sort_by_release=seed % 2 == 0, start=start)
        result = ip.solve(instance, settings, seed=seed, evaluations=250)
        for point, schedule in zip(result.front.tolist(), result.schedules):
            assert faults(schedule) == []
            assert point == plain_objectives(instance, schedule.sequences)


@pytest.mark.parametrize("decoder", [*DECODERS, lambda instance, order: [order]])
def test_scores_with_changeovers_are_those_of_the_schedules(decoder):
    for seed in range(60):
        plain = instance_with_zeros(seed, 9) if seed % 4 == 0 else random_instance(seed, scale=0.5)
        instance, kind = with_changeovers(plain, seed), [ip.NSGA2, ip.MOPSO][seed % 2]
        settings = kind(decoder=decoder, sort_by_release=seed % 7 == 0)
        result = ip.solve(instance, settings, seed=seed, iterations=1)
        for point, schedule in zip(result.front.tolist(), result.schedules):
            assert faults(schedule) == []
            assert point == [schedule.makespan, schedule.earliness_tardiness]
            assert result.wait_excess == schedule.wait_excess
        last = generations(instance, settings, seed=seed, iterations=1)[-1]
        assert last.front.tolist() == result.front.tolist()


@pytest.mark.parametrize("decoder", ["lbp", "random"])
def test_the_literal_phase_4_is_scored_as_printed(decoder):
    for seed in range(100):
        instance = random_instance(seed, most_jobs=20)
        order = shuffled(instance, seed)
        line_of = decode(instance, order, decoder).line
        visits = sorted(order, key=lambda job: instance.release[job])
        sequences = [[job for job in visits if line_of[job] == line] for line in set(line_of)]
        expected = plain_objectives(instance, sequences, move_back=True)
        decoding = Decoding(decoder=decoder, sort_by_release=True)
        evaluate = LiteralEvaluator(instance, decoding, "report")
        assert scored(evaluate, order) == expected
        exhibit = evaluate.schedule(np.array(order, np.uint32))
        assert [exhibit.makespan, exhibit.earliness_tardiness] == expected


def test_solve_never_moves_a_start_back():
    settings = with_literal_phase_4(ip.NSGA2(sort_by_release=True))
    schedule = ip.solve(CASE, settings, wait="report", iterations=2).best()
    assert faults(schedule) == [] and schedule.wait_excess > 0


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="needs a line for each job"):
        decode(CASE, range(20), "genes")
    with pytest.raises(TypeError, match="sort_by_release must be True or False"):
        ip.NSGA2(sort_by_release="yes")
    with pytest.raises(ValueError, match="seed"):
        decode(CASE, range(20), "random", seed=-1)
