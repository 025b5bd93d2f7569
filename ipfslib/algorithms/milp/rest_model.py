"""The model for a plan that is under way. Lines now differ, so they have no symmetry."""

from collections.abc import Callable

import numpy as np
from ortools.math_opt.python import mathopt

from ipfslib.algorithms.milp.model import Model
from ipfslib.algorithms.rest import RestOfPlan
from ipfslib.problem.handover import NO_LINE
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.ticks import NO_LIMIT
from ipfslib.problem.validate import Ints


class RestModel(Model):
    """A fixed operation has its completion given, and passes its machine as if it took no time."""

    def __init__(
        self, rest: RestOfPlan, same_order: bool, enforce: bool, may_go_on: Callable[[], bool]
    ) -> None:
        self.rest, self.situation, self.handover = rest, rest.situation, rest.situation.handover
        super().__init__(rest.book, same_order, enforce, may_go_on)
        self._wait_for_machines()
        self._put_kept_jobs_first()
        self._price_moves()

    def _lines_and_times(self) -> tuple[int, Ints]:
        return self.situation.lines, np.where(self.handover.fixed, 0, self.ticks.processing)

    def _assign_each_job(self) -> None:
        for j in self.jobs:
            self.program.add_linear_constraint(mathopt.fast_sum(self.x[j]) == 1)
            if self.situation.kept[j]:
                self.x[j][self.situation.shifted.line[j]].lower_bound = 1

    def _start_in_time(self, enforce: bool) -> None:
        """A job that is past the wait limit already may not pass it by more."""
        ticks, handover = self.ticks, self.handover
        ends = (handover.start + ticks.processing).tolist()
        latest = (ticks.release + ticks.max_wait + self.rest.overdue).tolist()
        for j, release in enumerate(ticks.release.tolist()):
            for k, completion in enumerate(self.c[j]):
                if handover.fixed[j, k]:
                    completion.lower_bound = completion.upper_bound = ends[j][k]
                else:
                    completion.lower_bound = max(release, handover.earliest) + self.p[j][k]
            if enforce and ticks.max_wait != NO_LIMIT and not handover.fixed[j, 0]:
                self.program.add_linear_constraint(self.c[j][0] - self.p[j][0] <= latest[j])

    def _first_changeover(self, j: int, k: int, line: int) -> int:
        assert self.ticks.changeovers is not None
        return int(self.handover.first_changeover[line, self.ticks.changeovers.family[j], k])

    def _bound_changeovers(self, users: tuple[int, ...], k: int) -> None:
        """That bound assumes that a line begins with no changeover."""

    def _wait_for_machines(self) -> None:
        for j, k in np.argwhere(self.p).tolist():
            free_at = self.handover.free_at[:, k].tolist()
            its_machine = mathopt.fast_sum(time * x for time, x in zip(free_at, self.x[j]))
            start = self.c[j][k] - self.p[j][k] - self.s[j][k]
            self.program.add_linear_constraint(start >= its_machine)

    def _put_kept_jobs_first(self) -> None:
        kept, shifted = self.situation.kept, self.situation.shifted
        for (j, i, k), goes_before in self.y.items():
            if kept[i] and (not kept[j] or shifted.start[j, k] > shifted.start[i, k]):
                goes_before.upper_bound = 0

    def _price_moves(self) -> None:
        makespan_price, cost_price = self.situation.prices
        old_lines = enumerate(self.situation.old_line.tolist())
        moved = mathopt.fast_sum(1 - self.x[j][line] for j, line in old_lines if line != NO_LINE)
        self.makespan.upper_bound += makespan_price * len(self.jobs)
        self.cost = mathopt.fast_sum([self.cost, cost_price * moved])
        for j in self.jobs:
            priced = self.c[j][-1] + makespan_price * moved
            self.program.add_linear_constraint(self.makespan >= priced)

    def schedule(self, solved: mathopt.SolveResult) -> Schedule:
        return self.situation.own(super().schedule(solved))
