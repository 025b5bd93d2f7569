"""The rules of replanning in plain Python, for cases in whole numbers."""

from functools import cache
from itertools import pairwise, permutations, product

import numpy as np
from brute_force import changeover

import ipfslib as ip


class Reference:
    """What stays and what is left of a case. Jobs have their numbers in the new order book."""

    def __init__(self, case):
        self.case, self.now, self.thaw = case, case.now, case.now + case.freeze
        old, book = case.old, case.book
        self.jobs, self.machines = range(book.jobs), range(book.machines)
        rows = {name: row for row, name in enumerate(old.instance.job_names)}
        self.old_row = {j: rows[name] for j, name in enumerate(book.job_names) if name in rows}
        self.old_line = {j: int(old.line[row]) for j, row in self.old_row.items()}
        self.planned = {j: old.start[row] for j, row in self.old_row.items()}
        self.times = book.processing.copy()
        self.past = self._operations_before(self.now)
        self.frozen = self._operations_before(self.thaw) - self.past
        for j, k in self.past:
            if self.planned[j][k] + self.times[j, k] > self.now:
                self.times[j, k] += self.back(self.old_line[j], k) - self.now
        self.instance = book.replace(processing=self.times)
        begun = {
            j for j, k in self.past | self.frozen if self.times[j, k] or k == book.machines - 1
        }
        self.kept = self._with_jobs_ahead(begun)
        self.left = [j for j in self.jobs if j not in self.kept]

    def _operations_before(self, moment):
        return {(j, k) for j in self.planned for k in self.machines if self.planned[j][k] < moment}

    def _with_jobs_ahead(self, jobs):
        ahead = {
            before
            for line, k in product(set(self.old_line.values()), self.machines)
            for before, j in pairwise(self.old_order(line, k))
            if j in jobs and self.times[j, k]
            if self.times[before, k]
        }
        return jobs if ahead <= jobs else self._with_jobs_ahead(jobs | ahead)

    def old_order(self, line, k):
        """The jobs that need a machine, in the order of the old plan."""
        jobs = [j for j in self.planned if self.old_line[j] == line and self.times[j, k]]
        return sorted(jobs, key=lambda j: (self.planned[j][k], *self.planned[j]))

    def back(self, line, k):
        return max(self.now, self.case.down.get((line, k), 0))

    def _planned_next(self, line, k, j):
        """When the old plan was to go on, if that was with this job's family. Or else never."""
        old, book = self.case.old, self.case.book
        rows = (old.line == line) & (old.start[:, k] >= self.now)
        rows = np.flatnonzero(rows & (old.instance.processing[:, k] > 0))
        if not len(rows):
            return np.inf
        row = rows[old.start[rows, k].argmin()]
        families = old.instance.family or old.instance.job_names
        is_alike = families[row] == (book.family or book.job_names)[j]
        return old.start[row, k] if is_alike else np.inf

    def set_up_at(self, line, k, before, ended, j):
        """When a machine can start a job, if the job before it has ended at `ended`."""
        needed = changeover(self.instance, before, j, k)
        if ended < self.now == self.back(line, k):  # so the changeover may be under way
            needed = min(needed, max(self._planned_next(line, k, j), ended + needed) - self.now)
        return max(ended, self.back(line, k)) + needed

    def earliest(self, line, jobs, orders, shift=False):
        """The starts of a line's jobs, given an order for each machine."""
        start, ready = {j: [] for j in jobs}, {j: self.instance.release[j] for j in jobs}
        for k, order in enumerate(orders):
            before, ended = None, 0
            for j in [*order, *(set(jobs) - set(order))]:
                stays = (j, k) in self.frozen or (shift and j in self.planned)
                at = max(ready[j], self.planned[j][k] if stays else 0)
                at = at if (j, k) in self.frozen else max(at, self.thaw)
                if j in order:
                    at = max(at, self.set_up_at(line, k, before, ended, j))
                at = self.planned[j][k] if (j, k) in self.past else at
                start[j].append(at)
                ready[j] = at + self.times[j, k]
                if j in order:
                    before, ended = j, ready[j]
        return start

    def _line_with(self, line, staying, added):
        jobs = [j for j in staying if self.old_line[j] == line] + list(added)
        orders = [
            [j for j in self.old_order(line, k) if j in staying]
            + [j for j in added if self.times[j, k]]
            for k in self.machines
        ]
        return jobs, orders

    def shifted(self):
        """Keep the orders and shift. New jobs follow by urgency, where they end soonest."""
        lines = range(self.instance.lines)
        added = [[] for _ in lines]

        def starts(line, more):
            jobs, orders = self._line_with(line, self.planned, added[line] + more)
            return self.earliest(line, jobs, orders, shift=True)

        urgency = self.instance.release if self.instance.due is None else self.instance.due
        for j in np.argsort(urgency, kind="stable").tolist():
            if j not in self.planned:
                added[min(lines, key=lambda line: starts(line, [j])[j][-1])].append(j)
        placed = {j: (line, row) for line in lines for j, row in starts(line, []).items()}
        line, start = map(np.array, zip(*(placed[j] for j in self.jobs)))
        return ip.Schedule(self.instance, line, start)

    def line_costs(self, line, added, horizon, enforce=True):
        """A line's wait excess, and its least cost at each deadline, by trying every timing."""
        instance, clock, last = self.instance, np.arange(horizon + 1), self.machines[-1]
        jobs, orders = self._line_with(line, self.kept, added)
        start = self.earliest(line, jobs, orders)
        limited = enforce and instance.max_wait is not None
        latest = instance.release + (instance.max_wait if limited else np.inf)

        def own_costs(j):
            """By the time at which it ends."""
            first = start[j][-1]
            final = max(first, latest[j]) if last == 0 else np.inf
            if (j, last) in self.past | self.frozen and (self.times[j, last] or first < self.thaw):
                final = first
            late = 0 * clock if instance.due is None else clock - instance.due[j]
            own = np.maximum(
                late * instance.tardiness_weight[j], -late * instance.earliness_weight[j]
            )
            begins = clock - self.times[j, -1]
            return np.where((first <= begins) & (begins <= final), own, np.inf)

        costs = np.zeros(horizon + 1)
        for before, j in pairwise([None, *orders[-1]]):
            busy = (
                0 if before is None else self.times[j, -1] + changeover(instance, before, j, last)
            )
            busy = 0 if (j, last) in self.past else int(busy)
            costs = np.r_[np.full(busy, np.inf), costs][: horizon + 1]
            costs = np.minimum.accumulate(costs + own_costs(j))
        for j in set(jobs) - set(orders[-1]):
            costs = costs + np.minimum.accumulate(own_costs(j))
        return sum(max(0, start[j][0] - latest[j]) for j in jobs), costs

    def best_costs(self, horizon, move_price=0, enforce=True):
        """The least wait excess, and with it the least cost at each deadline, over all plans.

        The price of the moves is part of both the deadline and the cost.
        """
        lines = range(self.instance.lines)
        line_costs = cache(lambda line, added: self.line_costs(line, added, horizon, enforce))
        best = {}
        for choice in product(lines, repeat=len(self.left)):
            line_of = dict(zip(self.left, choice))
            price = move_price * sum(self.old_line.get(j, to) != to for j, to in line_of.items())
            excess, costs = 0, price
            for line in lines:
                jobs = [j for j in self.left if line_of[j] == line]
                tried = [line_costs(line, order) for order in permutations(jobs)]
                least = min(own for own, _ in tried)
                excess += least
                costs = costs + np.min([curve for own, curve in tried if own == least], axis=0)
            costs = np.r_[np.full(price, np.inf), costs][: horizon + 1]
            best[excess] = np.minimum(best.get(excess, np.inf), costs)
        return min(best), best[min(best)]

    def faults(self, schedule):
        """The rules of replanning that a schedule breaks."""
        start, end, line = schedule.start, schedule.end, schedule.line
        found = [] if schedule.instance == self.instance else ["the instance differs"]
        found += [f"job {j} left its line" for j in self.kept if line[j] != self.old_line[j]]
        for j, k in product(self.jobs, self.machines):
            if (j, k) in self.past:
                if start[j, k] != self.planned[j][k]:
                    found.append(f"the past of job {j} on machine {k} changed")
            elif start[j, k] < (self.planned[j][k] if (j, k) in self.frozen else self.thaw):
                found.append(f"job {j} starts too soon on machine {k}")
        for on, k in product(set(line.tolist()), self.machines):
            order = [j for j in np.argsort(start[:, k]) if line[j] == on and self.times[j, k]]
            kept = [j for j in self.old_order(on, k) if j in self.kept]
            if order[: len(kept)] != kept:
                found.append(f"kept jobs lost their place on line {on}, machine {k}")
            for before, j in pairwise([None, *order]):
                ended = 0 if before is None else end[before, k]
                if (j, k) not in self.past and start[j, k] < self.set_up_at(
                    on, k, before, ended, j
                ):
                    found.append(f"machine {k} is down or not set up when job {j} starts")
        for on in {self.old_line[j] for j, _ in self.frozen}:
            soonest = self.earliest(on, *self._line_with(on, self.kept, []))
            found += [
                f"job {j} is frozen on machine {k}, and was pushed further than it must be"
                for j, k in self.frozen
                if j in soonest and self.times[j, k] and start[j, k] > soonest[j][k]
            ]
        return found
