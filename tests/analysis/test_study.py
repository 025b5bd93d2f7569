import dataclasses
import json
import os
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from studies import assert_same_numbers, batch_files, contents, stored_runs

import ipfslib as ip
from ipfslib import _context
from ipfslib.analysis import Case, benchmark_cases, load_study, paper_study, run_study
from ipfslib.analysis.studies import batch, local, series, store

CASES = benchmark_cases(["paper", "arrivals"], groups="20_05", cases=2)
SMALL = {"a": ip.NSGA2(population=10), "b": ip.MOPSO(swarm=10, decoder="static")}


def small(folder, cases=CASES, algorithms=SMALL, **options):
    options = {"runs": 3, "iterations": 5, "workers": 1} | options
    return run_study(cases, algorithms, folder=folder, **options)


def test_every_row_can_be_replayed_from_its_own_seed(tmp_path):
    study = small(tmp_path)
    assert study.runs.seed.nunique() == len(study.runs) == 4 * 2 * 3
    for row in study.runs.itertuples():
        instance = ip.benchmark(row.suite, row.group, row.case)
        result = ip.solve(
            instance, SMALL[row.algorithm], seed=row.seed, iterations=5, wait=ip.SUITES[row.suite]
        )
        assert [row.makespan, row.earliness_tardiness] == result.front.min(axis=0).tolist()
        assert row.feasible == (result.wait_excess == 0)
        assert row.evaluations == 60
        loads = result.best().loads
        assert row.imbalance == pytest.approx(np.ptp(loads) / loads.mean())
        front = study.fronts(row.suite, row.group, row.case)[row.algorithm][row.run - 1]
        assert front.tolist() == (result.front.tolist() if row.feasible else [])


def test_scores_are_means_of_all_runs_and_of_the_best_ten(tmp_path):
    study = small(tmp_path, CASES[:1], runs=30)
    for row in study.scores.itertuples():
        runs = study.runs[study.runs.algorithm == row.algorithm]
        best = runs.nlargest(10, "hv")
        assert (row.hv, row.makespan) == pytest.approx((runs.hv.mean(), runs.makespan.mean()))
        assert (row.hv_best10, row.igd_best10) == pytest.approx((best.hv.mean(), best.igd.mean()))
    first_columns = "suite group case algorithm nps hv igd spread cpu makespan earliness_tardiness"
    assert list(study.scores)[:11] == first_columns.split()


def test_infeasible_runs_are_scored_and_not_dropped(tmp_path):
    scores = small(tmp_path, CASES[0].instance).scores  # its limit cannot be met
    assert scores[["feasible", "nps", "hv", "spread"]].values.tolist() == [[0, 0, 0, 2]] * 2
    assert not scores.isna().any(axis=None) and (scores.wait_excess > 0).all()


def test_order_and_worker_count_change_nothing(tmp_path):
    backwards = dict(reversed(SMALL.items()))
    assert_same_numbers(
        small(tmp_path / "one"), small(tmp_path / "two", CASES[::-1], backwards, workers=2)
    )


def test_sizes_take_turns_so_that_a_slow_spell_falls_on_all_of_them(tmp_path, monkeypatch):
    jobs_in_running_order = []

    def run_and_note(each):
        jobs_in_running_order.append(each.series.case.instance.jobs)
        return batch.run_batch(each)

    monkeypatch.setattr(local, "run_batch", run_and_note)
    small(tmp_path, benchmark_cases("paper", groups=["20_05", "50_05"], cases=5), runs=1)
    assert len(jobs_in_running_order) == 20
    assert set(jobs_in_running_order[:10]) == set(jobs_in_running_order[10:]) == {20, 50}


def test_studies_share_runs_whatever_their_labels_and_company(tmp_path):
    part = small(tmp_path / "shared", Case(CASES[0].instance, wait="report"), {"x": SMALL["a"]})
    before = contents(tmp_path / "shared")
    whole = small(tmp_path / "shared", runs=5)
    assert stored_runs(tmp_path / "shared") == 4 * 2 * 5
    assert before.items() <= contents(tmp_path / "shared").items()
    assert whole.runs.cpu[:3].tolist() == part.runs.cpu.tolist()
    assert_same_numbers(whole, small(tmp_path / "fresh", runs=5))


def test_a_budget_spelt_in_evaluations_shares_only_runs_that_are_the_same(tmp_path):
    small(tmp_path)
    study = small(tmp_path, iterations=None, evaluations=60)
    assert stored_runs(tmp_path) == 24
    for row in study.runs.head(6).itertuples():
        settings = SMALL[row.algorithm]
        result = ip.solve(CASES[0].instance, settings, seed=row.seed, evaluations=60, wait="report")
        assert study.fronts("paper", "20_05", 1)[row.algorithm][row.run - 1].tolist() == (
            result.front.tolist()
        )
    assert set(small(tmp_path, iterations=None, evaluations=65).runs.evaluations) == {65}


@pytest.mark.parametrize(
    "change",
    [
        {"cases": dataclasses.replace(CASES[0], instance=CASES[0].instance.replace(lines=2))},
        {"cases": dataclasses.replace(CASES[0], wait="enforce")},
        {"algorithms": {"a": ip.NSGA2(population=10, critical_share=0.41)}},
        {"iterations": 6},
        {"seconds": 100},
        {"seed": 1},
    ],
)
def test_a_change_never_reuses_runs(tmp_path, change):
    design = {"cases": CASES[0], "algorithms": {"a": SMALL["a"]}}
    small(tmp_path, **design)
    small(tmp_path, **design | change)
    assert stored_runs(tmp_path) == 6


def test_new_code_makes_new_runs_but_still_opens_the_old(tmp_path, monkeypatch):
    old = small(tmp_path)
    monkeypatch.setattr(series, "code_version", lambda: "edited")
    series.study_code.cache_clear()
    try:
        assert load_study(tmp_path).runs.equals(old.runs)
        new = small(tmp_path)
        assert stored_runs(tmp_path) == 48
        assert load_study(old.path).scores.equals(old.scores)
        assert load_study(tmp_path).path == new.path != old.path
    finally:
        series.study_code.cache_clear()


def test_a_decoder_function_runs_on_one_core_and_is_never_stale(tmp_path, monkeypatch):
    monkeypatch.setenv("IPFSLIB_WORKERS", "7")
    lines_used = 1

    def deal(instance, order):
        assert _context.workers() == 1
        lines = [[] for _ in range(instance.lines)]
        for position, job in enumerate(order):
            lines[position % lines_used].append(job)
        return lines

    mine = {"mine": ip.NSGA2(population=4, decoder=deal)}
    assert set(small(tmp_path, CASES[0], mine, workers=2).runs.imbalance) == {3}
    lines_used = 3
    assert small(tmp_path, CASES[0], mine).runs.imbalance.max() < 1
    assert load_study(tmp_path).provenance["algorithms"]["mine"]["decoder"] == "function deal"
    assert os.environ["IPFSLIB_WORKERS"] == "7"


def test_a_study_leaves_the_environment_and_other_threads_alone(tmp_path, monkeypatch):
    monkeypatch.setenv("IPFSLIB_WORKERS", "7")
    seen = set()

    def one_line(instance, order):
        elsewhere = other_thread.submit(_context.workers).result()
        seen.add((_context.workers(), elsewhere, os.environ["IPFSLIB_WORKERS"]))
        return [order, [], []]

    with ThreadPoolExecutor(1) as other_thread:
        small(tmp_path, CASES[0], {"mine": ip.NSGA2(population=4, decoder=one_line)})
    assert seen == {(1, 7, "7")}
    assert _context.workers() == 7


def test_a_number_of_workers_that_is_no_number_is_named(monkeypatch):
    monkeypatch.setenv("IPFSLIB_WORKERS", "all")
    with pytest.raises(ValueError, match="IPFSLIB_WORKERS must be a whole number; got 'all'"):
        _context.workers()


def test_the_latest_study_is_found_under_a_coarse_clock(tmp_path, monkeypatch):
    class CoarseClock:
        """Ticks every 15.6 ms, as on Windows. Only sleep takes any time."""

        seconds = 1_800_000_000.0

        def now(self, zone):
            return datetime.fromtimestamp(self.seconds - self.seconds % 0.015625, zone)

        def sleep(self, seconds):
            self.seconds += seconds

    clock = CoarseClock()
    monkeypatch.setattr(store, "datetime", clock)
    monkeypatch.setattr(store, "time", clock)
    for runs in (3, 1, 2, 3):
        study = small(tmp_path, CASES[0], runs=runs)
        assert load_study(tmp_path).path == study.path


def test_an_interrupted_run_is_not_stored_and_stops_the_study(tmp_path, monkeypatch):
    results = []

    def solve(*arguments, **options):
        results.append(ip.solve(*arguments, **options))
        return dataclasses.replace(results[-1], interrupted=len(results) == 8)

    monkeypatch.setattr(batch, "solve", solve)
    with pytest.raises(KeyboardInterrupt):
        small(tmp_path / "stopped")
    assert (len(results), stored_runs(tmp_path / "stopped")) == (8, 6)
    assert_same_numbers(small(tmp_path / "stopped"), small(tmp_path / "whole"))


def test_plain_and_degenerate_instances_are_labelled_and_scored(tmp_path):
    instances = [ip.Instance([[0]], lines=3), ip.Instance([[0.1]]), ip.Instance([[1, 2], [2, 1]])]
    scores = small(tmp_path, instances, "nsga2").scores
    assert list(zip(scores.group, scores.case)) == [("1_01", 1), ("1_01", 2), ("2_02", 1)]
    assert scores.makespan.tolist() == pytest.approx([0, 0.1, 4])
    assert not scores.isna().any(axis=None)


def test_the_papers_study_is_stored_under_the_report_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("IPFSLIB_OUT", str(tmp_path))
    size = {"groups": "20_05", "cases": 1, "runs": 1}
    assert paper_study("paper", **size).scores.evaluations.tolist() == [8080, 10100] * 2
    assert set(paper_study("paper", equal_evaluations=True, **size).scores.evaluations) == {10100}
    assert stored_runs(tmp_path / "runs") == 6
    assert load_study(tmp_path).provenance["budget"]["evaluations"] == 10100


def test_only_a_design_with_changeovers_has_format_2(tmp_path):
    plain = CASES[0].instance
    quick, slow = (plain.replace(family=[0, 1] * 10, changeover=time) for time in (5, 50))
    assert json.loads(small(tmp_path, [plain]).path.read_text())["format"] == 1
    study = small(tmp_path, [plain, quick, slow])
    assert json.loads(study.path.read_text())["format"] == 2
    assert {json.loads(path.read_text())["format"] for path in batch_files(tmp_path)} == {1}
    again = load_study(tmp_path)
    assert [case.instance for case in again.cases] == [plain, quick, slow]
    assert again.scores.equals(study.scores)
    for row in again.runs.itertuples():
        instance = again.cases[row.case - 1].instance
        result = ip.solve(instance, SMALL[row.algorithm], seed=row.seed, iterations=5)
        assert row.knee_makespan == result.best().makespan


@pytest.mark.parametrize("kind", ["batch", "study"])
def test_a_newer_format_is_refused_in_words(tmp_path, kind):
    study = small(tmp_path)
    path = study.path if kind == "study" else batch_files(tmp_path)[0]
    path.write_text(json.dumps(json.loads(path.read_text()) | {"format": 3}))
    with pytest.raises(ValueError, match="from a newer ipfslib"):
        load_study(tmp_path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cases": []}, "cases is empty"),
        ({"cases": [CASES[0]] * 2}, "case 1 2 times"),
        ({"cases": "paper"}, "Instance or a Case"),
        ({"algorithms": ["nsga3"]}, "'nsga2-lbp'"),
        ({"algorithms": [ip.NSGA2()]}, "map names to settings"),
        ({"runs": 0}, "runs must"),
        ({"seconds": 0}, "seconds must"),
        ({"workers": 0}, "workers must"),
        ({"seed": 1.5}, "seed must"),
    ],
)
def test_bad_designs_are_refused_before_anything_is_stored(tmp_path, change, message):
    with pytest.raises((ValueError, TypeError), match=message):
        small(tmp_path, **change)
    assert not list(tmp_path.iterdir())


def test_a_study_stored_in_format_1_opens_whole():
    folder = Path(__file__).with_name("study_format_1")  # never to be made again
    study = load_study(folder)
    expected = pd.read_csv(folder / "scores.csv")
    pd.testing.assert_frame_equal(study.scores[list(expected)], expected, check_dtype=False)
    assert [case.instance for case in study.cases] == [CASES[0].instance, CASES[2].instance]


def test_local_search_and_the_milp_take_part_on_any_number_of_workers(tmp_path):
    instance = ip.Instance([[3, 2], [1, 4], [2, 2], [4, 1]], due=[9, 5, 12, 6], lines=2)
    design = {"algorithms": ["milp", "local-search", "nsga2"], "iterations": None, "runs": 1}
    study = small(tmp_path / "one", instance, **design)
    assert_same_numbers(study, small(tmp_path / "two", instance, workers=2, **design))
    assert study.scores.makespan.tolist()[:2] == [7, 7]
