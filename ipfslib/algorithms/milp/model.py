"""Equations 1 to 9, in whole ticks.

A job runs on one line only, so its completion times need no line index. That also removes the
products of variables from equation 8. The paper has no changeovers; `_change_over` adds them.
"""

from collections.abc import Callable
from itertools import combinations, permutations

import numpy as np
from ortools.math_opt.python import mathopt

from ipfslib.problem.changeovers import Changeovers
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.ticks import NO_LIMIT
from ipfslib.problem.validate import Ints

MOST_CONSTRAINTS = 150_000
Successors = dict[tuple[int, int], mathopt.Variable]  # [j, i]: i directly follows j
Firsts = dict[tuple[int, int], mathopt.Variable]  # [j, line]: j is the first on that line


def constraint_count(instance: Instance) -> int:
    ticks = instance._ticks
    per_machine = 1 if ticks.changeovers is None else 2
    return instance.jobs**2 * (per_machine * instance.machines + 2 * ticks.lines)


class Model:
    """The names are the paper's: x assigns, y orders, and c completes. Our s changes over."""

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
        lines, times = self._lines_and_times()
        self.jobs, self.lines = range(instance.jobs), range(lines)
        self.machines, self.p = range(instance.machines), times.tolist()
        self.big = self.ticks.horizon  # the paper's G
        self.x = [[self.program.add_binary_variable() for _ in self.lines] for _ in self.jobs]
        self.c = [[self._time() for _ in self.machines] for _ in self.jobs]
        self.s = self._changeover_times()
        self.makespan, self.longest_wait = self._time(), self._time()
        self._assign_each_job()
        self._define_makespan()
        self._start_in_time(enforce)
        self._follow_the_route()
        self.y: dict[tuple[int, int, int], mathopt.Variable] = {}  # [j, i, k]: j goes before i on k
        self._take_turns(same_order)
        if self.ticks.changeovers is not None:
            self._change_over(self.ticks.changeovers, same_order)
        self.cost = self._earliness_tardiness()

    def _lines_and_times(self) -> tuple[int, Ints]:
        return self.ticks.lines, self.ticks.processing

    def _stop_if_asked(self) -> None:
        if not self._may_go_on():
            raise TimeoutError

    def _time(self) -> mathopt.Variable:
        """Equation 9: no time is negative."""
        return self.program.add_integer_variable(lb=0, ub=self.big)

    def _changeover_times(self) -> list[list[mathopt.Variable | int]]:
        """The changeover before each operation: a variable, or 0 where there can be none."""
        longest = np.zeros_like(self.ticks.processing)
        if self.ticks.changeovers is not None:
            longest = self.ticks.changeovers.longest_before() * (self.ticks.processing > 0)
        variable = self.program.add_integer_variable
        return [
            [variable(lb=0, ub=time) if time else 0 for time in row] for row in longest.tolist()
        ]

    def _assign_each_job(self) -> None:
        """Equation 3. Lines are identical, so they are opened in order."""
        require, x = self.program.add_linear_constraint, self.x
        for j in self.jobs:
            require(mathopt.fast_sum(x[j]) == 1)
            for line in self.lines[1:]:
                require(x[j][line] <= mathopt.fast_sum(x[i][line - 1] for i in range(j)))

    def _define_makespan(self) -> None:
        """Equation 4, and a bound from each machine's load that follows from the rest."""
        require = self.program.add_linear_constraint
        for j in self.jobs:
            require(self.makespan >= self.c[j][-1])
        for k in self.machines:
            head_and_tail = self._head_and_tail(k)
            for line in self.lines:
                load = mathopt.fast_sum(self.p[j][k] * self.x[j][line] for j in self.jobs)
                require(self.makespan >= load + head_and_tail)

    def _head_and_tail(self, k: int) -> int:
        """The least time that passes before machine k begins, and after it ends."""
        times = self.ticks.processing
        before = (self.ticks.release + times[:, :k].sum(axis=1)).min()
        return int(before + times[:, k + 1 :].sum(axis=1).min())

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
        The later one holds the machine for its changeover too.
        """
        require, x, c, s, p = self.program.add_linear_constraint, self.x, self.c, self.s, self.p
        # Three jobs that meet two at a time could each go before the next, in a circle. A place
        # for each job in its line's one order rules that out.
        needs_places = same_order and not np.all(self.p)
        count = len(self.jobs) if needs_places else 0
        place = [self.program.add_integer_variable(lb=0, ub=count - 1) for _ in range(count)]
        for j, i in combinations(self.jobs, 2):
            self._stop_if_asked()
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
                self.y[j, i, k], self.y[i, j, k] = y_ji, y_ij
                require(c[i][k] >= c[j][k] + s[i][k] + p[i][k] - self.big * (1 - y_ji))
                require(c[j][k] >= c[i][k] + s[j][k] + p[j][k] - self.big * (1 - y_ij))
            if needs_places:
                require(place[i] >= place[j] + 1 - count * (1 - y_ji))
                require(place[j] >= place[i] + 1 - count * (1 - y_ij))

    def _change_over(self, changeovers: Changeovers, same_order: bool) -> None:
        """The changeover before an operation depends on the job directly before it.

        Charging for every earlier job would be wrong where a detour by a third family is quicker.
        """
        require, s, p = self.program.add_linear_constraint, self.s, self.p
        known: dict[tuple[int, ...], tuple[Successors, Firsts]] = {}
        for k in self.machines:
            users = tuple(j for j in self.jobs if p[j][k])
            if not changeovers.table[:, :, k].any():
                continue
            if not (same_order and users in known):
                known[users] = self._successors(users, k)
            follows, is_first = known[users]
            for i in users:
                self._stop_if_asked()
                others = [j for j in users if j != i]
                times = changeovers.between(others, i)[:, k].tolist()
                terms = [time * follows[j, i] for j, time in zip(others, times)]
                for line in self.lines:
                    if time := self._first_changeover(i, k, line):
                        terms.append(time * is_first[i, line])
                require(s[i][k] == mathopt.fast_sum(terms))
            self._bound_changeovers(users, k)

    def _first_changeover(self, j: int, k: int, line: int) -> int:
        return 0

    def _bound_changeovers(self, users: tuple[int, ...], k: int) -> None:
        """This follows from the rest, but lets the solver give up on an order sooner."""
        work = mathopt.fast_sum(self.s[j][k] + self.p[j][k] for j in users)
        room = len(self.lines) * (self.makespan - self._head_and_tail(k))
        self.program.add_linear_constraint(room >= work)

    def _successors(self, users: tuple[int, ...], k: int) -> tuple[Successors, Firsts]:
        """On each line, the jobs that need machine k form one chain, in the order that y gives."""
        require, binary = self.program.add_linear_constraint, self.program.add_binary_variable
        follows = {pair: binary() for pair in permutations(users, 2)}
        is_first = {(j, line): binary() for j in users for line in self.lines}
        for line in self.lines:
            require(mathopt.fast_sum(is_first[j, line] for j in users) <= 1)
        for j in users:
            self._stop_if_asked()
            others = [i for i in users if i != j]
            for i in others:
                require(follows[j, i] <= self.y[j, i, k])
            for line in self.lines:
                require(is_first[j, line] <= self.x[j][line])
            first = mathopt.fast_sum(is_first[j, line] for line in self.lines)
            require(first + mathopt.fast_sum(follows[i, j] for i in others) == 1)
            require(mathopt.fast_sum(follows[j, i] for i in others) <= 1)
        return follows, is_first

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
