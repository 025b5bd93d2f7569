"""What really happened: what follows from the times that a planner has entered."""

from collections import deque
from typing import NoReturn

import numpy as np

from ipfslib.files.schedules.entries import Entries
from ipfslib.files.schedules.replanned import rounding_of, times_between, without_noise
from ipfslib.files.schedules.times import Operation, WrittenTimes
from ipfslib.problem.dates import when
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Floats


def as_run(entries: Entries) -> Schedule:
    """An operation with no entry runs as planned, or as soon after that as the entries allow.

    A past that contradicts itself is an error.
    """
    return _ActualTimes(entries).schedule()


class _ActualTimes:
    def __init__(self, entries: Entries) -> None:
        self.planned, self.instance = entries.planned, entries.planned.instance
        self.starts, self.ends, self.rows = entries.starts, entries.ends, entries.rows
        self.today, self.now = entries.today, entries.now
        self.start, self.end = self.planned.start.copy(), self.planned.end.copy()
        self.rounding = float(rounding_of(self.end, self.instance).max())

    def schedule(self) -> Schedule:
        self._require_entries_in_the_past()
        for line in np.unique(self.planned.line):
            self._run_line(np.flatnonzero(self.planned.line == line).tolist())
        self._remove_noise()
        self._require_ends_after_starts()
        for job, machine in np.argwhere(self.start < self.now).tolist():
            self._require_a_possible_route(job, machine)
        times = times_between(self.start, self.end, self.instance.replace(processing=self.today))
        instance = self.instance.replace(processing=np.maximum(times, 0))
        schedule = Schedule(instance, self.planned.line, self.start)
        self._require_no_overlaps(schedule)
        start = WrittenTimes(instance).unrounded(schedule).start
        return Schedule(instance, schedule.line, self._not_just_before_now(start))

    def _run_line(self, jobs: list[int]) -> None:
        has_overtaking = False
        for machine in range(self.instance.machines):
            # A job that has overtaken another stays ahead of it.
            turn = self.start[:, machine - 1] if has_overtaking else self.planned.start[:, machine]
            queue = []
            for job in sorted(jobs, key=lambda job: (turn[job], self.planned.start[job, machine])):
                if self.instance.processing[job, machine] or (job, machine) in self.ends:
                    queue.append(job)
                else:
                    self._pass(job, machine)
            has_overtaking |= self._run_machine(queue, machine) != queue

    def _pass(self, job: int, machine: int) -> None:
        if machine and self._has_moved(job, machine - 1):
            self.start[job, machine] = self.end[job, machine] = self.end[job, machine - 1]

    def _run_machine(self, queue: list[int], machine: int) -> list[int]:
        """Time the jobs, and return the order in which they ran."""
        entered = [job for job in queue if (job, machine) in self.starts]
        for job in entered:
            self._run(job, machine, self.starts[job, machine].value.time)
        waiting = deque(sorted(entered, key=lambda job: self.start[job, machine]))
        done: list[int] = []
        for job in queue:
            if (job, machine) in self.starts:
                while job in waiting:
                    done.append(waiting.popleft())
                continue
            while waiting and self._overtakes(
                waiting[0], machine, self._earliest(job, machine, done)
            ):
                done.append(waiting.popleft())
            self._run(job, machine, self._earliest(job, machine, done))
            done.append(job)
        return done

    def _overtakes(self, job: int, machine: int, start_of_other: float) -> bool:
        """Start and End cells that overlap as they stand are more likely a slip than a swap."""
        if self.starts[job, machine].is_actual:
            return self.start[job, machine] <= start_of_other
        return self.end[job, machine] <= start_of_other

    def _earliest(self, job: int, machine: int, done: list[int]) -> float:
        """Only an entry pushes. A change of the orders must not move what has happened."""
        limits = [self.planned.start[job, machine]]
        if machine and self._has_moved(job, machine - 1):
            limits.append(self.end[job, machine - 1])
        for before in done[-1:]:
            was_behind = self.planned.start[before, machine] > self.planned.start[job, machine]
            if was_behind or self._has_moved(before, machine):
                limits.append(self.end[before, machine] + self._changeover(before, job, machine))
        return float(max(limits))

    def _has_moved(self, job: int, machine: int) -> bool:
        return abs(self.end[job, machine] - self.planned.end[job, machine]) > self.rounding

    def _changeover(self, before: int, job: int, machine: int) -> float:
        ticks = self.instance._ticks
        return float(ticks.to_time(ticks.changeovers_in_turn([before, job], machine)[1]))

    def _run(self, job: int, machine: int, start: float) -> None:
        end = start + self.instance.processing[job, machine]
        if (job, machine) in self.ends:
            end = self.ends[job, machine].value.time
        elif start < self.now < end - self.rounding:
            end = start + self.today[job, machine]
        self.start[job, machine], self.end[job, machine] = start, end

    def _remove_noise(self) -> None:
        entries = [entry.value.time for entry in (*self.starts.values(), *self.ends.values())]
        terms = [self.planned.start, self.instance.processing, self.today, np.array(entries)]
        if self.instance.changeover is not None:
            terms.append(self.instance.changeover)
        is_pushed = self.start != self.planned.start
        start = np.where(is_pushed, without_noise(self.start, *terms), self.start)
        self.start = self._not_just_before_now(start)
        self.end = without_noise(self.end, *terms)

    def _not_just_before_now(self, start: Floats) -> Floats:
        """Rounding alone must not make an operation begin."""
        return np.where((self.now - self.rounding < start) & (start < self.now), self.now, start)

    def _require_entries_in_the_past(self) -> None:
        for verb, entries in (("start", self.starts), ("end", self.ends)):
            for operation, entry in entries.items():
                if entry.is_actual and entry.value.time > self.now:
                    raise ValueError(
                        f"{entry.place}: {self._name(operation)} is said to {verb} at "
                        f"{when(self.instance, entry.value.time, verb == 'end')}, which is after "
                        f"--now, {when(self.instance, self.now)}. Correct one of them, or leave "
                        "the cell blank until it has happened."
                    )

    def _require_ends_after_starts(self) -> None:
        for operation in self.ends:
            if self.end[operation] < self.start[operation] - self.rounding:
                fault = (
                    f"{self._name(operation)} ends at {self._end(operation)}, before it starts at "
                    f"{when(self.instance, self.start[operation])}"
                )
                self._refuse(fault, operation)

    def _require_a_possible_route(self, job: int, machine: int) -> None:
        operation, before = (job, machine), (job, machine - 1)
        starts = f"{self._name(operation)} starts at {when(self.instance, self.start[operation])}"
        if machine and self.start[operation] < self.end[before] - self.rounding:
            fault = f"{starts}, before it leaves {self.instance.machine_names[machine - 1]} at"
            self._refuse(f"{fault} {self._end(before)}", operation, before)
        release = self.instance.release[job]
        if self.instance.processing[operation] and self.start[operation] < release - self.rounding:
            fault = f"{starts}, before its release in the orders, {when(self.instance, release)}"
            self._refuse(fault, operation)

    def _require_no_overlaps(self, schedule: Schedule) -> None:
        for job, machine in np.argwhere((self.start < self.now) & (schedule._job_before >= 0)):
            operation, before = (job, machine), (schedule._job_before[job, machine], machine)
            if self.start[operation] < self.end[before] - self.rounding:
                fault = (
                    f"{self._name(operation)} starts at "
                    f"{when(self.instance, self.start[operation])}, and overlaps "
                    f"{self.instance.job_names[before[0]]}, which ends there at {self._end(before)}"
                )
                self._refuse(fault, operation, before)

    def _refuse(self, fault: str, operation: Operation, other: Operation | None = None) -> NoReturn:
        entry = self.starts.get(operation) or self.ends.get(operation)
        place = entry.place if entry else self.rows[operation]
        if other is not None:
            fault += f" ({self.ends[other].place if other in self.ends else self.rows[other]})"
        advice = "Correct one of them"
        if operation not in self.starts or (other is not None and other not in self.ends):
            advice += ', or fill in "Actual start" and "Actual end": a blank means as planned'
        raise ValueError(f"{place}: {fault}. {advice}.")

    def _name(self, operation: Operation) -> str:
        job, machine = operation
        return f"{self.instance.job_names[job]} on {self.instance.machine_names[machine]}"

    def _end(self, operation: Operation) -> str:
        return when(self.instance, self.end[operation], is_end=True)
