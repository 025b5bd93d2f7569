"""`check` with an old plan and downtime, on hand-worked cases."""

from datetime import datetime

import pytest

import ipfslib as ip

TIMES = {"A": [10, 10], "B": [10, 10], "C": [5, 5], "rush": [1, 1]}
STARTS = {"A": (0, 0, 10), "B": (0, 10, 20), "C": (0, 20, 30)}  # line, then a start per machine


def plan(rows, times=TIMES, **shop):
    instance = ip.Instance([times[job] for job in rows], job_names=rows, lines=2, **shop)
    lines, *starts = zip(*rows.values())
    return ip.Schedule(instance, lines, list(zip(*starts)))


OLD = plan(STARTS)


def test_what_has_not_begun_may_change():
    new = plan({"rush": (0, 20, 30), "C": (1, 15, 20), "B": STARTS["B"], "A": STARTS["A"]})
    assert ip.check(new, previous=OLD, now=15) == []
    assert ip.check(plan({"A": STARTS["A"]}), previous=OLD, now=10) == []  # B starts just then


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"B": (1, 10, 20)}, "B began on line 1 at 10, but has moved to line 2"),
        ({"B": None}, "B began on line 1 at 10, but is not in the new plan"),
        ({"B": (0, 11, 21), "C": None}, "B began on M1 at 10, but the new plan starts it there"),
        ({"C": (1, 14, 19)}, "C starts on M1 at 14, which is in the past"),
        ({"rush": (1, 14, 15)}, "rush starts on M1 at 14, which is in the past"),
        ({"C": (0, 20, 25), "B": (0, 10, 30)}, "B has begun, but loses its place to C on line 1"),
        ({"rush": (0, 20, 21), "B": (0, 10, 22), "C": None}, "loses its place to rush"),
    ],
)
def test_each_change_to_the_past_is_found_alone(change, words):
    new = plan({job: row for job, row in (STARTS | change).items() if row})
    assert ip.check(new) == []
    (fault,) = ip.check(new, previous=OLD, now=15)
    assert words in fault


def test_passing_a_machine_does_not_begin_a_job():
    times = TIMES | {"C": [0, 5]}
    old, new = (plan(STARTS | {"C": row}, times) for row in [(0, 0, 30), (1, 0, 15)])
    assert ip.check(new, previous=old, now=15) == []
    assert ip.check(plan(STARTS), previous=old, now=15) == []  # today it needs that machine


def test_a_changeover_that_is_past_may_have_been_quick():
    hurried = plan(STARTS, changeover=1)
    assert len(ip.check(hurried)) == 4 and len(ip.check(hurried, previous=hurried, now=15)) == 3


def test_time_zero_may_move():
    old = plan(STARTS, origin=datetime(2027, 3, 15, 6), unit="min")
    dates = {"origin": datetime(2027, 3, 15, 5), "unit": "min"}
    later = {job: (line, first + 60, last + 60) for job, (line, first, last) in STARTS.items()}
    now = datetime(2027, 3, 15, 6, 15)
    assert ip.check(plan(later, **dates), previous=old, now=now) == []
    assert (
        "A began on M1 at 2027-03-15 06:00"
        in ip.check(plan(STARTS, **dates), previous=old, now=now)[0]
    )


def test_work_on_a_machine_that_is_down():
    (fault,) = ip.check(OLD, now=20, down={(0, "M2"): 25})
    assert fault == "B starts at 20 on line 1, machine M2, which is down from 20 to 25."
    assert ip.check(OLD, now=20, down={(1, 1): 25, (0, 1): 20}) == []


@pytest.mark.parametrize(("time", "faults"), [(10, 1), (11, 1), (12, 0)])
def test_an_interrupted_operation_includes_the_stop(time, faults):
    new = plan(STARTS | {"B": (0, 10, 22), "C": (1, 15, 20)}, TIMES | {"A": [10, time]})
    found = ip.check(new, previous=OLD, now=15, down={(0, 1): 17})
    assert ["does not include the stop" in fault for fault in found] == [True] * faults


@pytest.mark.parametrize(
    ("job", "start", "is_valid"),
    [("C", 33, True), ("C", 32, False), ("rush", 38, True), ("rush", 37, False)],
)
def test_idle_time_counts_only_for_the_changeover_that_was_planned(job, start, is_valid):
    """By 15, five of the eight for C are done."""
    old = plan({"A": STARTS["A"], "C": (0, 18, 50)}, changeover=8)
    new = plan({"A": STARTS["A"], job: (0, start, 50)}, changeover=8)
    found = ip.check(new, previous=old, now=15, down={(0, 0): 30})
    assert ["changeover" in fault for fault in found] == ([] if is_valid else [True])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"previous": OLD}, "previous needs now"),
        ({"down": {(0, 0): 9}}, "down needs now"),
        ({"now": 5}, "now needs previous"),
        ({"now": 5, "previous": OLD.instance}, "previous must be a Schedule"),
        ({"now": datetime(2027, 3, 15), "previous": OLD}, "now is a date"),
        ({"now": 5, "down": {(0, "Oven"): 9}}, "'Oven'"),
        ({"now": 5, "down": {(2, 0): 9}}, "line"),
        ({"now": 5, "down": {0: 9}}, "down must map"),
    ],
)
def test_incomplete_arguments(arguments, words):
    with pytest.raises((ValueError, TypeError), match=words):
        ip.check(OLD, **arguments)
