"""The explorer's rush order and breakdown, without a browser."""

from datetime import datetime

import numpy as np
import pytest

import ipfslib as ip
from ipfslib.course.widgets.explorer.widget import Explorer
from ipfslib.course.widgets.plans.view import OWN_PLAN
from tests.support.plan_widgets import (
    ask,
    assert_nothing_is_current,
    move,
    settled,
    start_endless_search,
)
from tests.support.replanned import OLD

_TIMES = np.random.default_rng(3).integers(0, 9, (7, 3))
SHOPS = {
    "the sample": None,
    "one job": ip.Instance([[3]], due=2, lines=7),
    "decimals and no due dates": ip.Instance(_TIMES / 10, lines=2, job_names=["Rush 1", *"abcde'"]),
    "a changeover per job": ip.Instance(_TIMES, due=20, lines=2, changeover=1 - np.eye(7)),
    "shifts and families": ip.Instance(
        _TIMES,
        due=12,
        lines=2,
        max_wait=9,
        family=list("ababcca"),
        changeover=1.5,
        unit="h",
        origin=datetime(2027, 3, 15, 6),
        calendar=ip.Calendar("Mon-Fri 06:00-14:00"),
    ),
}


def opened(instance):
    widget = Explorer(instance)
    widget.solve_now()
    return widget


@pytest.mark.parametrize("shop", SHOPS)
def test_clicks_and_edits_keep_the_past_and_the_python_repeats_them(shop):
    widget = opened(SHOPS[shop])
    trouble, first = widget.trouble, widget.plans.schedule
    for button in (trouble.breakdown, trouble.rush, trouble.breakdown, trouble.rush):
        old = widget.plans.schedule
        button.click()
        settled(widget)
        happened = widget.stages[-1].disturbance
        replanned, down = widget.plans.schedule, happened.options.get("down")
        lines = widget.plans.data["runs"][0]["lines"]
        move(widget, [jobs[::-1] for jobs in replanned.sequences[:lines][::-1]])
        assert (widget.error.value, widget.plans.choice) == ("", OWN_PLAN)
        for new in (replanned, widget.plans.schedule):
            faults = ip.check(new, previous=old, now=happened.now, down=down)
            assert [fault for fault in faults if "wait" not in str(fault)] == []
        trouble.freeze.value, trouble.price.value = 1, 2
    assert widget.plans.schedule.instance.jobs == first.instance.jobs + 2
    exec(widget.python.split("print(schedule)")[0], made := {})
    assert made["schedule"] == widget.plans.schedule

    trouble.back.click()
    assert (widget.plans.schedule, widget.plans.choice) == (old, OWN_PLAN)
    trouble.all_back.click()
    assert settled(widget) and widget.plans.schedule == first
    assert "replan" not in widget.python


def test_the_details_and_the_playback_say_what_happens():
    widget = opened(OLD.instance)
    trouble = widget.trouble
    trouble.machine.value, trouble.length.value = "Line 2, Weld", "2.5"
    ask(widget, "time", time=3)
    trouble.breakdown.click()
    assert settled(widget) and widget.plans.schedule._downtime.until == {(1, 1): 5.5}
    trouble.now.value, trouble.like.value, trouble.due.value = "4", "Bolt", "11"
    trouble.rush.click()
    rush = settled(widget)["Local search"].instance.to_frame().loc["Rush 1"]
    assert list(rush[["release", "due", "Cut", "Weld"]]) == [4, 11, 3, 2]

    for box, typed, complaint in [
        (trouble.length, "-1", "above 0"),
        (trouble.now, "2", "what is left, 4 to"),
        (trouble.now, "<soon>", "a time such as 120; got &#x27;&lt;soon&gt;"),
    ]:
        box.value = typed
        trouble.breakdown.click()
        assert complaint in widget.error.value
        assert widget.results and len(widget.stages) == 2
    widget.lines.value = 3  # another shop
    assert settled(widget)["Local search"].instance == OLD.instance.replace(lines=3)


def test_a_rush_order_does_not_make_undated_jobs_late():
    widget = opened(ip.Instance([[2], [2]]))
    widget.trouble.due.value = "99"
    widget.trouble.rush.click()
    assert list(settled(widget)["Local search"].changes().index) == ["Rush 1"]


def test_a_replan_can_be_cancelled_and_pinned():
    widget = opened(None)
    widget.pin.click()
    widget.trouble.rush.click()
    assert list(settled(widget)) == ["Local search", "NSGA-II-LBP"]
    start_endless_search(widget)
    assert_nothing_is_current(widget)
    assert widget.trouble.rush.disabled
    widget.plans.receive({"kind": "cancel", "request": "1"})
    result = settled(widget)["Local search"]
    assert result.interrupted and result.instance.job_names[-1] == "Rush 1"
    widget.pin.click()
    assert widget.results["Pin 2: Local search"] is result
