"""Replanning on cases that a reader can work by hand, and its errors."""

from datetime import datetime

import pytest
from replan_cases import only

import ipfslib as ip

SHOP = ip.Instance(
    [[4, 4], [4, 4], [3, 3], [3, 3], [1, 1]],
    due=[8, 12, 6, 9, 4],
    lines=2,
    job_names=["axle", "bolt", "cog", "disc", "rush"],
    machine_names=["saw", "drill"],
)
# Every job ends on its due date.
PLAN = ip.Schedule.from_sequences(only(SHOP, range(4)), [[0, 1], [2, 3]])


def test_a_perfect_plan_with_no_news_stays():
    result = ip.replan(PLAN, 2)
    assert result.best() == PLAN
    assert result.changes().empty


def test_an_interrupted_operation_resumes_after_the_repair():
    result = ip.replan(PLAN, 2, down={(1, "saw"): 30})
    assert result.instance.processing[2].tolist() == [3 + 28, 3]
    assert result.best().start[2].tolist() == [0, 31]
    assert result.best().line.tolist() == [0, 0, 1, 0]


@pytest.mark.parametrize(("back", "end"), [(10, 11), (30, 31), (50, 51)])
def test_a_repair_may_end_sooner_or_later_than_was_thought(back, end):
    first = ip.replan(PLAN, 2, down={(1, "saw"): 30}).best()
    for book in (None, PLAN.instance, first.instance):
        assert ip.replan(first, 5, instance=book, down={(1, "saw"): back}).best().end[2, 0] == end


def test_a_machine_may_be_down_for_very_long():
    result = ip.replan(PLAN, 0, down={(1, "drill"): 10**9})
    assert result.best().line.tolist() == [0, 0, 0, 0]
    assert result.front[0, 0] == 18


def test_a_freeze_keeps_a_rush_order_waiting():
    urgent = SHOP.replace(tardiness_weight=[1, 1, 1, 1, 100])
    assert ip.replan(PLAN, 2, instance=urgent).schedules[-1].completion[4] == 7
    assert ip.replan(PLAN, 2, instance=urgent, freeze=3).schedules[-1].completion[4] == 10


@pytest.mark.parametrize(("cancelled", "start"), [("blue", 12), ("green", 7)])
def test_idle_time_counts_only_towards_the_changeover_that_was_planned(cancelled, start):
    names = ["red", "blue", "green"]
    shop = ip.Instance([[2], [2], [2]], job_names=names, changeover=5)
    plan = ip.Schedule.from_sequences(shop, [[0, 1, 2]])
    book = only(shop, [job for job in range(3) if names[job] != cancelled])
    for now in (7, 7, 8):  # and to replan again does not shorten it
        plan = ip.replan(plan, now, instance=book).best()
        assert plan.start[1, 0] == start


def test_no_changeover_is_done_while_the_machine_is_down():
    plan = ip.Schedule.from_sequences(ip.Instance([[2], [2]], changeover=5), [[0, 1]])
    for now, down in [(2, {(0, 0): 20}), (10, None), (21, None), (22, None)]:
        plan = ip.replan(plan, now, down=down).best()
        assert plan.start[1, 0] == 25


def test_rounding_does_not_begin_a_job():
    shop = ip.Instance([[0.1], [0.7], [0.5]], lines=2)
    plan = ip.Schedule(shop, [0, 0, 0], [[0], [0.1], [0.1 + 0.7]])
    assert plan.start[2, 0] < 0.8
    assert ip.replan(plan, 0.8, down={(0, 0): 5}).best().line.tolist() == [0, 0, 1]


def test_a_wait_that_is_longer_than_all_the_work_is_still_reported():
    shop = ip.Instance([[3], [3]], max_wait=11)
    plan = ip.Schedule(shop, [0, 0], [[0], [30]])
    assert (plan.wait_excess, ip.replan(plan, 20).wait_excess) == (19, 9)


def test_changes_lists_what_is_new_cancelled_moved_and_late():
    book = only(SHOP, [4, 0, 2, 3]).replace(release=[20, 0, 0, 0])
    table = ip.replan(PLAN, 2, instance=book, down={(1, "saw"): 30}).changes()
    kinds = ["new", "cancelled", "moved", "became_late"]
    assert [set(table.index[table[kind]]) for kind in kinds] == [
        {"rush"},
        {"bolt"},
        {"disc"},
        {"rush", "cog", "disc"},
    ]
    assert table.loc["disc", ["old_line", "line", "old_end", "end"]].tolist() == [2, 1, 9, 11]
    with pytest.raises(ValueError, match="replan"):
        ip.solve(SHOP).changes()


@pytest.mark.parametrize("objective", ["makespan", "both"])
def test_a_job_moves_only_if_that_gains_more_than_the_price(objective):
    plan = ip.Schedule.from_sequences(ip.Instance([[5], [5]], lines=2), [[0, 1]])
    for price, makespan in [(0, 6), (3.9, 6), (4.1, 10)]:
        result = ip.replan(plan, 1, move_price=price, objective=objective)
        assert result.best().makespan == makespan


def test_other_orders_for_a_replanned_schedule_keep_its_past():
    plan = ip.Schedule.from_sequences(ip.Instance([[5], [2], [3]], lines=2), [[0, 1, 2]])
    new = ip.replan(plan, 1, down={(1, 0): 4}).best()
    edited = new.with_sequences([[2], [0, 1]])
    assert (edited.line.tolist(), edited.start.ravel().tolist()) == ([0, 1, 0], [0, 4, 5])
    assert plan.with_sequences([[2], [0, 1]]).start.ravel().tolist() == [0, 5, 0]


def test_a_stopped_operation_whose_time_is_cut_ends_no_sooner_than_now():
    plan = ip.Schedule(ip.Instance([[10]]), [0], [[0]])
    stopped = ip.replan(plan, 8, down={(0, 0): 30}).best()
    for time, end in [(5, 20), (9, 31), (10, 32)]:
        assert ip.replan(stopped, 20, instance=ip.Instance([[time]])).best().makespan == end


def test_new_times_count_for_all_but_the_work_that_has_ended():
    shop = ip.Instance([[4, 4], [4, 4]])
    plan = ip.Schedule.from_sequences(shop, [[0, 1]])
    for time, ends in [(8, [[4, 12], [12, 20]]), (1, [[4, 6], [6, 7]])]:
        with pytest.warns(UserWarning, match="J1 on M1. If") as caught:
            new = ip.replan(plan, 6, instance=shop.replace(processing=[[time, time]] * 2)).best()
        assert new.end.tolist() == ends
        assert caught[0].filename == __file__


def test_a_passed_machine_is_no_work_in_the_past_when_times_have_many_digits():
    shop = ip.Instance([[0.4, 0, 0.2], [0.8, 0.5, 0.4]], lines=2)
    plan, now = ip.Schedule.from_sequences(shop, [[1], [0]]), 0.5228800349425857
    down = {(1, 1): 7.68029243786599}
    assert ip.check(ip.replan(plan, now, down=down).best(), previous=plan, now=now, down=down) == []


def test_a_broken_wait_limit_is_reported_and_the_rest_is_planned():
    shop = ip.Instance([[5], [1], [1]], release=[0, 0, 20], max_wait=2, job_names=["a", "old", "c"])
    result = ip.replan(ip.Schedule.from_sequences(shop, [[0, 1, 2]]), 4)
    assert (result.status, result.wait_excess) == ("infeasible", 3)
    assert "old" in result.reason
    assert result.best().start.ravel().tolist() == [0, 5, 20]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"instance": only(SHOP, [1, 2, 3])}, "axle"),
        ({"down": {(0, "lathe"): 9}}, "lathe"),
        ({"down": {(0, 2): 9}}, "machine"),
        ({"down": {(2, 0): 9}}, "line"),
        ({"down": {(0, 0): float("nan")}}, "down"),
        ({"instance": SHOP.replace(lines=1)}, "cog"),
        ({"now": -1}, "now"),
        ({"now": datetime(2027, 3, 1)}, "origin"),
        ({"freeze": -1}, "freeze"),
        ({"move_price": -1}, "move_price"),
        ({"algorithm": "lpb"}, "lbp"),
        ({"instance": SHOP.replace(release=1)}, "axle.*release"),
        ({"schedule": ip.Schedule(PLAN.instance, [0, 0, 0, 1], PLAN.start)}, "axle.*cog|cog.*axle"),
    ],
)
def test_an_error_names_what_is_wrong(arguments, message):
    with pytest.raises(ValueError, match=message):
        ip.replan(**{"schedule": PLAN, "now": 2} | arguments)


@pytest.mark.parametrize(
    "arguments", [{"schedule": SHOP}, {"instance": PLAN}, {"down": [(0, 0)]}, {"frieze": 2}]
)
def test_wrong_types_are_refused(arguments):
    with pytest.raises(TypeError, match=next(iter(arguments))):
        ip.replan(**{"schedule": PLAN, "now": 2} | arguments)
