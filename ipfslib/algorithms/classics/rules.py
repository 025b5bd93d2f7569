"""Rules that give each job a priority, and never look back."""

import heapq

import numpy as np

from ipfslib.algorithms.kernels.shop import NO_FAMILY, append_job, change_over
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Ints


@validate.known_keywords
def dispatch(instance: Instance, rule: str) -> Schedule:
    """Whenever a line's first machine is free, start the released job that the rule prefers.

    rule: "fifo" (earliest release), "spt" (shortest total processing time), "lpt" (longest),
        "edd" (earliest due date) or "slack" (least due date minus total processing time).

    Ties go to the lower job number. Of several free lines, the job takes the one whose first
    machine needs the shortest changeover, and then the one that will be empty first. No rule
    looks at families. The wait limit is ignored; see the schedule's `wait_excess`.
    """
    require_instance(instance)
    ticks = instance._ticks
    total = ticks.processing.sum(axis=1)
    priorities = {
        "fifo": ticks.release,
        "spt": total,
        "lpt": -total,
        "edd": ticks.due,
        "slack": ticks.due - total,
    }
    validate.choice("rule", rule, priorities)
    priority = priorities[rule]
    if rule in ("edd", "slack"):
        if instance.due is None:
            raise ValueError(
                f"rule {rule!r} needs due dates, and the instance has none; "
                "give it `due`, or use 'fifo', 'spt' or 'lpt'"
            )
        # A due date left blank in a file is held as time zero with no weights. That job can wait.
        weights = instance.earliness_weight + instance.tardiness_weight
        priority = np.where((instance.due == 0) & (weights == 0), priority.max() + 1, priority)
    return _by_priority(instance, priority)


def johnson(instance: Instance) -> Schedule:
    """Johnson's rule (1954) for two machines.

    First come the jobs that are quicker on the first machine than on the second, by rising time
    on the first. The others follow, by falling time on the second.

    No schedule has a shorter makespan if there is one line, all jobs are released together, and
    there are no changeovers. Otherwise that order serves as a rule for `dispatch`, which need not
    be optimal. The wait limit is ignored; see the schedule's `wait_excess`.
    """
    require_instance(instance)
    if instance.machines != 2:
        raise ValueError(
            "Johnson's rule needs exactly 2 machines, and the instance has "
            f"{instance.machines}; neh takes any number"
        )
    first, second = instance._ticks.processing.T
    after_the_first_group = first.max() + second.max() + 1
    return _by_priority(instance, np.where(first < second, first, after_the_first_group - second))


def _by_priority(instance: Instance, priority: Ints) -> Schedule:
    """Play the shop through in time. Of the waiting jobs, the lowest priority number starts."""
    ticks = instance._ticks
    to_come = np.argsort(-ticks.release).tolist()  # the next to be released is the last
    waiting: list[tuple[int, int]] = []
    sequences: list[list[int]] = [[] for _ in range(ticks.lines)]
    free_at = np.zeros((ticks.lines, instance.machines), np.int64)
    set_for = np.full(free_at.shape, NO_FAMILY)
    last_job = np.zeros(ticks.lines, np.int64)  # on each first machine, once it is set up
    now = 0
    while waiting or to_come:
        now = max(now, free_at[:, 0].min())
        if not waiting:
            now = max(now, ticks.release[to_come[-1]])
        while to_come and ticks.release[to_come[-1]] <= now:
            job = to_come.pop()
            heapq.heappush(waiting, (priority[job], job))
        _, job = heapq.heappop(waiting)
        free_lines = np.flatnonzero(free_at[:, 0] <= now)
        times, family = ticks.processing[job], instance._family_numbers[job]
        if ticks.changeovers is not None and times[0]:
            needed = ticks.changeovers.between(last_job[free_lines], job)[:, 0]
            needed[set_for[free_lines, 0] == NO_FAMILY] = 0
            free_lines = free_lines[needed == needed.min()]
        line = free_lines[free_at[free_lines].max(axis=1).argmin()]
        if ticks.changeovers is not None:
            change_over(ticks.changeovers, family, times, set_for[line], free_at[line])
            if times[0]:
                last_job[line] = job
        append_job(free_at[line], times, ticks.release[job])
        sequences[line].append(job)
    return Schedule.from_sequences(instance, sequences)
