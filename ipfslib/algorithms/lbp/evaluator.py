"""What NSGA-II and MOPSO ask of a decoder: the scores of job orders, and their schedules.

Under the decoder "genes", a chromosome is a job order followed by a line for each job. Under
all others it is the order alone.
"""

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
from ipfslib.algorithms.kernels.shop import Jobs, limit_is_enforced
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
from ipfslib.algorithms.settings import Decoding
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import checked_sequences
from ipfslib.problem.validate import Floats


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

    def __init__(
        self,
        instance: Instance,
        decoding: Decoding,
        wait: str,
        objective: str = "both",
        seed: int = 0,
    ) -> None:
        self.instance, self.decoding, self.objective = instance, decoding, objective
        self.enforced = limit_is_enforced(instance._ticks, wait)
        self.has_genes = decoding.decoder == "genes"
        self._work = work_table(instance._ticks)
        self._jobs = lbp.classified_jobs(instance, decoding.critical_share)
        self._shop = instance._ticks.processing, self._jobs, instance._ticks.lines
        self._pattern = line_pattern(decoding.decoder, instance.jobs, instance._ticks.lines, seed)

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
        return Schedule.from_sequences(self.instance, sequences)

    def forget_all_but(self, *tables: Floats) -> None:
        """Only the schedules behind these scores will be asked for."""

    def _score(self, orders: Orders) -> Floats:
        return self._score_decoded(*self._decode(orders), self.instance._ticks.lines)

    def _score_decoded(self, orders: Orders, lines_of: Indices, lines: int) -> Floats:
        ticks = self.instance._ticks
        if ticks.changeovers is None:
            return score_orders(orders, lines_of, self._work, self._jobs, lines, self.enforced)
        shop = ticks.processing, self._jobs, lines, ticks.changeovers
        return with_changeovers.score_orders(orders, lines_of, *shop, self.enforced)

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
        rule, changeovers = RULES[str(self.decoding.decoder)], self.instance._ticks.changeovers
        if changeovers is not None and rule == LBP:
            return with_changeovers.lbp_lines(orders, *self._shop, changeovers)
        if changeovers is not None and rule == FIRST_FREE:
            return with_changeovers.first_free_lines(orders, *self._shop, changeovers)
        return assign_lines(rule, self._pattern, orders, *self._shop)

    def _repair(self, every_line: bool, orders: Orders, lines_of: Indices) -> Orders:
        changeovers = self.instance._ticks.changeovers
        if changeovers is None or every_line:
            return repair_orders(every_line, orders, lines_of, *self._shop)
        return with_changeovers.repair_violations(orders, lines_of, *self._shop, changeovers)


class FunctionEvaluator(Evaluator):
    """Under a user's own decoder. That may be random, so its answers are kept, by their scores."""

    def __init__(
        self, instance: Instance, decoding: Decoding, wait: str, objective: str, seed: int
    ) -> None:
        super().__init__(instance, decoding, wait, objective, seed)
        self._answers: dict[tuple[float, ...], list[list[int]]] = {}

    def schedule(self, order: Order, scores: Floats | None = None) -> Schedule:
        if scores is None:
            scores = self._score(order[None])[0]
        return Schedule.from_sequences(self.instance, self._answers[_key_of(scores)])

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
    instance: Instance, decoding: Decoding, wait: str, objective: str = "both", seed: int = 0
) -> Evaluator:
    kind = FunctionEvaluator if callable(decoding.decoder) else Evaluator
    return kind(instance, decoding, wait, objective, seed)
