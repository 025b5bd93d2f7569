import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from cases import faults

import ipfslib as ip
from ipfslib.algorithms.idle_time import trade_off
from ipfslib.algorithms.local_search import team
from ipfslib.algorithms.milp import search as milp
from ipfslib.algorithms.run import Run
from ipfslib.algorithms.solve import _solve_a_toy
from ipfslib.algorithms.watching import Watcher, watched_by

ALGORITHMS = ["local-search", "nsga2", "nsga2-lbp", "mopso", "mopso-lbp", "milp"]


def shop(jobs, step=0.5):
    """Its times are not whole, so that a front in ticks would be noticed."""
    rng = np.random.default_rng(0)
    times, due = rng.integers(1, 40, (jobs, 3)), rng.integers(20, 20 * jobs, jobs)
    return ip.Instance(step * times, due=step * due, lines=2)


def solve_watched(watcher, *arguments, **options):
    with watched_by(watcher):
        return ip.solve(*arguments, **options)


class CancelsOnceUnderWay(Watcher):
    @property
    def cancelled(self):
        return self.share > 0


@pytest.fixture
def fronts_shown(monkeypatch):
    """Every front that a watcher could have seen."""
    fronts, show_front = [], Run.show_front

    def show_and_note(run, scores):
        show_front(run, scores)
        if run.watcher:
            fronts.append(run.watcher.front)

    monkeypatch.setattr(Run, "show_front", show_and_note)
    return fronts


@pytest.mark.parametrize("objective", ["both", "makespan"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_watching_changes_nothing_and_ends_on_the_result(algorithm, objective, monkeypatch):
    monkeypatch.setattr(team, "_PREVIEW_SECONDS", 0)
    instance, watcher = shop(5 if algorithm == "milp" else 20), Watcher()
    options = {"objective": objective, "iterations": 20, "seed": 3}
    watched = solve_watched(watcher, instance, algorithm, **options)
    alone = ip.solve(instance, algorithm, **options)
    assert watcher.front.tolist() == watched.front.tolist() == alone.front.tolist()
    assert watched.schedules == alone.schedules
    assert (watched.evaluations, watched.interrupted) == (alone.evaluations, False)
    if algorithm == "milp":  # its share is only known by the clock
        assert watcher.share == 0
    else:
        assert 0.5 < watcher.share <= 1


def test_the_wait_excess_is_that_of_the_front():
    watcher = Watcher()
    result = solve_watched(watcher, shop(12).replace(max_wait=0.5), iterations=5)
    assert watcher.wait_excess == result.wait_excess > 0


@pytest.mark.parametrize("jobs", [6, 12])  # few enough to try every plan, and too many
@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_a_cancel_before_the_run_still_gives_a_result(algorithm, jobs):
    watcher = Watcher()
    watcher.cancel()
    result = solve_watched(watcher, shop(jobs), algorithm)
    assert (watcher.cancelled, result.interrupted, len(result.history)) == (True, True, 1)
    assert faults(result.best()) == []


@pytest.mark.parametrize(
    ("algorithm", "step"), [*((name, 0.5) for name in ALGORITHMS), ("milp", np.pi)]
)
def test_a_cancel_during_the_run_gives_the_best_so_far(algorithm, step):
    watcher = CancelsOnceUnderWay()
    result = solve_watched(watcher, shop(12, step), algorithm, seconds=60)
    assert result.interrupted
    assert watcher.front.tolist() == result.front.tolist()
    assert ip.check(result.best()) == []


def test_a_cancel_is_heard_while_the_model_is_built(monkeypatch):
    watcher, built, model = Watcher(), [], milp.Model

    def cancel_and_build(*arguments):
        watcher.cancel()
        built.append(model(*arguments))

    ip.solve(shop(3), "milp")  # so that the toy's model is not the one that cancels
    monkeypatch.setattr(milp, "Model", cancel_and_build)
    assert solve_watched(watcher, shop(6), "milp").interrupted
    assert built == []


@pytest.mark.parametrize("objective", ["makespan", "earliness-tardiness"])
def test_the_front_improves_within_a_stage(objective, monkeypatch):
    """The watcher cancels at the first gain that the team does not have yet."""
    watcher, preview, gains = Watcher(), team.Team._preview, []
    column = int(objective != "makespan")

    def preview_and_compare(self, walks):
        preview(self, walks)
        before = self.run.instance._ticks.to_points(self.scores())
        if watcher.front[0, column] < before[0, column]:
            gains.append((self.stages, watcher.front[0, column]))
            watcher.cancel()

    ip.solve(shop(20), iterations=1)  # so that the toy is not previewed
    monkeypatch.setattr(team, "_PREVIEW_SECONDS", 0)
    monkeypatch.setattr(team.Team, "_preview", preview_and_compare)
    result = solve_watched(watcher, shop(50), objective=objective, iterations=100_000)
    [(stage, shown)] = gains
    assert (stage, result.interrupted) == (1, True)
    assert result.front[0, column] <= shown


def test_nobody_watching_costs_no_preview(monkeypatch):
    previews = []
    monkeypatch.setattr(team, "_PREVIEW_SECONDS", 0)
    monkeypatch.setattr(team.Team, "_preview", lambda *_: previews.append(1))
    ip.solve(shop(20), iterations=5)
    assert previews == []


def test_the_front_of_a_rounded_copy_is_never_shown(fronts_shown):
    result = solve_watched(Watcher(), shop(5, np.pi), "milp")
    assert "a rounded copy was solved" in result.reason
    shortest = [front[0, 0] for front in fronts_shown]
    assert len(shortest) > 1
    assert max(shortest) < 2 * result.front[0, 0]  # the copy counts in far smaller units


@pytest.mark.parametrize("algorithm", ["local-search", "nsga2", "mopso", "milp"])
def test_the_toy_that_loads_kernels_is_not_watched(algorithm):
    watcher = Watcher()
    watcher.cancel()
    with watched_by(watcher):
        _solve_a_toy.__wrapped__(algorithm, changeovers=False)
    assert (watcher.front, watcher.share) == (None, 0)


def test_a_watcher_sees_only_its_own_block_and_thread():
    watcher = Watcher()
    watcher.cancel()
    with watched_by(watcher), ThreadPoolExecutor(1) as pool:
        elsewhere = pool.submit(ip.solve, shop(4)).result()
    afterwards = ip.solve(shop(4))
    assert (elsewhere.interrupted, afterwards.interrupted, watcher.front) == (False, False, None)


def test_the_share_starts_again_with_each_run():
    watcher = Watcher()
    solve_watched(watcher, shop(10), "nsga2", iterations=10)
    solve_watched(watcher, shop(10), "nsga2", iterations=2)
    assert watcher.share == 0.5


def test_neighbours_on_a_front_share_the_timing_of_their_plan(monkeypatch):
    result, timed, timing = ip.solve(shop(20), iterations=20), [], trade_off.Timing
    monkeypatch.setattr(trade_off, "Timing", lambda *given: timed.append(1) or timing(*given))
    schedules = list(result.schedules)
    assert len(timed) < len(schedules) / 2
    points = [[each.makespan, each.earliness_tardiness] for each in schedules]
    assert points == result.front.tolist()
    assert pickle.loads(pickle.dumps(result)).best(result.front[-1, 0]) == schedules[-1]
