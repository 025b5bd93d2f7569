"""The textbook methods, against brute force, plain versions and published values."""

import _thread
import math
import threading
import time
from itertools import permutations

import numpy as np
import pytest

import ipfslib as ip
from ipfslib.algorithms import dispatch, iterated_greedy, johnson, makespan_bound, neh
from ipfslib.algorithms.classics import greedy
from tests.support.brute_force import best_costs, changeover
from tests.support.cases import faults, instance_with_zeros, random_instance, with_changeovers

RULES = ["fifo", "spt", "lpt", "edd", "slack"]
# ta001 to ta010
PUBLISHED_NEH = [1286, 1365, 1159, 1325, 1305, 1228, 1278, 1223, 1291, 1151]
BEST_KNOWN = [1278, 1359, 1081, 1293, 1235, 1195, 1234, 1206, 1230, 1108]


def taillard(group, case):
    return ip.Instance(ip.benchmark("taillard", group, case).processing)


def random_times(jobs, machines):
    return ip.Instance(np.random.default_rng(0).integers(1, 100, (jobs, machines)))


def awkward(seed):
    return instance_with_zeros(seed, 1 + seed % 9) if seed % 2 else random_instance(seed)


def line_end(instance, jobs):
    free_at, end = [0] * instance.machines, 0
    last_job = [None] * instance.machines
    for job in jobs:
        ready = instance.release[job]
        for machine, duration in enumerate(instance.processing[job]):
            if duration:
                free_at[machine] += changeover(instance, last_job[machine], job, machine)
                last_job[machine] = job
                ready = free_at[machine] = max(ready, free_at[machine]) + duration
        end = max(end, ready)
    return end


def insertions(sequences, job):
    for line, jobs in enumerate(sequences):
        for place in range(len(jobs) + 1):
            yield line, [*jobs[:place], job, *jobs[place:]]


def plain_neh(instance):
    sequences = [[] for _ in range(instance.lines)]
    for job in sorted(range(instance.jobs), key=lambda job: -instance.processing[job].sum()):
        line, jobs = min(insertions(sequences, job), key=lambda way: line_end(instance, way[1]))
        sequences[line] = jobs
    return ip.Schedule.from_sequences(instance, sequences)


def shortest_makespan(instance, same_order=True):
    horizon = int(instance.release.max() + instance._most_work)
    costs = best_costs(instance.replace(due=None, max_wait=None), horizon, same_order)
    return np.isfinite(costs).argmax()


def every_schedule(instance):
    yield from (dispatch(instance, rule) for rule in RULES[: 3 if instance.due is None else 5])
    yield neh(instance)
    yield iterated_greedy(instance, iterations=5)
    if instance.machines == 2:
        yield johnson(instance)


@pytest.mark.parametrize("seed", range(60))
def test_every_schedule_can_be_run_and_respects_the_bound(seed):
    instance = awkward(seed)
    for schedule in every_schedule(instance):
        assert faults(schedule) == []
        assert schedule.makespan >= makespan_bound(instance)


@pytest.mark.parametrize(
    ("instance", "makespan"),
    [
        (ip.Instance([[2, 3]], release=1.5), 6.5),
        (ip.Instance([[2], [3], [4]]), 9),
        (ip.Instance([[0, 0], [0, 0]], release=[0, 2], due=1), 2),
        (ip.Instance([[0.1, 0.2], [0.2, 0.1]], lines=100_000), 0.3),
        (ip.Instance([[0, 5]] * 6, lines=3), 10),
        (ip.Instance([[1e14, 1], [1e14, 1]]), 2e14 + 1),
    ],
    ids=["one job", "one machine", "no work", "spare lines", "no first machine", "huge times"],
)
def test_shops_that_leave_no_choice(instance, makespan):
    assert {schedule.makespan for schedule in every_schedule(instance)} == {makespan}
    assert makespan_bound(instance) == makespan


@pytest.mark.parametrize("seed", range(10))
def test_the_unit_of_time_changes_nothing(seed):
    whole, tenths = random_instance(seed), random_instance(seed, scale=0.1)
    for one, other in zip(every_schedule(whole), every_schedule(tenths)):
        assert one.sequences == other.sequences


@pytest.mark.parametrize(
    ("rule", "order"),
    [
        ("fifo", [4, 3, 1, 2, 0]),
        ("spt", [4, 1, 0, 3, 2]),
        ("lpt", [4, 2, 3, 0, 1]),
        ("edd", [4, 0, 2, 1, 3]),
        ("slack", [4, 2, 0, 3, 1]),
    ],
)
def test_a_rule_chooses_among_the_released_jobs(rule, order):
    times = [[1, 2], [1, 1], [2, 7], [4, 1], [5, 1]]
    instance = ip.Instance(times, release=[4, 2, 3, 1, 0], due=[10, 20, 12, 21, 99])
    assert dispatch(instance, rule).sequences == [order]


@pytest.mark.parametrize("seed", range(30))
def test_no_first_machine_idles_while_a_job_waits(seed):
    instance = random_instance(seed)
    instance = instance.replace(processing=instance.processing + 1)
    schedule, total = dispatch(instance, "spt"), instance.processing.sum(axis=1)
    start, end = schedule.start[:, 0], schedule.end[:, 0]
    for now in range(int(end.max())):
        waiting = (instance.release <= now) & (now < start)
        if waiting.any():
            assert ((start <= now) & (now < end)).sum() == instance.lines
            assert (total[start == now] <= total[waiting].min()).all()


@pytest.mark.parametrize("seed", range(10))
def test_spt_and_edd_are_optimal_on_one_machine(seed):
    rng = np.random.default_rng(seed)
    times, due = rng.integers(1, 9, 6), rng.integers(-5, 30, 6)
    instance, orders = ip.Instance(times[:, None], due=due), np.array([*permutations(range(6))])
    ends = times[orders].cumsum(axis=1)
    assert dispatch(instance, "spt").completion.sum() == ends.sum(axis=1).min()
    lateness = dispatch(instance, "edd").completion - due
    assert lateness.max() == (ends - due[orders]).max(axis=1).min()


@pytest.mark.parametrize("rule", ["edd", "slack"])
def test_a_job_with_a_blank_due_date_goes_last(rule, tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text("job,Cut,Weld,due\nA,1,2,\nB,1,2,30\nC,1,2,9\n")
    with pytest.warns(UserWarning, match="No due date for A"):
        instance = ip.read_instance(path)
    assert dispatch(instance, rule).sequences == [[2, 1, 0]]


@pytest.mark.parametrize("seed", range(60))
def test_no_schedule_beats_johnsons_even_with_overtaking(seed):
    rng = np.random.default_rng(seed)
    instance = ip.Instance(rng.integers(0, 6, (1 + seed % 4, 2)), release=seed % 3)
    assert johnson(instance).makespan == shortest_makespan(instance, same_order=False)


def test_johnsons_order():
    instance = ip.Instance([[3, 6], [5, 2], [1, 2], [6, 6], [7, 5]])
    assert johnson(instance).sequences == [[2, 0, 3, 4, 1]]


@pytest.mark.parametrize("seed", range(100))
def test_neh_is_the_plain_neh(seed):
    instance = awkward(seed)
    assert neh(instance) == plain_neh(instance)


def test_the_classics_count_changeovers():
    for seed in range(150):
        instance = with_changeovers(awkward(seed), seed)
        assert neh(instance) == plain_neh(instance)
        assert iterated_greedy(instance, iterations=0).makespan <= neh(instance).makespan
        for schedule in every_schedule(instance):
            assert faults(schedule) == []
            assert schedule.makespan >= makespan_bound(instance)


def test_a_job_that_bridges_two_families_stays_on_its_line():
    table = np.full((4, 4), 50)
    table[0, 1] = table[1, 2] = table[1, 3] = 0
    ticks = ip.Instance([[3], [3], [3], [1]], lines=2, changeover=table)._ticks
    plan = np.array([0, 1, 2, greedy.NEXT_LINE, 3])
    greedy.improve_place(plan, 1, ticks.processing, ticks.release, ticks.changeovers)
    assert plan.tolist() == [0, 1, 2, greedy.NEXT_LINE, 3]


def test_dispatch_counts_changeovers_and_prefers_a_line_that_is_set_up():
    shop = ip.Instance([[1], [2], [1]], release=[0, 0, 5], lines=2, family=[*"abb"], changeover=3)
    assert dispatch(shop, "fifo").sequences == [[0], [1, 2]]
    # J2 holds the machine until 5, so that the shorter J4 has arrived by then.
    shop = ip.Instance([[1], [1], [3], [2]], release=[0, 0, 0, 4], changeover=3)
    assert dispatch(shop, "spt").sequences == [[0, 1, 3, 2]]


def test_neh_has_its_published_makespans():
    assert [neh(taillard("20_05", case)).makespan for case in range(1, 11)] == PUBLISHED_NEH


def test_neh_is_accelerated():
    """Timing every place from scratch would take 5e10 steps."""
    instance = random_times(2000, 20)
    neh(random_times(2, 2))
    began = time.process_time()
    neh(instance)
    assert time.process_time() - began < 5


@pytest.mark.parametrize("seed", range(40))
def test_iterated_greedy_finds_the_optimum_of_five_jobs(seed):
    instance = instance_with_zeros(seed, 5) if seed % 2 else random_instance(seed, jobs=5)
    assert iterated_greedy(instance, iterations=200).makespan == shortest_makespan(instance)


def test_iterated_greedy_finds_the_optimum_with_changeovers():
    for seed in range(30):
        instance = with_changeovers(instance_with_zeros(seed, 5), seed)
        assert iterated_greedy(instance, iterations=300).makespan == shortest_makespan(instance)


def test_iterated_greedy_comes_close_to_the_best_known():
    found = [iterated_greedy(taillard("20_05", case)).makespan for case in range(1, 11)]
    gaps = np.divide(found, BEST_KNOWN) - 1
    assert gaps.min() == 0
    assert gaps.mean() < 0.003


@pytest.mark.parametrize("suite", ip.SUITES)
def test_more_iterations_are_never_worse(suite):
    instance = ip.benchmark(suite, "20_10")
    makespans = [neh(instance).makespan]
    makespans += [iterated_greedy(instance, iterations=n).makespan for n in (0, 1, 3, 10, 30, 99)]
    assert makespans == sorted(makespans, reverse=True)


def test_no_single_move_improves_the_first_descent():
    instance = taillard("20_10", 1)
    schedule = iterated_greedy(instance, iterations=0)
    for job in range(instance.jobs):
        rest = [other for other in schedule.sequences[0] if other != job]
        ends = [line_end(instance, jobs) for _, jobs in insertions([rest], job)]
        assert min(ends) == schedule.makespan


def test_a_worse_plan_is_accepted_at_ruiz_and_stutzles_rate(monkeypatch):
    """Every trial is 2 worse, and the mean time is 50, so the temperature is 2."""
    accepted = []

    def rebuilt(plan, ticks, random):
        accepted.append(plan[0])
        return plan + 1

    monkeypatch.setattr(greedy, "_rebuilt", rebuilt)
    monkeypatch.setattr(greedy, "_descend", lambda plan, *rest: 1000 + 2 * plan[0])
    iterated_greedy(ip.Instance([[49, 51]]), iterations=5000)
    assert accepted[-1] / 5000 == pytest.approx(math.exp(-1), abs=0.03)


def test_the_seed_decides():
    instance = taillard("50_10", 1)
    first, again, other = (iterated_greedy(instance, iterations=9, seed=s) for s in (1, 1, 2))
    assert first == again != other


def test_seconds_end_even_the_first_descent():
    instance = random_times(1500, 20)
    iterated_greedy(random_times(2, 2))
    began = time.perf_counter()
    start = neh(instance)
    for_neh = time.perf_counter() - began
    assert iterated_greedy(instance, seconds=1e-9) == start
    assert iterated_greedy(instance, seconds=for_neh + 0.1).makespan <= start.makespan
    assert time.perf_counter() - began < 6 * for_neh + 2


def test_reaching_the_bound_ends_the_search():
    instance = ip.Instance([[1, 3], [2, 4]])
    assert iterated_greedy(instance, iterations=0).makespan == makespan_bound(instance) == 8
    began = time.perf_counter()
    iterated_greedy(instance, seconds=30)
    assert time.perf_counter() - began < 20


def test_ctrl_c_returns_the_best_so_far():
    instance = taillard("20_20", 1)
    first_descent = iterated_greedy(instance, iterations=0)
    timer = threading.Timer(0.5, _thread.interrupt_main)
    began = time.perf_counter()
    timer.start()
    schedule = iterated_greedy(instance, seconds=30)
    timer.join()
    assert time.perf_counter() - began < 20
    assert ip.check(schedule) == []
    assert schedule.makespan <= first_descent.makespan


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda shop: johnson(shop), "exactly 2 machines, and the instance has 3"),
        (lambda shop: dispatch(shop, "edd"), "'edd' needs due dates"),
        (lambda shop: dispatch(shop, "best"), "rule must be one of 'fifo', 'spt'"),
        (lambda shop: iterated_greedy(shop, iterations=-1), "iterations must be"),
        (lambda shop: iterated_greedy(shop, seconds=0), "seconds must be more than 0"),
        (lambda shop: iterated_greedy(shop, seed=0.5), "seed must be"),
        (lambda shop: iterated_greedy(shop, iteration=5), "it takes instance, iterations"),
    ],
)
def test_an_error_names_its_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call(ip.Instance([[1, 2, 3]]))


@pytest.mark.parametrize(
    "method", [johnson, neh, iterated_greedy, makespan_bound, lambda shop: dispatch(shop, "spt")]
)
def test_bare_times_are_refused(method):
    with pytest.raises(TypeError, match="must be an Instance; got list"):
        method([[1, 2]])
