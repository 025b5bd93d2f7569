"""The peers and the bookkeeping behind the published comparisons."""

from itertools import combinations_with_replacement, pairwise, permutations

import numpy as np
import pytest
from cases import SHARED, needs_public_data
from click.testing import CliRunner

import ipfslib as ip
from benchmarks import solver
from benchmarks.dynasearch_peer import dynasearch
from benchmarks.greedy_peer import iterated_greedy, neh
from benchmarks.public_data import COST, MAKESPAN, Problem, one_line, value_of
from benchmarks.run_log import RunKey, RunLog
from benchmarks.tables import gap_summary

compiles_a_peer = pytest.mark.slow  # the peers keep no cache


def random_shop(seed, jobs, machines, lines, latest_release):
    rng = np.random.default_rng(seed)
    return ip.Instance(
        rng.integers(1, 30, (jobs, machines)),
        release=rng.integers(0, latest_release + 1, jobs),
        due=rng.integers(0, 80, jobs),
        earliness_weight=0,
        tardiness_weight=rng.integers(1, 6, jobs),
        lines=lines,
    )


def optimum(instance, objective):
    """Every order, cut into lines in every way."""
    jobs, values = instance.jobs, []
    for order in permutations(range(jobs)):
        for cuts in combinations_with_replacement(range(jobs + 1), instance.lines - 1):
            sequences = [order[start:end] for start, end in pairwise([0, *cuts, jobs])]
            values.append(value_of(ip.Schedule.from_sequences(instance, sequences), objective))
    return min(values)


@compiles_a_peer
@needs_public_data
def test_neh_gives_the_published_makespans():
    published = {"Ta001": 1286, "Ta011": 1680, "Ta021": 2410, "Ta051": 4082, "Ta111": 26670}
    instances = {problem.name: problem.instance for problem in one_line(SHARED, MAKESPAN)}
    assert {name: neh(instances[name], MAKESPAN).makespan for name in published} == published


@compiles_a_peer
@pytest.mark.parametrize("objective", [MAKESPAN, COST])
@pytest.mark.parametrize(("jobs", "lines"), [(1, 2), (4, 3), (5, 2), (6, 1)])
def test_iterated_greedy_finds_small_optima(objective, jobs, lines):
    instance = random_shop(jobs, jobs, 3, lines, latest_release=40)
    schedule = iterated_greedy(instance, objective, seconds=0.3, seed=0, workers=2)
    assert not ip.check(schedule)
    assert value_of(schedule, objective) == optimum(instance, objective)


@compiles_a_peer
@pytest.mark.parametrize("seed", range(3))
def test_dynasearch_finds_small_optima(seed):
    instance = random_shop(seed, 6, 1, 1, latest_release=0)
    assert dynasearch(instance, 20, seed).earliness_tardiness == optimum(instance, COST)


def test_groups_are_weighed_equally_and_a_target_needs_all_of_its_groups():
    shop = ip.Instance([[1]])
    gaps = [
        (Problem(name, shop, MAKESPAN, 1), gap)
        for name, gap in [("a1", 0), ("a2", 0.02), ("b1", 0.07)]
    ]
    summary = gap_summary(gaps, lambda problem: problem.name[0], ("a", "c"))
    assert (summary["Mean"], summary["a"], summary["b"]) == ("+3.00%", "+1.00%", "+7.00%")
    assert summary["Mean with the groups below weighed equally"] == "+4.00%"
    assert (summary["Worst run"], summary["Mean of a, c"]) == ("+7.00% (b1)", "")


def test_a_logged_run_is_not_repeated(tmp_path):
    path, key = tmp_path / "runs.csv", RunKey("ipfslib", "a, b", "both", 0.1, 0)
    assert RunLog(path).answer(key, lambda: [[1, float("inf")]]) == [[1, float("inf")]]
    assert RunLog(path).answer(key, lambda: "again") == [[1, float("inf")]]
    assert RunLog(path).answer(key._replace(seed=1), lambda: "new") == "new"


@needs_public_data
def test_one_command_gives_the_gaps_with_changeovers_at_both_sizes():
    options = ["--only=changeovers", "--match=Ta0[03]1_SDST50", "--seed=0", "--time-factor=0.01"]
    ran = CliRunner().invoke(solver.main, [f"--data={SHARED}", *options])
    assert ran.exit_code == 0
    assert "| Ta001_SDST50" in ran.stdout and "| Ta031_SDST50" in ran.stdout


@needs_public_data
def test_a_table_can_be_made_again_from_its_log(tmp_path):
    log = tmp_path / "runs.csv"
    options = ["--only=20", "--match=Ta001_[27]", "--peers=0", "--time-factor=0.01"]
    command = [f"--data={SHARED}", f"--log={log}", *options]
    first, again = (CliRunner().invoke(solver.main, command) for _ in range(2))
    assert first.exit_code == 0 and first.stdout.count("| 7 lines") == 2
    assert again.stdout == first.stdout
    assert len(log.read_text().splitlines()) == 1 + 2 * 2 * 3  # objectives, instances, seeds
