"""A rush order or a breakdown that suits a plan, for the user who gives no details."""

from itertools import count
from typing import Any

import numpy as np

import ipfslib as ip
from ipfslib.problem.downtime import Place
from ipfslib.problem.validate import Floats

URGENCY = 10  # a rush order's tardiness weighs this many times the most of any other job's


def round_number(length: float) -> float:
    return float(f"{length:.2g}")


def part_way(schedule: ip.Schedule) -> float:
    """When a third of the jobs that are yet to come have begun, so that much is left to choose."""
    since = schedule._situation.now if schedule._situation else float(schedule.start.min())
    starts = np.sort(schedule.start[schedule.start[:, 0] > since, 0])
    if len(starts):
        return float(starts[len(starts) // 3])
    return round(since + round_number(max(schedule.makespan - since, 0) / 3), 9)


def busiest_machine(schedule: ip.Schedule, now: float) -> Place:
    """The one with the most work left, of those that are not down already."""
    instance = schedule.instance
    work = np.zeros((schedule.line.max() + 1, instance.machines))
    np.add.at(work, schedule.line, np.clip(schedule.end - now, 0, instance.processing))
    for (line, machine), back in schedule._downtime.until.items():
        if back > now and line < len(work):
            work[line, machine] = -1
    return divmod(int(work.argmax()), instance.machines)


def typical_job(instance: ip.Instance) -> int:
    return int(instance.processing.sum(axis=1).argsort(kind="stable")[instance.jobs // 2])


def times_of(schedule: ip.Schedule, job: int) -> Floats:
    """Without the time for which a breakdown stopped it."""
    instance, stops = schedule.instance, schedule._downtime.stops
    lost = [stops.get((instance.job_names[job], at), 0) for at in range(instance.machines)]
    return np.round(instance.processing[job] - lost, 12)


def with_rush_order(
    schedule: ip.Schedule, like: int, now: float, due: float
) -> tuple[ip.Instance, str]:
    """The plan's orders with one more, and the Python that makes them from `orders`."""
    orders = schedule.instance
    names = (f"Rush {number}" for number in count(1))
    usual = [not name.startswith("Rush ") for name in orders.job_names]
    added: dict[str, Any] = {
        "job_names": next(name for name in names if name not in orders.job_names),
        "processing": times_of(schedule, like).tolist(),
        "release": now,
        "due": due,
        "earliness_weight": 0,
        "tardiness_weight": URGENCY * float(orders.tardiness_weight[usual].max(initial=0) or 1),
    }
    replaced: dict[str, Any] = {}
    if orders.due is None:  # a job with no weights has no due date
        for name in ("due", "earliness_weight", "tardiness_weight"):
            replaced[name] = [0] * orders.jobs + [added.pop(name)]
    if orders.family is not None:
        added["family"] = orders.family[like]
    elif orders.changeover is not None and orders.changeover.ndim:  # a row and a column per job
        rows = np.append(np.arange(orders.jobs), like)
        replaced["changeover"] = orders.changeover[..., rows[:, None], rows].tolist()

    longer = {name: [*getattr(orders, name), value] for name, value in added.items()}
    arguments = [f"    {name}=[*orders.{name}, {value!r}],\n" for name, value in added.items()]
    arguments += [f"    {name}={value!r},\n" for name, value in replaced.items()]
    return orders.replace(**longer, **replaced), f"orders.replace(\n{''.join(arguments)})"
