"""Replanning on random cases, against its rules in plain Python and against brute force."""

import pickle
from datetime import datetime, timedelta

import numpy as np
import pytest
from cases import faults
from replan_cases import Case, no_worse, random_case, scaled
from replan_reference import Reference

import ipfslib as ip

HORIZON = 400  # no schedule of a small case need end later
OBJECTIVES = ("both", "both", "makespan", "earliness-tardiness")


def all_on_the_last_line(instance, order):
    return [[]] * (instance.lines - 1) + [order]


ALGORITHMS = {
    **{name: name for name in ("local-search", "milp", "lbp")},
    **{name: name for name in ("nsga2", "nsga2-lbp", "mopso", "mopso-lbp")},
    "milp in any order": ip.MILP(same_order=False),
    "first-free": ip.NSGA2(population=6, decoder="first-free"),
    "genes": ip.MOPSO(swarm=6, decoder="genes"),
    "a function": ip.NSGA2(population=6, decoder=all_on_the_last_line),
}


def assert_keeps_the_rules(result, case, is_priced=False):
    """With a price on moves, a point may stay on the front because it moves fewer jobs."""
    reference, front = Reference(case), result.front
    assert is_priced or (np.diff(front, axis=0) * [1, -1] > 0).all()
    assert len(result.schedules) == len(front)
    assert result.wait_excess or (np.array(result.bound) <= front.min(axis=0) + 1e-9).all()
    for index in {0, len(front) // 2, len(front) - 1}:
        schedule = result.schedules[index]
        assert faults(schedule) + reference.faults(schedule) == []
        assert [schedule.makespan, schedule.earliness_tardiness] == front[index].tolist()
        assert result.wait == "report" or schedule.wait_excess == result.wait_excess
    assert (result.status in ("optimal", "feasible")) == (result.wait_excess == 0)
    assert faults(result.best()) + reference.faults(result.best()) == []
    found = ip.check(result.best(), previous=case.old, now=case.now, down=case.down)
    assert [fault for fault in found if "wait limit" not in fault] == []
    assert no_worse(result.best(), reference.shifted(), result)


def small_case(seed):
    """One with few enough jobs left to try every plan."""
    for jobs in range(7, 0, -1):
        case = random_case(seed, jobs)
        if len(Reference(case).left) <= (4 if case.book.lines <= 3 else 2):
            return case


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_keeps_the_rules_and_is_no_worse_than_shifting(name):
    for seed in range(8 if "milp" in name else 18):
        jobs = 1 + seed % (5 if "milp" in name else 17)
        case = random_case(seed, jobs, same_order=seed % 7 > 0)
        result = case.replan(
            algorithm=ALGORITHMS[name],
            objective=OBJECTIVES[seed % 4],
            wait="report" if seed % 5 == 0 else "enforce",
            move_price=3 if seed % 11 == 0 else 0,
            evaluations=None if "milp" in name else [1, 300, 3000][seed % 3],
        )
        assert_keeps_the_rules(result, case, is_priced=seed % 11 == 0)


@pytest.mark.parametrize(("name", "count"), [("local-search", 45), ("milp", 10)])
def test_small_cases_equal_brute_force(name, count):
    for seed in range(count):
        case, wait = small_case(seed), "report" if seed % 5 == 0 else "enforce"
        excess, costs = Reference(case).best_costs(HORIZON, enforce=wait == "enforce")
        result = case.replan(algorithm=name, wait=wait)
        assert result.wait_excess == excess
        assert result.status == ("infeasible" if excess else "optimal")
        first, last = np.isfinite(costs).argmax(), costs.argmin()
        assert result.front[[0, -1], 0] == pytest.approx([first, last])
        for deadline in range(first, last + 1, 1 + (last - first) // 8):
            assert result.best(deadline).earliness_tardiness == pytest.approx(costs[deadline])
        shortest = case.replan(algorithm=name, wait=wait, objective="makespan")
        assert shortest.front[0, 0] == first
        cheapest = case.replan(algorithm=name, wait=wait, objective="earliness-tardiness")
        assert cheapest.front[-1, 1] == costs[-1]


def moves(schedule, reference):
    return sum(schedule.line[job] != line for job, line in reference.old_line.items())


@pytest.mark.parametrize(("name", "count"), [("local-search", 24), ("milp", 6)])
def test_a_price_on_moves_equals_brute_force(name, count):
    for seed in range(count):
        case, price = small_case(seed), 1 + seed % 6
        reference = Reference(case)
        excess, costs = reference.best_costs(HORIZON, price)
        result = case.replan(algorithm=name, move_price=price)
        assert_keeps_the_rules(result, case, is_priced=True)
        assert result.wait_excess == excess
        for objective, column, least in [
            ("makespan", 0, np.isfinite(costs).argmax()),
            ("earliness-tardiness", 1, costs[-1]),
        ]:
            result = case.replan(algorithm=name, move_price=price, objective=objective)
            charged = [price * moves(schedule, reference) for schedule in result.schedules]
            assert min(result.front[:, column] + charged) == least


@pytest.mark.parametrize("name", ["local-search", "nsga2-lbp", "mopso", "lbp"])
def test_a_huge_price_moves_nobody(name):
    for seed in range(8):
        case = random_case(seed, 14)
        result = case.replan(algorithm=name, move_price=10**6, wait="report", evaluations=500)
        assert moves(result.best(), Reference(case)) == 0


def same_results(one, other):
    deadlines = np.linspace(one.front[0, 0], one.front[-1, 0] + 1, 4)
    return (
        one.front.tolist() == other.front.tolist()
        and (one.status, one.reason) == (other.status, other.reason)
        and one.best() == other.best()
        and one.schedules[-1] == other.schedules[-1]
        and all(one.best(deadline) == other.best(deadline) for deadline in deadlines)
        and one.changes().equals(other.changes())
    )


@pytest.mark.parametrize("name", ["local-search", "mopso-lbp"])
def test_a_result_can_be_repeated_saved_and_pickled(name, tmp_path):
    for seed in range(8):
        case = random_case(seed, 4 + seed % 12, same_order=seed % 5 > 0)
        options = {"algorithm": name, "seed": seed, "evaluations": 500, "move_price": seed % 3}
        result = case.replan(**options)
        ip.save(result, tmp_path / f"{seed}.json")
        assert same_results(result, case.replan(**options))
        assert same_results(result, ip.load(tmp_path / f"{seed}.json"))
        assert same_results(result, pickle.loads(pickle.dumps(result)))


def test_retiming_a_new_plan_keeps_the_past(tmp_path):
    for seed in range(20):
        case = random_case(seed, 2 + seed % 9)
        plan = case.replan(algorithm="lbp").best()
        ip.save(plan, tmp_path / f"{seed}.json")
        for deadline in (None, plan.makespan):
            retimed = ip.retime(plan, deadline)
            assert faults(retimed) + Reference(case).faults(retimed) == []
            assert retimed.earliness_tardiness <= plan.earliness_tardiness
            assert retimed == ip.retime(ip.load(tmp_path / f"{seed}.json"), deadline)


def test_a_second_replan_remembers_the_downtime_and_counts_a_stop_once():
    for seed in range(24):
        first = random_case(seed, 3 + seed % 9)
        plan, now = first.replan(evaluations=300).best(), first.now + seed % 7
        result = ip.replan(plan, now, instance=first.book if seed % 2 else None, evaluations=300)
        assert result.instance == plan.instance
        assert no_worse(result.best(), plan, result)
        for schedule in (result.schedules[0], result.schedules[-1]):
            assert faults(schedule) == []
            for job, machine in np.ndindex(plan.start.shape):
                start, planned = schedule.start[job, machine], plan.start[job, machine]
                back = first.down.get((schedule.line[job], machine), 0)
                if plan.instance.processing[job, machine]:
                    assert start == planned if planned < now else start >= max(now, back)


@pytest.mark.parametrize("factor", [0.1, 1 / 60, 1234.567])
def test_decimals_give_what_whole_numbers_give(factor):
    for seed in range(10):
        case = small_case(seed)
        old = ip.Schedule(scaled(case.old.instance, factor), case.old.line, case.old.start * factor)
        down = {place: back * factor for place, back in case.down.items()}
        twin = Case(old, case.now * factor, scaled(case.book, factor), down, case.freeze * factor)
        whole, result = case.replan(), twin.replan()
        assert result.front[[0, -1]] == pytest.approx(whole.front[[0, -1]] * factor)
        assert faults(result.best()) == []


def test_now_may_fall_between_the_times_of_the_instance():
    for seed in range(20):
        case = random_case(seed, 4)
        old = ip.Schedule(scaled(case.old.instance, 4), case.old.line, case.old.start * 4)
        down = {place: 4 * back + 1 for place, back in case.down.items()}
        case = Case(old, max(0, 4 * case.now - 1), scaled(case.book, 4), down, case.freeze)
        result = case.replan()
        assert_keeps_the_rules(result, case)
        if case.book.lines <= 3:
            _, costs = Reference(case).best_costs(4 * HORIZON)
            assert result.front[[0, -1], [0, 1]].tolist() == [
                np.isfinite(costs).argmax(),
                costs[-1],
            ]


def test_dates_in_a_shop_with_shifts_give_what_working_hours_give():
    monday, calendar = datetime(2027, 3, 1, 6), ip.Calendar("daily 06:00-14:00")

    def date(hours):
        return monday + timedelta(days=hours // 8, hours=hours % 8)

    for seed in range(10):
        case, shifts = random_case(seed), {"origin": monday, "unit": "h", "calendar": calendar}
        old = ip.Schedule(case.old.instance.replace(**shifts), case.old.line, case.old.start)
        down = {(line, f"M{k + 1}"): date(back) for (line, k), back in case.down.items()}
        dated = Case(old, date(case.now), case.book.replace(**shifts), down, case.freeze)
        assert dated.replan().best().start.tolist() == case.replan().best().start.tolist()
