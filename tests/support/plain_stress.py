"""One scenario of a stress test, as events on a clock, in plain Python."""

import math
from dataclasses import dataclass, field

TINY = 1e-9


@dataclass
class Machine:
    """`steps` are its changeovers and operations: [job or None, work left]."""

    failures: object
    fails: float = math.inf
    back: float = math.inf
    steps: list = field(default_factory=list)

    def next_failure(self):
        self.fails, self.back = next(self.failures, (math.inf, math.inf))


def play(plan, scenario, now=0, freeze=0, down=None):
    """When each job starts, and when it ends."""
    instance = plan.instance
    factors = [scenario.factors(name, instance.machines) for name in instance.job_names]
    # The plan's past: how many machines each job has left, and when it left the last of them.
    stage = [
        sum(end <= now and start < now for start, end in zip(*row))
        for row in zip(plan.start, plan.end)
    ]
    left_at = [plan.end[job, k - 1] if k else 0 for job, k in enumerate(stage)]
    first_start = {job: start for job, start in enumerate(plan.start[:, 0]) if start < now}
    gates, machines = {}, {}
    for line in set(plan.line.tolist()):
        for k in range(instance.machines):
            up_from = max(now, (down or {}).get((line, k), 0))
            machines[line, k] = machine = Machine(
                _shifted(scenario.failures(line, k), up_from), 0, up_from
            )
            free = up_from
            for job in sorted(range(instance.jobs), key=lambda job: plan.start[job, k]):
                if plan.line[job] != line or stage[job] > k:
                    continue
                start, time = plan.start[job, k], instance.processing[job, k]
                could_start = plan.end[job, k - 1] if k else instance.release[job]
                if start < now:
                    machine.steps.append([job, (start + time - up_from) * factors[job][k]])
                elif time:
                    changeover = min(plan.changeovers[job, k], start - up_from)
                    machine.steps += [[None, changeover], [job, time * factors[job][k]]]
                    could_start = max(could_start, free + changeover)
                gate = start if start > could_start + TINY else min(start, now + freeze)
                gates[job, k] = max(gate, instance.release[job])
                free = start + time if time else free

    clock = now
    while min(stage) < instance.machines:
        events, running = [], []
        for job, k in enumerate(stage):
            if k < instance.machines and gates[job, k] > clock:
                events.append(gates[job, k])
            elif k < instance.machines and not instance.processing[job, k]:
                first_start.setdefault(job, clock)
                stage[job], left_at[job] = k + 1, clock
                events.append(clock)
        for (_, k), machine in machines.items():
            if machine.back <= clock:
                machine.next_failure()
            is_up = clock < machine.fails
            events.append(machine.fails if is_up else machine.back)
            if is_up and machine.steps:
                job, work = machine.steps[0]
                if job is None or (stage[job] == k and gates[job, k] <= clock):
                    first_start.setdefault(job, clock)
                    running.append(machine.steps)
                    events.append(clock + work)
        passed, clock = min(events) - clock, min(events)
        for steps in running:
            steps[0][1] -= passed
            if steps[0][1] < TINY and (job := steps.pop(0)[0]) is not None:
                stage[job], left_at[job] = stage[job] + 1, clock
    return [first_start[job] for job in range(instance.jobs)], left_at


def _shifted(failures, by):
    return ((fails + by, back + by) for fails, back in failures)
