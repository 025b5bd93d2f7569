"""Equations 1 to 9, in whole ticks.

A job runs on one line only, so its completion times need no line index. That also removes the
products of variables from equation 8.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from ortools.math_opt.python import mathopt

from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.ticks import NO_LIMIT

MOST_CONSTRAINTS = 150_000


def constraint_count(instance: Instance) -> int:
    return instance.jobs**2 * (instance.machines + 2 * instance._ticks.lines)


class Model:
    """The names are the paper's: x assigns, y orders, and c completes."""

    def __init__(
        self,
        instance: Instance,
        same_order: bool,
        enforce: bool,
        may_go_on: Callable[[], bool] = lambda: True,
    ) -> None:
        """Raises TimeoutError once `may_go_on` says no: a large model takes seconds to build."""
        self._may_go_on = may_go_on
        self.instance, self.ticks, self.program = instance, instance._ticks, mathopt.Model()
        self.jobs, self.lines = range(instance.jobs), range(self.ticks.lines)
        self.machines, self.p = range(instance.machines), self.ticks.processing.tolist()
        self.big = self.ticks.horizon  # the paper's G
        self.x = [[self.program.add_binary_variable() for _ in self.lines] for _ in self.jobs]
        self.c = [[self._time() for _ in self.machines] for _ in self.jobs]
        self.makespan, self.longest_wait = self._time(), self._time()
        self._assign_each_job()
        self._define_makespan()
        self._start_in_time(enforce)
        self._follow_the_route()
        self._take_turns(same_order)
        self.cost = self._earliness_tardiness()

    def _time(self) -> mathopt.Variable:
        """Equation 9: no time is negative."""
        return self.program.add_integer_variable(lb=0, ub=self.big)

    def _assign_each_job(self) -> None:
        """Equation 3. Lines are identical, so they are opened in order."""
        require, x = self.program.add_linear_constraint, self.x
        for j in self.jobs:
            require(mathopt.fast_sum(x[j]) == 1)
            for line in self.lines[1:]:
                require(x[j][line] <= mathopt.fast_sum(x[i][line - 1] for i in range(j)))

    def _define_makespan(self) -> None:
        """Equation 4, and a bound from each machine's load that follows from the rest."""
        require, times = self.program.add_linear_constraint, self.ticks.processing
        for j in self.jobs:
            require(self.makespan >= self.c[j][-1])
        for k in self.machines:
            before = int((self.ticks.release + times[:, :k].sum(axis=1)).min())
            after = int(times[:, k + 1 :].sum(axis=1).min())
            for line in self.lines:
                load = mathopt.fast_sum(self.p[j][k] * self.x[j][line] for j in self.jobs)
                require(self.makespan >= before + load + after)

    def _start_in_time(self, enforce: bool) -> None:
        """Equation 5, as an equality: the start is the first completion less the first time."""
        for j, release in enumerate(self.ticks.release.tolist()):
            start = self.c[j][0] - self.p[j][0]
            self.program.add_linear_constraint(start >= release)
            self.program.add_linear_constraint(start <= release + self.longest_wait)
        if enforce and self.ticks.max_wait != NO_LIMIT:
            self.longest_wait.upper_bound = self.ticks.max_wait

    def _follow_the_route(self) -> None:
        """Equation 6."""
        for j in self.jobs:
            for k in self.machines[1:]:
                self.program.add_linear_constraint(self.c[j][k] >= self.c[j][k - 1] + self.p[j][k])

    def _take_turns(self, same_order: bool) -> None:
        """Equation 7: of two jobs on one line, exactly one goes first on each machine.

        That is, on each that both need: a job passes a machine on which its time is 0.
        """
        require, x, c, p = self.program.add_linear_constraint, self.x, self.c, self.p
        # Three jobs that meet two at a time could each go before the next, in a circle. A place
        # for each job in its line's one order rules that out.
        needs_places = same_order and self.ticks.has_zero_times
        count = len(self.jobs) if needs_places else 0
        place = [self.program.add_integer_variable(lb=0, ub=count - 1) for _ in range(count)]
        for j, i in combinations(self.jobs, 2):
            if not self._may_go_on():
                raise TimeoutError
            shared = [k for k in self.machines if p[j][k] and p[i][k]]
            if not shared:
                continue
            together = self.program.add_binary_variable()  # the sum over lines of x[j] * x[i]
            for line in self.lines:
                require(together >= x[j][line] + x[i][line] - 1)  # missing from the paper
                require(together <= 1 - x[j][line] + x[i][line])
            for k in shared:
                if k == shared[0] or not same_order:
                    y_ji, y_ij = (self.program.add_binary_variable() for _ in range(2))
                    require(y_ji + y_ij == together)
                require(c[i][k] >= c[j][k] + p[i][k] - self.big * (1 - y_ji))
                require(c[j][k] >= c[i][k] + p[j][k] - self.big * (1 - y_ij))
            if needs_places:
                require(place[i] >= place[j] + 1 - count * (1 - y_ji))
                require(place[j] >= place[i] + 1 - count * (1 - y_ij))

    def _earliness_tardiness(self) -> mathopt.LinearSum:
        """Equations 8 and 2."""
        terms = []
        for j, due in enumerate(self.ticks.due.tolist()):
            earliness, tardiness = self._time(), self._time()
            tardiness.upper_bound -= min(due, 0)  # a job may be overdue before time begins
            self.program.add_linear_constraint(earliness >= due - self.c[j][-1])
            self.program.add_linear_constraint(tardiness >= self.c[j][-1] - due)
            terms.append(float(self.ticks.earliness_weight[j]) * earliness)
            terms.append(float(self.ticks.tardiness_weight[j]) * tardiness)
        return mathopt.fast_sum(terms)

    def schedule(self, solved: mathopt.SolveResult) -> Schedule:
        values = solved.variable_values()
        line = np.argmax([[values[x] for x in row] for row in self.x], axis=1)
        end = np.rint([[values[c] for c in row] for row in self.c])
        return Schedule(self.instance, line, self.ticks.to_time(end - self.ticks.processing))
