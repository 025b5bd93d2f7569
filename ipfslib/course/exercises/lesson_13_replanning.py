"""Exercises of lesson 13: plans under chance, and a policy of one's own."""

import inspect
import math
from collections.abc import Mapping
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np

import ipfslib as ip
from ipfslib import analysis
from ipfslib.course.exercises.checking import Definition, Investigate, Predict
from ipfslib.course.exercises.feedback import code_block, explain_error
from ipfslib.course.exercises.matching import is_blank

_CHANCE: Mapping[str, Any] = {"spread": 0.25, "failure_rate": 0.0025, "repair": 30}
_DAYS = 12
_SAVING = 0.25  # that a policy must make on the due-date rule
_SHOWN_TO_A_RULE = ("now", "instance", "waiting", "free_at", "down")


def dealt_out(shop: Any, jobs: list[int]) -> list[list[int]]:
    plan: list[list[int]] = [[] for _ in shop.free_at]
    free_at = list(shop.free_at)
    for job in jobs:
        line = free_at.index(min(free_at))
        plan[line].append(job)
        free_at[line] += shop.instance.processing[job, 0]
    return plan


def my_policy(shop: Any) -> list[list[int]]:
    book = shop.instance
    time_left = np.maximum(book.due - shop.now, book.processing.sum(axis=1))
    can_wait = time_left / book.tardiness_weight
    return dealt_out(shop, sorted(shop.waiting, key=lambda job: can_wait[job]))


def _by_due_date(shop: Any) -> list[list[int]]:
    return dealt_out(shop, sorted(shop.waiting, key=lambda job: shop.instance.due[job]))


def _order_book(day: int) -> "ip.Instance":
    dice = np.random.default_rng(day)
    times = dice.integers(5, 41, (20, 4))
    release = np.sort(dice.integers(0, 100, 20) * (np.arange(20) >= 10))
    return ip.Instance(
        times,
        release=release,
        due=release + times.sum(axis=1) + dice.integers(0, 100, 20),
        lines=3,
        earliness_weight=0,
        tardiness_weight=dice.choice([1, 1, 8], 20),
    )


def _mean_cost(rule: Any) -> float:
    def policy(shop: Any) -> Any:
        plan = rule(SimpleNamespace(**{name: getattr(shop, name) for name in _SHOWN_TO_A_RULE}))
        if shop.now == 0 and is_blank(plan):
            raise NotImplementedError
        return plan

    days = [
        analysis.simulate(_order_book(day), policy, seed=day, **_CHANCE) for day in range(_DAYS)
    ]
    return float(np.mean([day.schedule.earliness_tardiness for day in days]))


@cache
def _cost_by_due_date() -> float:
    return _mean_cost(_by_due_date)


class PolicyRace(Definition):
    """The student's function steers a simulated shop, and must beat the due-date rule."""

    def model_answer(self) -> Any:
        return self.answer

    def solution_text(self) -> str:
        return code_block(inspect.getsource(self.answer).strip())

    def fault(self, answer: Any) -> str | None:
        if not callable(answer):
            return "Hand in the function itself: its name, with no brackets after it."
        try:
            cost = _mean_cost(answer)
        except NotImplementedError:
            raise
        except Exception as error:
            return explain_error(error, answer)
        to_beat = (1 - _SAVING) * _cost_by_due_date()
        if cost <= to_beat:
            return None
        return (
            f"Your plans are valid, but a day costs {cost:.0f} on average. By due date it costs "
            f"{_cost_by_due_date():.0f}, so you need {math.floor(to_beat)} or less."
        )


def _makespans(plan: "ip.Schedule | None", chance: Mapping[str, Any]) -> Any:
    return ip.stress(plan or ip.load_balance(_order_book(0)), **chance).makespan


def _lorry(plan: "ip.Schedule | None" = None, chance: Mapping[str, Any] = _CHANCE) -> int:
    return math.ceil(np.quantile(_makespans(plan, chance), 0.9, method="inverted_cdf"))


def _judge_lorry(
    minute: Any, plan: "ip.Schedule | None" = None, chance: Mapping[str, Any] = _CHANCE
) -> str | None:
    makespans = _makespans(plan, chance)
    # Rounding up any usual kind of 90th percentile is right.
    if _lorry(plan, chance) <= minute <= math.ceil(np.quantile(makespans, 0.9)):
        return None
    if np.mean(makespans <= minute) < 0.9:
        return "The jobs are ready by then in fewer than 90% of the scenarios."
    return "That is safe enough, but is not the earliest whole minute that is."


EXERCISES = {
    "three-coins": Predict(
        hint="The three coins can fall in eight ways. The makespan is the longest of the times.",
        answer=[7.5, 0.125],
        parts=("the mean makespan", "the chance"),
        explanation="Only in one of the eight ways are all three jobs short. The more lines must "
        "all be done, the more hopeful a plan is.",
    ),
    "order-the-lorry": Investigate(
        hint="Sort the makespans. How many of them must be over when the lorry comes?",
        answer=_lorry,
        judge=_judge_lorry,
        explanation="Compare that with `my_plan.makespan`: the difference is the buffer that the "
        "promise needs.",
    ),
    "own-policy": PolicyRace(
        hint="A due date says when a job starts to cost, but not how much. Sort the waiting jobs "
        "by a score that knows both.",
        answer=my_policy,
        explanation="A rule that knows the objective can gain a lot, and takes no time to run.",
    ),
}
