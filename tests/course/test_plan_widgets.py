"""The kernel's side of the plan view: edits, verdicts and files. tests/browser has the rest."""

import json

import pytest

import ipfslib as ip
from ipfslib import _context, course
from ipfslib.course import lesson
from ipfslib.course.widgets.plans.edits import verdict
from ipfslib.course.widgets.plans.front import Front
from ipfslib.course.widgets.plans.scheduler import Scheduler
from ipfslib.course.widgets.plans.view import OWN_PLAN
from ipfslib.views.plan_view import data
from tests.support.plan_widgets import ask, move

SHOP = ip.Instance([[5, 1], [1, 5], [2, 2]], due=[7, 6, 20], lines=2, job_names=["<b>", "$^$", "Z"])


def objectives(schedule):
    return schedule.makespan, schedule.earliness_tardiness


def test_a_move_is_timed_and_can_be_undone():
    widget = Scheduler(SHOP)
    assert objectives(widget.plans.schedule) == (9, 12)  # the jobs end at 6, 6 and 9
    assert not widget.plans.edits["canUndo"]
    move(widget, [[0], [1, 2]])
    assert objectives(widget.plans.schedule) == (8, 13)
    widget.timing.value = "hold back freely"
    assert objectives(widget.plans.schedule) == (20, 0)
    assert "Optimal" in widget.plans.edits["note"]
    ask(widget, "undo")
    ask(widget, "undo")  # the first plan stays
    assert widget.plans.schedule.sequences == [[0, 2], [1]]
    assert widget.plans.schedule.makespan == 20  # with the timing that is chosen now


@pytest.mark.parametrize("timing", [0, 2])
@pytest.mark.parametrize("max_wait", [None, 1])
def test_the_revealed_plan_is_optimal(timing, max_wait):
    widget = Scheduler(SHOP.replace(max_wait=max_wait))
    widget.timing.index = timing
    widget.reveal.click()
    assert "Optimal" in widget.plans.edits["note"]
    widget.restart.click()
    assert widget.plans.schedule.sequences == [[0, 2], [1]]
    assert len(widget.plans.edits["tries"]) == 1


@pytest.mark.parametrize("algorithm", ["local-search", "nsga2-lbp", "mopso", "milp"])
def test_an_edit_that_changes_nothing_does_not_move_the_point(algorithm):
    instance = ip.benchmark("arrivals", "20_05").replace(max_wait=None)
    widget = Front(ip.solve(instance, algorithm, iterations=0 if algorithm == "milp" else 5))
    before, place = widget.plans.schedule, widget.plans.choice
    move(widget, before.sequences)
    assert widget.plans.choice == OWN_PLAN
    assert objectives(widget.plans.schedule) == objectives(before)
    assert widget.plans.edits["note"] == "✓ It is on the front."
    ask(widget, "undo")
    assert (widget.plans.choice, widget.plans.edits) == (place, None)


def test_the_verdicts():
    def judged(sequences, result):
        return verdict(ip.Schedule.from_sequences(result.instance, sequences), result)

    pair = ip.Instance([[5, 1], [1, 5]], due=[7, 6], job_names=["X", "Y"])
    assert "Optimal" in judged([[1, 0]], ip.solve(pair))
    assert "has earliness-tardiness 0; the shortest ends at 7" in judged([[0, 1]], ip.solve(pair))
    assert "Y waits 5 to start" in judged([[0, 1]], ip.solve(pair.replace(max_wait=1)))
    assert "No plan can meet" in judged([[1, 0]], ip.solve(pair.replace(max_wait=0)))
    # Punctual at any length, this search holds both jobs back; the plan by hand does not.
    relaxed = ip.solve(pair.replace(due=[30, 20]), objective="earliness-tardiness")
    assert "ends sooner than any plan" in judged([[1, 0]], relaxed)


def test_the_download_is_the_edited_plan_and_claims_no_status():
    widget = Scheduler(SHOP)
    move(widget, [[2, 1, 0]])
    [content] = ask(widget, "download", suffix=".json", chosen=OWN_PLAN._asdict())
    assert ip.load(content) == ip.Schedule.from_sequences(SHOP, [[2, 1, 0], []])
    assert b"optimal" not in content


def test_a_request_about_earlier_plans_is_dropped_and_a_wrong_one_explained():
    widget = Scheduler(SHOP)
    before = widget.plans.schedule
    assert not ask(widget, "download", suffix=".csv", chosen=OWN_PLAN._asdict(), stamp=0)
    move(widget, [[0, 0], [1]])
    assert "alert" in widget.error.value
    assert widget.plans.schedule == before
    move(widget, [[0], [1, 2]])
    assert widget.error.value == ""


def test_a_large_front_is_thinned_but_keeps_its_ends_and_its_knee(monkeypatch):
    result = ip.solve(ip.benchmark("paper", "20_05").replace(max_wait=None), iterations=5)
    monkeypatch.setattr(data, "MOST_JOBS", 20 * 4)
    plans = Front(result).plans
    assert plans.schedule == result.best()
    assert len(plans.run.schedules) in (4, 5)
    assert plans.run.schedules[0] == result.schedules[0]
    assert plans.run.schedules[-1] == result.schedules[-1]
    assert f"has {len(result.front)} points" in plans.data["runs"][0]["note"]


@pytest.mark.parametrize(
    "show",
    [
        course.scheduler_widget,
        course.planner_widget,
        course.explorer,
        lambda instance: course.front_widget(ip.solve(instance)),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_report_gets_a_picture_and_the_views_data_for_even_one_job(show, tmp_path, monkeypatch):
    monkeypatch.setenv(_context.BATCH, "1")
    monkeypatch.setenv(_context.OUT, str(tmp_path))
    outputs = []
    monkeypatch.setattr(lesson, "_display", lambda *output: outputs.append(output))
    show(ip.Instance([[2.5]], job_names=["</script>"]))
    picture, metadata = outputs[0]
    assert "Makespan 2.5" in picture["text/plain"]
    packed = metadata[lesson.NOTE][lesson.PLAN_VIEW]
    assert "<" not in packed
    assert json.loads(packed)["data"]["shop"]["jobs"] == ["</script>"]
