"""Either objective, or the front by the epsilon-constraint method.

A short local search supplies the first schedules, so that a time limit always leaves some.
Every proof is the solver's.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from ipfslib.algorithms.budget import Budget
from ipfslib.algorithms.idle_time.envelope import LEVEL, SLOPE, START, cost_at, segment_at
from ipfslib.algorithms.idle_time.timing import retime
from ipfslib.algorithms.idle_time.trade_off import TradeOff, attained, listed_points
from ipfslib.algorithms.local_search.search import spend_budget
from ipfslib.algorithms.milp.model import MOST_CONSTRAINTS, Model, constraint_count
from ipfslib.algorithms.milp.rest_model import RestModel
from ipfslib.algorithms.milp.rounding import countable, rounded
from ipfslib.algorithms.milp.solver import Answer, TooManyDigitsError, find_better, improve
from ipfslib.algorithms.rest import RestOfPlan
from ipfslib.algorithms.run import Outcome, Run
from ipfslib.algorithms.settings import MILP
from ipfslib.problem.bounds import cost_bound, makespan_bound
from ipfslib.problem.conflict import wait_conflict
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats
from ipfslib.problem.words import plain

_SHARE_PER_QUESTION = 0.3  # of the time left, where more questions follow
_FEW_TICKS = 10_000  # up to here, the solver may as well reason a tick at a time


def search(run: Run, settings: MILP) -> Outcome:
    instance = run.instance
    if constraint_count(instance) > MOST_CONSTRAINTS:
        raise ValueError(
            f"the exact model of {instance.jobs} jobs would have about "
            f"{constraint_count(instance):,} constraints, and at most {MOST_CONSTRAINTS:,} are "
            'built. Proofs end at about a dozen jobs anyway; use the "local-search" algorithm.'
        )
    exact = _Exact(run, settings)
    try:
        with suppress(TimeoutError):
            exact.solve()
    except KeyboardInterrupt:
        run.interrupted = True
    return exact.outcome()


class _Exact:
    """The best plans so far, and the questions to the solver that improve or prove them."""

    def __init__(self, run: Run, settings: MILP) -> None:
        self.run, self.settings, self.ticks = run, settings, run.instance._ticks
        moves = min(200 * run.instance.jobs**2, 500_000)
        seconds = run.budget.seconds and run.budget.seconds / 5
        head_start = run.with_budget(Budget(evaluations=moves, seconds=seconds))
        team, _ = spend_budget(head_start, workers=1, may_enumerate=False)
        run.interrupted = head_start.interrupted
        self.best, self.excess = team.trade_off(), team.archive.excess
        self.makespan_bound = float(makespan_bound(self.ticks))
        self.cost_bound = cost_bound(self.ticks)
        self.solves, self.open_questions, self.finished = 0, 0, False
        self.deadlines: Floats | None = None
        self.why_unproved = "The run ended before the proof did."
        may_circle = self.ticks.horizon > _FEW_TICKS and self.ticks.earliness_weight.any()
        self.about_cost = find_better if may_circle else improve
        self._record()

    def solve(self) -> None:
        run = self.run
        is_hopeless = self.excess and not run.situation and wait_conflict(run.instance)
        if run.interrupted or is_hopeless:
            return
        if countable(run.instance):
            with suppress(TooManyDigitsError):
                self._solve_exactly()
                return
        if run.situation:
            self.why_unproved = "The numbers have too many digits for a proof."
        else:
            self._borrow_from_rounded()

    def _solve_exactly(self) -> None:
        run = self.run
        enforce = run.wait == "enforce"
        options = self.settings.same_order, enforce, self._may_go_on
        if isinstance(run.rest, RestOfPlan):
            self.model: Model = RestModel(run.rest, *options)
        else:
            self.model = Model(run.instance, *options)
        if self.excess:  # no schedule so far meets the wait limit, so ask for any that does
            self._ask(improve, 0 * self.model.makespan, math.inf, 1.0)
        if not self.excess:
            self._at_the_ends()
            if run.objective == "both" and self.settings.deadlines:
                self._at_some_deadlines(self.settings.deadlines)
            elif run.objective == "both":
                self._at_every_deadline()
        self.finished = True

    def _may_go_on(self) -> bool:
        self.run.stop_if_cancelled()
        return self.run.seconds_left() >= 0

    def _borrow_from_rounded(self) -> None:
        """Solve a rounded copy, and time its orders with the true numbers."""
        run, enforce = self.run, self.run.wait == "enforce"
        budget = run.budget._replace(seconds=run.budget.seconds and max(run.seconds_left(), 1e-3))
        instance, steps = rounded(run.instance)
        copy = Run(instance, run.objective, run.wait, run.seed, budget, run.progress)
        copy.watcher, copy.shows_front = run.watcher, False
        rough = _Exact(copy, self.settings)
        rough.solves = self.solves  # they share the budget
        with suppress(TimeoutError):
            rough.solve()
        run.interrupted, self.solves = copy.interrupted, rough.solves
        orders = [Schedule(run.instance, plan.line, plan.start) for plan in rough.best.plans]
        plans = [retime(plan, wait=run.wait) for plan in orders]
        if plans := [plan for plan in plans if not (enforce and plan.wait_excess)]:
            self._adopt(plans)
        self.deadlines = None  # the plans have changed since any were chosen
        if rough.excess:
            verdict = "In the copy, no schedule was found that meets the wait limit."
        elif rough.is_proved:
            verdict = f"The proof is finished for that copy only, with {self._orders}."
        else:
            verdict = "The run ended before the copy's proof did."
        self.why_unproved = (
            "The numbers have too many digits for a proof, so a rounded copy was solved, "
            f"with {steps}. {verdict}"
        )

    def _adopt(self, plans: list[Schedule]) -> None:
        """Add plans that meet the wait limit; they displace any that do not."""
        known = [] if self.excess else list(self.best.plans)
        self.best, self.excess = TradeOff.of(known + plans, self.run.wait), 0

    def _at_the_ends(self) -> None:
        """The least makespan and the least cost, as far as the objective asks for them."""
        objective = self.run.objective
        share = _SHARE_PER_QUESTION if objective == "both" else 1.0
        if objective != "earliness-tardiness":
            answer = self._ask(improve, self.model.makespan, self.best.curve[0, START], share)
            self.makespan_bound = max(self.makespan_bound, answer.bound)
        if objective != "makespan":
            self.cost_bound = max(self.cost_bound, self._least_cost(math.inf, share))

    def _at_some_deadlines(self, count: int) -> None:
        """The least cost within each deadline, then the least makespan at that cost."""
        first, last = self.best.curve[[0, -1], START]
        self.deadlines = np.unique(np.linspace(first, last, count).round())
        for done, deadline in enumerate(self.deadlines.tolist()):
            share = 1 / (2 * (len(self.deadlines) - done))
            self._least_cost(deadline, share)
            self._least_makespan_at_cost(deadline, share)

    def _least_cost(self, deadline: float, share: float) -> float:
        """Returns a bound on it."""
        model = self.model
        in_time = [model.makespan <= deadline] if deadline < math.inf else []
        while True:
            cost = cost_at(self.best.curve, min(deadline, self.best.curve[-1, START]))
            answer = self._ask(self.about_cost, model.cost, cost, share, *in_time)
            if not answer.ask_again:
                return answer.bound

    def _least_makespan_at_cost(self, deadline: float, share: float) -> None:
        model = self.model
        while True:
            makespan, cost = attained(self.best.curve, np.array([deadline]))[0].tolist()
            answer = self._ask(self.about_cost, model.makespan, makespan, share, model.cost <= cost)
            if not answer.ask_again:
                return

    def _at_every_deadline(self) -> None:
        """Where the known front is a straight line, one solve covers all deadlines along it.

        The makespan variable stands for the deadline; we ask for any point below that line.
        """
        model, last = self.model, float(self.best.curve[-1, START]) - 1
        while last >= self.best.curve[0, START] and not self.run.interrupted:
            segment = self.best.curve[segment_at(self.best.curve, last)].tolist()
            first = math.ceil(segment[START])
            below = model.cost - segment[SLOPE] * model.makespan
            within = model.makespan >= first, model.makespan <= last
            answer = self._ask(self.about_cost, below, segment[LEVEL], _SHARE_PER_QUESTION, *within)
            if not answer.better:
                last = first - 1

    def _ask(
        self,
        method: Callable[..., Answer],
        objective: Any,
        known: float,
        share: float,
        *conditions: Any,
    ) -> Answer:
        """Is there anything below the `known` value? Gets a `share` of the time left."""
        run = self.run
        iterations, evaluations, _ = run.budget.limits
        seconds = share * run.seconds_left()
        if self.solves >= min(iterations, evaluations):
            seconds = 0
        answer = method(self.model, objective, float(known), run, seconds, *conditions)
        self.open_questions += not (answer.proved or answer.ask_again)
        if answer.better:
            self._adopt([answer.better])
        if seconds > 0:
            self.solves += 1
            self._record()
        return answer

    def _scores(self) -> Floats:
        curve = self.best.curve
        points = listed_points(curve) if self.deadlines is None else attained(curve, self.deadlines)
        points = points[self.run.wanted_points]
        return np.column_stack([points, np.full(len(points), self.excess)])

    def _record(self) -> None:
        self.run.record(self.solves, self.solves, self._scores())

    @property
    def is_proved(self) -> bool:
        return self.finished and not self.open_questions

    @property
    def _orders(self) -> str:
        return "one order per line" if self.settings.same_order else "any order per machine"

    def _proof(self) -> str:
        """With all that it assumes. Whether the wait limit can be met depends on none of that."""
        if not self.is_proved:
            return ""
        if self.excess:
            return "The solver proved it."
        where = self._deadlines_in_words()
        return f"The solver proved that nothing is better{where}, with {self._orders}."

    def _deadlines_in_words(self) -> str:
        if self.deadlines is not None:
            return " at each deadline tried"
        if self.run.objective == "both" and len(self.best.curve) > 1:
            # Between two ticks, a plan that is best at neither of them could be better.
            return f" at any deadline that is a multiple of {plain(self.ticks.to_time(1))}"
        return ""

    def outcome(self) -> Outcome:
        proof = self._proof()
        outcome = Outcome.of_trade_off(self.run, self.best, self._scores(), self.solves, proof)
        makespan = float(self.ticks.to_time(self.makespan_bound))
        cost = float(self.ticks.to_cost(self.cost_bound))
        schedule = "schedule with one order per line" if self.settings.same_order else "schedule"
        outcome.remark = self.why_unproved
        if not (self.run.situation and self.run.situation.move_price):  # which the bounds include
            outcome.bound = makespan, cost
            outcome.remark += (
                f" No {schedule} has a makespan below {plain(makespan)} "
                f"or an earliness-tardiness below {plain(cost)}."
            )
        return outcome
