"""One search: what was asked, what the algorithm found, and the `Result` they make."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from ipfslib.algorithms.budget import Budget
from ipfslib.algorithms.clock import Stopwatch
from ipfslib.algorithms.idle_time.trade_off import TradeOff
from ipfslib.algorithms.kernels.scoring import excess_in
from ipfslib.algorithms.kernels.shop import limit_is_enforced
from ipfslib.algorithms.on_demand import OnDemand
from ipfslib.algorithms.progress import Progress
from ipfslib.algorithms.rest import Rest, RestOfPlan
from ipfslib.algorithms.result import Result, Snapshot
from ipfslib.algorithms.watching import Watcher
from ipfslib.problem.conflict import wait_conflict
from ipfslib.problem.dates import how_long
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation
from ipfslib.problem.ticks import Ticks
from ipfslib.problem.validate import Floats, frozen
from ipfslib.problem.words import listed, plain

_MOST_SNAPSHOTS = 1024
History = list[tuple[int, int, float, Floats]]  # iteration, evaluations, seconds, front's scores


@dataclass
class Run:
    """Its clock starts when it is made, so load the kernels first."""

    instance: Instance
    objective: str
    wait: str
    seed: int
    budget: Budget
    progress: Progress = field(default_factory=Progress)
    watcher: Watcher | None = None
    known: Sequence[Schedule] = ()  # plans to begin with, and to be no worse than
    shows_share: bool = True  # to the watcher; not if this run has only a part of the budget
    shows_front: bool = True  # to the watcher; not if the instance is a stand-in for the real one
    clock: Stopwatch = field(default_factory=Stopwatch)
    history: History = field(default_factory=list)
    interrupted: bool = False
    _iterations_per_snapshot: int = 1

    @cached_property
    def rest(self) -> Rest:
        """All jobs, unless `replan` sets another."""
        return Rest(self.instance)

    @property
    def situation(self) -> Situation | None:
        return self.rest.situation if isinstance(self.rest, RestOfPlan) else None

    def scores_of(self, schedule: Schedule) -> Floats:
        """In ticks, as a search would score it."""
        ticks, completion = self.instance._ticks, schedule._end_ticks[:, -1]
        excess = schedule._excess_ticks.sum() if limit_is_enforced(ticks, self.wait) else 0
        objectives = np.add([completion.max(), ticks.costs(completion).sum()], schedule._prices)
        return np.append(objectives, max(excess - self.rest.past_excess, 0))

    def with_budget(self, budget: Budget) -> "Run":
        """A new run on the same question, with its own clock and history."""
        part = Run(self.instance, self.objective, self.wait, self.seed, budget)
        part.watcher, part.shows_share, part.shows_front = self.watcher, False, self.shows_front
        part.rest, part.known = self.rest, self.known
        return part

    def seconds_left(self) -> float:
        return (self.budget.seconds or math.inf) - self.clock.seconds()

    def show_progress(self, share_of_work: float = 0) -> None:
        """It also listens for a cancel, so call it only where Ctrl-C is caught."""
        now = self.clock.seconds()
        share = max(share_of_work, now / (self.budget.seconds or math.inf))
        self.progress.show(share, now)
        if self.watcher and self.shows_share:
            self.watcher.share = max(self.watcher.share, min(share, 1.0))
        self.stop_if_cancelled()

    def stop_if_cancelled(self) -> None:
        """A cancel takes the same way out as Ctrl-C, which keeps the best so far."""
        if self.watcher and self.watcher.cancelled:
            raise KeyboardInterrupt

    def show_front(self, scores: Floats) -> None:
        if self.watcher and self.shows_front:
            ticks, scores = self.instance._ticks, scores[self.wanted_points]
            front = frozen(ticks.to_points(scores))
            excess = front_excess(ticks, self.rest.past_excess, scores)
            vars(self.watcher).update(front=front, wait_excess=excess)  # both at once

    @property
    def wanted_points(self) -> slice:
        """The part of a sorted front that the objective asks for."""
        if self.objective == "makespan":
            return slice(1)
        if self.objective == "earliness-tardiness":
            return slice(-1, None)
        return slice(None)

    def record(self, iteration: int, evaluations: int, scores: Floats) -> float:
        """Add to the history, which is thinned on long runs. Returns the time so far."""
        now = self.clock.seconds()
        if self.history and self.history[-1][0] % self._iterations_per_snapshot:
            self.history.pop()  # it was only kept for being the latest
        if len(self.history) >= _MOST_SNAPSHOTS:
            stride = self._iterations_per_snapshot = 2 * self._iterations_per_snapshot
            self.history = [entry for entry in self.history if entry[0] % stride == 0]
        self.history.append((iteration, evaluations, now, scores))
        self.show_front(scores)
        return now


@dataclass
class Outcome:
    """What an algorithm found."""

    scores: Floats  # of the front, in ticks
    schedules: Sequence[Schedule]
    evaluations: int
    proof: str = ""  # why nothing is better, if that is known
    remark: str = ""  # why there is no proof, if it tried for one
    bound: tuple[float, float] | None = None  # if it knows more than `lower_bounds`
    trade_off: TradeOff | None = None

    @classmethod
    def of_trade_off(
        cls, run: Run, trade_off: TradeOff, scores: Floats, evaluations: int, proof: str
    ) -> "Outcome":
        """For a single objective, the rest of the trade-off was not searched, and is left out."""
        schedules = trade_off.schedules_of(run.instance._ticks.to_points(scores))
        whole = trade_off if run.objective == "both" else None
        return cls(scores, schedules, evaluations, proof, trade_off=whole)


def result_of(run: Run, algorithm: str, outcome: Outcome) -> Result:
    seconds, cpu_seconds = run.clock.seconds(), run.clock.cpu_seconds()
    ticks, past_excess = run.instance._ticks, run.rest.past_excess
    excess = front_excess(ticks, past_excess, outcome.scores)
    status, reason = _broken_limit(run, outcome, excess) if excess else _optimality(run, outcome)
    if run.interrupted:
        reason += " The run was interrupted."
    front = ticks.to_points(outcome.scores)
    schedules, trade_off = outcome.schedules, outcome.trade_off
    if run.situation and run.situation.move_price:
        # The scores include the price. A result states the values that its schedules really have.
        schedules = sorted(schedules, key=lambda schedule: schedule.makespan)
        front = np.array([[each.makespan, each.earliness_tardiness] for each in schedules])
        trade_off = None
    to_beat = ticks.to_points(run.scores_of(run.known[0])[None])[0].tolist() if run.known else None
    return Result(
        instance=run.instance,
        algorithm=algorithm,
        objective=run.objective,
        wait=run.wait,
        seed=run.seed,
        status=status,
        reason=reason,
        front=frozen(front),
        schedules=schedules,
        wait_excess=excess,
        bound=outcome.bound or run.rest.lower_bounds(),
        history=OnDemand(len(run.history), partial(_snapshot, ticks, past_excess, run.history)),
        evaluations=outcome.evaluations,
        seconds=seconds,
        cpu_seconds=cpu_seconds,
        interrupted=run.interrupted,
        _trade_off=trade_off,
        _to_beat=to_beat,
        _situation=run.situation,
    )


def front_excess(ticks: Ticks, past_excess: float, scores: Floats) -> float:
    """The wait excess that all points of a front share, in the instance's own units."""
    return float(ticks.to_time(past_excess + excess_in(scores[0])))


def _snapshot(ticks: Ticks, past_excess: float, history: History, index: int) -> Snapshot:
    iteration, evaluations, seconds, scores = history[index]
    front = frozen(ticks.to_points(scores))
    return Snapshot(
        iteration, evaluations, seconds, front, front_excess(ticks, past_excess, scores)
    )


def _broken_limit(run: Run, outcome: Outcome, excess: float) -> tuple[str, str]:
    """The status and its reason, where no schedule found meets the wait limit."""
    limit = plain(run.instance.max_wait or 0)
    least = f"The least violating schedule found exceeds it by {plain(excess)} in total."
    if isinstance(run.rest, RestOfPlan) and run.rest.past_excess:
        jobs = [run.instance.job_names[job] for job in np.flatnonzero(run.rest.overdue)]
        limit = how_long(run.instance, run.instance.max_wait or 0)
        others = least if excess_in(outcome.scores[0]) else "The other jobs keep it."
        return (
            "infeasible",
            f"The wait limit of {limit} is already broken for {listed(jobs)}. {others}",
        )
    if conflict := wait_conflict(run.instance):
        return "infeasible", f"{conflict} {least}"
    if outcome.proof:
        return "infeasible", f"The wait limit of {limit} cannot be met. {outcome.proof} {least}"
    not_found = f"No schedule was found that meets the wait limit of {limit}"
    return "unknown", f"{not_found}, but none is ruled out. {least} {outcome.remark}".rstrip()


def _optimality(run: Run, outcome: Outcome) -> tuple[str, str]:
    status = "optimal" if outcome.proof else "feasible"
    reason = outcome.proof or outcome.remark or "These are the best schedules found, unproved."
    if run.instance.max_wait is not None and run.wait == "report":
        reason += " The wait limit was not enforced."
    if run.situation and run.situation.move_price:
        reason += " Both objectives were weighed with the price of moved jobs."
    return status, reason
