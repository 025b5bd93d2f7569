"""What is left of a plan is our problem again, with fewer jobs and on lines that are in use."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ipfslib.algorithms.idle_time.idle import WEIGHT
from ipfslib.algorithms.idle_time.timing import Timing, as_heap
from ipfslib.algorithms.kernels.arrays import Indices
from ipfslib.algorithms.kernels.scoring import COST, MAKESPAN
from ipfslib.algorithms.kernels.shop import Opening, limit_is_enforced
from ipfslib.problem.bounds import cost_bound, lower_bounds, makespan_bound
from ipfslib.problem.handover import NO_LINE
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.situation import Situation
from ipfslib.problem.validate import Floats


class Rest:
    """The jobs that a search places, which it numbers from 0. For `solve`, that is all of them."""

    opening: Opening | None = None  # the lines are empty
    past_excess = 0.0  # of the wait limit, in ticks, that no plan can avoid any more

    def __init__(self, book: Instance) -> None:
        self.book, self.jobs = book, np.arange(book.jobs)

    @cached_property
    def instance(self) -> Instance:
        return self.book

    def schedule(self, sequences: Sequence[Sequence[int]]) -> Schedule:
        """For the whole book, as early as possible."""
        return Schedule.from_sequences(self.book, sequences)

    def sequences_in(self, schedule: Schedule) -> list[list[int]]:
        lines, sequences = self.instance._ticks.lines, schedule.sequences
        if any(sequences[lines:]):  # there are more lines than jobs
            sequences = sorted(sequences, key=lambda jobs: not jobs)
        number_of = {job: number for number, job in enumerate(self.jobs.tolist())}
        return [[number_of[job] for job in jobs if job in number_of] for jobs in sequences[:lines]]

    def with_kept_jobs(self, scores: Floats, lines_of: Indices) -> Floats:
        """The scores of the whole book, from those of plans for these jobs with no idle time."""
        return scores

    def lower_bounds(self) -> tuple[float, float]:
        return lower_bounds(self.book)


class RestOfPlan(Rest):
    """For `replan`: the jobs that are not kept."""

    opening: Opening

    def __init__(self, situation: Situation, wait: str) -> None:
        self.situation, self.book = situation, situation.instance
        self.jobs = np.flatnonzero(~situation.kept)
        ticks, kept, line = self.book._ticks, situation.kept, situation.shifted.line
        timing = Timing(situation.shifted, wait, only=kept)
        self._handover = situation.handover.after(line, timing.start, kept[:, None])
        completion = timing.start[:, -1] + ticks.processing[:, -1]
        self._cost_with_no_idling = ticks.costs(completion)[kept].sum()
        # By how much each job is past the wait limit, even if it is the next to start.
        self.overdue = np.maximum(timing.start[:, 0] - ticks.release - ticks.max_wait, 0)
        if limit_is_enforced(ticks, wait):
            self.past_excess = float(self.overdue.sum())

        makespan = np.zeros(situation.lines, np.int64)
        np.maximum.at(makespan, line[kept], completion[kept])
        heaps = [timing.line_kinks.get(each, np.empty((0, 2))) for each in range(situation.lines)]
        heaps.append(as_heap(timing.own_kinks[timing.own_kinks[:, WEIGHT] > 0]))
        self.opening = Opening(
            self._handover.free_at,
            makespan,
            timing.base,
            np.concatenate(heaps),
            np.cumsum([0, *map(len, heaps)], dtype=np.int64),
            situation.old_line[self.jobs],
            *situation.prices,
        )

    @cached_property
    def instance(self) -> Instance:
        """Its ticks are the book's, so that scores mean the same in both."""
        ticks, jobs, earliest = self.book._ticks, self.jobs, self._handover.earliest
        release, changeovers = np.maximum(ticks.release[jobs], earliest), ticks.changeovers
        if changeovers is not None:
            first = self._handover.first_changeover
            changeovers = changeovers._replace(family=changeovers.family[jobs], first=first)
        instance = self.book._only(jobs)
        instance = instance.replace(release=ticks.to_time(release), lines=self.situation.lines)
        vars(instance)["_ticks"] = replace(
            ticks,
            processing=ticks.processing[jobs],
            release=release,
            waited=np.minimum(release - ticks.release[jobs], ticks.max_wait),
            due=ticks.due[jobs],
            earliness_weight=ticks.earliness_weight[jobs],
            tardiness_weight=ticks.tardiness_weight[jobs],
            lines=self.situation.lines,
            changeovers=changeovers,
        )
        return instance

    def schedule(self, sequences: Sequence[Sequence[int]]) -> Schedule:
        return self.situation.schedule([self.jobs[list(jobs)].tolist() for jobs in sequences])

    def with_kept_jobs(self, scores: Floats, lines_of: Indices) -> Floats:
        opening = self.opening
        moved = ((lines_of != opening.old_line) & (opening.old_line != NO_LINE)).sum(axis=1)
        scores[:, MAKESPAN] = np.maximum(scores[:, MAKESPAN], opening.makespan.max())
        scores[:, MAKESPAN] += moved * opening.makespan_price
        scores[:, COST] += self._cost_with_no_idling + moved * opening.cost_price
        return scores

    def lower_bounds(self) -> tuple[float, float]:
        makespan, cost, ticks = self.opening.makespan.max(), self.opening.cost, self.book._ticks
        if len(self.jobs):
            makespan = max(makespan, makespan_bound(self.instance._ticks))
            cost += cost_bound(self.instance._ticks)
        return float(ticks.to_time(makespan)), float(ticks.to_cost(cost))
