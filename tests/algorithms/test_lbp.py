import math

import numpy as np
import pytest
from brute_force import changeover
from cases import faults, random_instance, with_changeovers

import ipfslib as ip
from ipfslib.algorithms import criticality, decode, lbp_decisions, literal_repair

HAND = ip.Instance(
    [[4, 4], [2, 2], [3, 3], [1, 2], [2, 3]],
    due=[20, 5, 30, 9, 12], release=[0, 1, 0, 2, 0], lines=2, max_wait=3,
)  # fmt: skip


def table_2(instance, repair, order=None, move_back=False):
    """The paper's pseudo-code, line by line."""
    p, r, lines = instance.processing, instance.release, range(instance.lines)
    jobs = range(instance.jobs)
    d = [math.inf] * len(r) if instance.due is None else instance.due
    limit = math.inf if instance.max_wait is None else instance.max_wait
    total = p.sum(axis=1)
    crit = [total[j] / (max(total) or 1) + 1 / (max(0, d[j] - r[j] - total[j]) + 1) for j in jobs]
    critical = sorted(jobs, key=lambda j: -crit[j])[: -(-2 * len(r) // 5)]
    order = order or critical + [j for j in jobs if j not in critical]
    clock, load, line = [0] * len(lines), [0] * len(lines), {}

    def changeovers(before, j):
        """On each machine, from the last of the jobs before that used it."""
        last = [next((i for i in before[::-1] if own[i]), None) for own in p.T]
        return np.where(p[j], [changeover(instance, i, j, k) for k, i in enumerate(last)], 0)

    for j in [j for j in order if j in critical] + [j for j in order if j not in critical]:
        extra = [changeovers([i for i in line if line[i] == k], j).sum() for k in lines]
        ready = np.add(clock, extra)
        fit = [k for k in lines if max(ready[k], r[j]) - r[j] <= limit or not p[j, 0]]
        if j not in critical:
            line[j] = min(fit or lines, key=lambda k: load[k] + extra[k])
        elif fit:
            line[j] = min(fit, key=lambda k: max(ready[k], r[j]) + total[j])
        else:
            line[j] = min(lines, key=lambda k: ready[k] + total[j])
        clock[line[j]] = max(ready[line[j]], r[j]) + total[j]
        load[line[j]] += extra[line[j]] + total[j]
    start = np.zeros_like(p)

    def run(sequence):
        previous = [0] * instance.machines
        for place, j in enumerate(sequence):
            free = np.where(p[j], previous, 0)  # no job waits for a machine that it passes
            free = free + changeovers(sequence[:place], j)
            start[j, 0] = max(r[j], free[0])
            if move_back:
                start[j, 0] = min(start[j, 0], r[j] + limit)
            for k in range(1, instance.machines):
                start[j, k] = max(free[k], start[j, k - 1] + p[j, k - 1])
            previous = np.where(p[j], start[j] + p[j], previous)
        return any(start[j, 0] - r[j] > limit for j in sequence)

    for k in lines:
        sequence = [j for j in order if line[j] == k]
        if run(sequence) or repair == "always":
            run(sorted(sequence, key=lambda j: r[j]))
    return [line[j] for j in jobs], start.tolist()


def test_hand_worked_example():
    # Totals 8, 4, 6, 3, 5 and slacks 12, 0, 24, 4, 7 make J2 and J1 critical. J2 takes line 1
    # (clock 5) and J1 line 2 (clock 8). No clock suits J3, so the lighter line 1 takes it; then
    # J4 goes to line 2 (8 < 10) and J5 to line 1 (10 < 11). J5 would wait 6 there, so line 1
    # is sorted by release: J3, J5, J2.
    assert criticality(HAND) == pytest.approx([1 + 1 / 13, 1.5, 0.79, 0.575, 0.75])
    schedule = ip.load_balance(HAND)
    assert schedule.sequences == [[2, 4, 1], [0, 3]]
    assert schedule.completion.tolist() == [8, 11, 6, 10, 9]
    assert (schedule.makespan, schedule.earliness_tardiness, schedule.wait_excess) == (11, 46, 1)
    assert ip.load_balance(HAND, wait="report").sequences == [[1, 2, 4], [0, 3]]
    steps = lbp_decisions(HAND)
    assert [(s.job, s.phase, s.line) for s in steps] == [
        (1, 2, 0), (0, 2, 1), (2, 3, 0), (3, 3, 1), (4, 3, 0),
    ]  # fmt: skip
    assert (steps[3].clocks, steps[3].loads) == ((11, 8), (10, 8))
    assert "line 2 has the least load, 8" in steps[3].why


@pytest.mark.parametrize("repair", ["violations", "always"])
@pytest.mark.parametrize("has_changeovers", [False, True])
def test_agrees_with_table_2_alone_and_as_a_decoder(repair, has_changeovers):
    for seed in range(300):
        instance = random_instance(seed, most_jobs=20)
        if has_changeovers:
            instance = with_changeovers(instance, seed)
        alone = ip.load_balance(instance, repair=repair)
        assert (alone.line.tolist(), alone.start.tolist()) == table_2(instance, repair)
        order = np.random.default_rng(seed).permutation(instance.jobs).tolist()
        decoded = decode(instance, order, repair=repair)
        assert (decoded.line.tolist(), decoded.start.tolist()) == table_2(instance, repair, order)
        assert faults(alone) == faults(decoded) == []
        assert all(step.line == decoded.line[step.job] for step in lbp_decisions(instance, order))


def test_a_decision_counts_the_changeovers_on_each_line():
    shop = ip.Instance([[3, 3], [2, 2], [1, 1], [1, 1]], lines=2, family=[*"abac"], changeover=2)
    third, fourth = lbp_decisions(shop)[2:]
    assert (third.clocks, third.line) == ((6, 4 + 4), 0)
    assert (fourth.loads, fourth.line) == ((8 + 4, 4 + 4), 1)
    assert fourth.why.endswith("least load, 8. It needs 4 of changeovers, counted here.")
    assert decode(shop, range(4), "first-free").sequences == [[0, 2], [1, 3]]
    with pytest.raises(ValueError, match="has no changeovers, and this instance has some"):
        literal_repair(shop)


def test_the_literal_phase_4_overlaps():
    instance = ip.benchmark("paper", "20_05")
    exhibit = literal_repair(instance)
    assert exhibit.start.tolist() == table_2(instance, "always", move_back=True)[1]
    assert exhibit.wait_excess == 0
    assert any("overlap" in fault for fault in ip.check(exhibit))


@pytest.mark.parametrize(
    ("decoder", "sequences"),
    [
        ("static", [[0, 4, 2], [3, 1]]),
        ("round-robin", [[0, 4, 2], [3, 1]]),
        ("first-free", [[0, 1], [3, 4, 2]]),
        (lambda instance, order: [order[:1], order[1:]], [[0], [3, 4, 1, 2]]),
    ],
)
def test_other_decoders(decoder, sequences):
    assert decode(HAND, [0, 3, 4, 1, 2], decoder).sequences == sequences


def test_static_goes_by_job_and_round_robin_by_position():
    assert decode(HAND, [1, 0, 2, 3, 4], "static").sequences == [[0, 2, 4], [1, 3]]
    assert decode(HAND, [1, 0, 2, 3, 4], "round-robin").sequences == [[1, 2, 4], [0, 3]]
