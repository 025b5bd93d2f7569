"""What NSGA-II and MOPSO ask of a decoder: the scores of job orders, and their schedules.

Under the decoder "genes", a chromosome is a job order followed by a line for each job. Under
all others it is the order alone.
"""

from typing import Any

import numpy as np

from ipfslib.algorithms.kernels.arrays import Indices, Order, Orders
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.scoring import (
    COST,
    MAKESPAN,
    excess_in,
    favour_one_objective,
    score,
)
from ipfslib.algorithms.kernels.shop import Jobs, Opening, limit_is_enforced
from ipfslib.algorithms.kernels.wide import Wide, work_table
from ipfslib.algorithms.lbp import lbp, with_changeovers
from ipfslib.algorithms.lbp.decoders import (
    FIRST_FREE,
    LBP,
    RULES,
    assign_lines,
    line_pattern,
    repair_orders,
)
from ipfslib.algorithms.rest import Rest
from ipfslib.algorithms.settings import Decoding
from ipfslib.problem.changeovers import changeovers_of
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import checked_sequences
from ipfslib.problem.validate import Floats, Ints


@kernel
def score_orders(
    orders: Orders, lines_of: Indices, work: Wide, jobs: Jobs, lines: int, enforced: bool
) -> Floats:
    scores = np.empty((len(orders), 3))
    free_at = np.empty((lines, work.shape[2]), work.dtype)
    for row in range(len(orders)):
        score(orders[row], lines_of[row], work, jobs, enforced, free_at, scores[row])
    return scores


class Evaluator:
    """One instance under one of our decoders: scores orders, and builds their schedules."""

    first_plan: Schedule | None = None  # for one individual of the first population

    def __init__(
        self,
        instance: Instance | Rest,
        decoding: Decoding,
        wait: str,
        objective: str = "both",
        seed: int = 0,
    ) -> None:
        self.rest = instance if isinstance(instance, Rest) else Rest(instance)
        self.instance = instance = self.rest.instance
        self.decoding, self.objective = decoding, objective
        self.enforced = limit_is_enforced(instance._ticks, wait)
        self.has_genes = decoding.decoder == "genes"
        self._work = work_table(instance._ticks)
        self._jobs = lbp.classified_jobs(instance, decoding.critical_share)
        self._shop = instance._ticks.processing, self._jobs, instance._ticks.lines
        self._pattern = line_pattern(decoding.decoder, instance.jobs, instance._ticks.lines, seed)
        # Lines that are in use need the kernels for changeovers, even if those take no time.
        self._changeovers = instance._ticks.changeovers
        if self._changeovers is None and self.rest.opening is not None:
            no_time = np.zeros((), np.int64)
            self._changeovers = changeovers_of([0] * instance.jobs, no_time, instance.machines)

    @property
    def chromosome_length(self) -> int:
        return 2 * self.instance.jobs if self.has_genes else self.instance.jobs

    def __call__(self, orders: Orders) -> Floats:
        """The makespan, cost and penalty of each order, in ticks."""
        scores = self._score(orders)
        if self.objective != "both":
            favour_one_objective(scores, MAKESPAN if self.objective == "makespan" else COST)
        return scores

    def load_kernels(self) -> None:
        """Which kernels are needed depends on the repair, changeovers and the size of ticks."""
        self(np.empty((0, self.chromosome_length), np.uint32))

    def schedule(self, order: Order, scores: Floats | None = None) -> Schedule:
        """The schedule behind an order, and behind its scores if it has been scored."""
        (repaired,), (line_of,) = self._decode(order[None].copy())
        sequences: list[list[int]] = [[] for _ in range(self.instance._ticks.lines)]
        for job in repaired.tolist():
            sequences[line_of[job]].append(job)
        return self.rest.schedule(sequences)

    def forget_all_but(self, *tables: Floats) -> None:
        """Only the schedules behind these scores will be asked for."""

    def _score(self, orders: Orders) -> Floats:
        return self._score_decoded(*self._decode(orders), self.instance._ticks.lines)

    def _score_decoded(self, orders: Orders, lines_of: Indices, lines: int) -> Floats:
        if self._changeovers is None:
            return score_orders(orders, lines_of, self._work, self._jobs, lines, self.enforced)
        shop = self._shop_with_changeovers(lines)
        scores = with_changeovers.score_orders(orders, lines_of, *shop, self.enforced)
        return self.rest.with_kept_jobs(scores, lines_of)

    def _shop_with_changeovers(self, lines: int) -> tuple[Ints, Jobs, Ints, Any]:
        opening = self.rest.opening or Opening.empty(0, lines, self.instance.machines)
        return self.instance._ticks.processing, self._jobs, opening.free_at, self._changeovers

    def _decode(self, orders: Orders) -> tuple[Orders, Indices]:
        if self.has_genes:
            orders, lines_of = map(np.ascontiguousarray, np.hsplit(orders, 2))
        else:
            lines_of = self._assign_lines(orders)
        repair = self.decoding.repair if self.decoding.decoder == "lbp" else "never"
        every_line = self.decoding.sort_by_release or repair == "always"
        if every_line or (repair == "violations" and self.enforced):
            orders = self._repair(every_line, orders, lines_of)
        return orders, lines_of

    def _assign_lines(self, orders: Orders) -> Indices:
        rule, lines = RULES[str(self.decoding.decoder)], self.instance._ticks.lines
        if self._changeovers is not None and rule == LBP:
            return with_changeovers.lbp_lines(orders, *self._shop_with_changeovers(lines))
        if self._changeovers is not None and rule == FIRST_FREE:
            return with_changeovers.first_free_lines(orders, *self._shop_with_changeovers(lines))
        return assign_lines(rule, self._pattern, orders, *self._shop)

    def _repair(self, every_line: bool, orders: Orders, lines_of: Indices) -> Orders:
        if self._changeovers is None or every_line:
            return repair_orders(every_line, orders, lines_of, *self._shop)
        shop = self._shop_with_changeovers(self.instance._ticks.lines)
        return with_changeovers.repair_violations(orders, lines_of, *shop)


class FunctionEvaluator(Evaluator):
    """Under a user's own decoder. That may be random, so its answers are kept, by their scores."""

    def __init__(
        self, instance: Instance | Rest, decoding: Decoding, wait: str, objective: str, seed: int
    ) -> None:
        super().__init__(instance, decoding, wait, objective, seed)
        self._answers: dict[tuple[float, ...], list[list[int]]] = {}

    def schedule(self, order: Order, scores: Floats | None = None) -> Schedule:
        if scores is None:
            scores = self._score(order[None])[0]
        return self.rest.schedule(self._answers[_key_of(scores)])

    def forget_all_but(self, *tables: Floats) -> None:
        keys = [_key_of(scores) for table in tables for scores in table]
        self._answers = {key: self._answers[key] for key in keys}

    def _score(self, orders: Orders) -> Floats:
        answers = [self._ask(order) for order in orders]
        line_after_line, lines_of = np.empty((2, *orders.shape), np.uint32)
        for row, sequences in enumerate(answers):
            line_after_line[row] = [job for jobs in sequences for job in jobs]
            for line, jobs in enumerate(sequences):
                lines_of[row, jobs] = line
        scores = self._score_decoded(line_after_line, lines_of, self.instance.lines)
        for row, sequences in enumerate(answers):
            self._answers.setdefault(_key_of(scores[row]), sequences)
        return scores

    def _ask(self, order: Order) -> list[list[int]]:
        assert callable(self.decoding.decoder)
        answer = self.decoding.decoder(self.instance, order.tolist())
        sequences = checked_sequences(self.instance, answer, "the decoder's answer")
        if self.decoding.sort_by_release:
            release = self.instance._ticks.release
            return [sorted(jobs, key=lambda job: release[job]) for jobs in sequences]
        return sequences


def _key_of(scores: Floats) -> tuple[float, ...]:
    return scores[MAKESPAN], scores[COST], excess_in(scores)


def evaluator_for(
    instance: Instance | Rest, decoding: Decoding, wait: str, objective: str = "both", seed: int = 0
) -> Evaluator:
    kind = FunctionEvaluator if callable(decoding.decoder) else Evaluator
    return kind(instance, decoding, wait, objective, seed)
