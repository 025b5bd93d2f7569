"""A plan as one array: the lines' sequences, with NEXT_LINE between them.

So the places on all lines are tried in one sweep. Place k is the one before `plan[k]`.
"""

from ipfslib.algorithms.kernels.arrays import Index
from ipfslib.algorithms.kernels.jit import kernel_step
from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.validate import Ints

NEXT_LINE = -1


@kernel_step
def move_job(plan: Ints, source: Index, target: Index) -> None:
    job, step = plan[source], 1 if source < target else -1
    for place in range(source, target, step):
        plan[place] = plan[place + step]
    plan[target] = job


def schedule_of(instance: Instance, plan: Ints) -> Schedule:
    sequences: list[list[int]] = [[]]
    for job in plan.tolist():
        if job == NEXT_LINE:
            sequences.append([])
        else:
            sequences[-1].append(job)
    return Schedule.from_sequences(instance, sequences)
