"""Phase 4 as Table 2 prints it, which moves a late start back to the wait limit.

Jobs then overlap on the first machine, so no shop could run the result. It serves as an exhibit,
and as one reading in the study of the paper. `solve` never uses it.
"""

import numpy as np

from ipfslib.algorithms.kernels.arrays import Indices, Order, Orders, fill
from ipfslib.algorithms.kernels.jit import kernel
from ipfslib.algorithms.kernels.scoring import COST, MAKESPAN, deviation_cost
from ipfslib.algorithms.kernels.shop import Jobs, append_job, run_operation
from ipfslib.algorithms.lbp.balancing import load_balance
from ipfslib.algorithms.lbp.evaluator import Evaluator
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats, Ints


def literal_repair(instance: Instance, *, critical_share: float = 0.4) -> Schedule:
    """An exhibit, not a plan: Table 2 as printed, which moves late starts back to the limit.

    Jobs then overlap on the first machine, as `check` shows. Changeovers are refused.
    """
    return _moved_back(load_balance(instance, repair="always", critical_share=critical_share))


class LiteralEvaluator(Evaluator):
    """Any of our decoders, with late starts moved back."""

    def schedule(self, order: Order, scores: Floats | None = None) -> Schedule:
        return _moved_back(super().schedule(order))

    def _score(self, orders: Orders) -> Floats:
        _require_no_changeovers(self.instance)
        orders, lines_of = self._decode(orders)
        return _score_moved_back(orders, lines_of, *self._shop)


def _require_no_changeovers(instance: Instance) -> None:
    if instance._ticks.changeovers is not None:
        raise ValueError(
            "The literal phase 4 shows Table 2 as printed, which has no changeovers, and this "
            "instance has some. Use load_balance, or instance.replace(changeover=None)."
        )


def _moved_back(runnable: Schedule) -> Schedule:
    instance, ticks = runnable.instance, runnable.instance._ticks
    _require_no_changeovers(instance)
    start = np.zeros_like(ticks.processing)
    for jobs in runnable.sequences:
        free_at = [0] * instance.machines
        for job in jobs:
            ready = ticks.release[job]
            if ticks.processing[job, 0]:
                free_at[0] = min(free_at[0], ready + ticks.max_wait)
            for machine, time in enumerate(ticks.processing[job]):
                ready, free_at[machine] = run_operation(ready, free_at[machine], time)
                start[job, machine] = ready - time
    return Schedule(instance, runnable.line, ticks.to_time(start))


@kernel
def _score_moved_back(
    orders: Orders, lines_of: Indices, processing: Ints, jobs: Jobs, lines: int
) -> Floats:
    scores = np.zeros((len(orders), 3))
    free_at = np.empty((lines, processing.shape[1]), np.int64)
    for row in range(len(orders)):
        for line in range(lines):
            fill(free_at[line], 0)
        for job in orders[row]:
            line, record = lines_of[row, job], jobs[job]
            free_at[line, 0] = min(free_at[line, 0], record.latest_start)
            completion = append_job(free_at[line], processing[job], record.release)
            scores[row, MAKESPAN] = max(scores[row, MAKESPAN], completion)
            scores[row, COST] += deviation_cost(record, completion)
    return scores
