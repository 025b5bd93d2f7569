"""Random plans that are partly done, with news that upsets them. All times are whole numbers."""

from dataclasses import dataclass, field

import numpy as np
from brute_force import changeover
from cases import instance_with_zeros, random_instance, with_changeovers

import ipfslib as ip

PER_JOB = ("processing", "release", "due", "earliness_weight", "tardiness_weight", "family")


@dataclass
class Case:
    old: ip.Schedule
    now: float
    book: ip.Instance
    down: dict = field(default_factory=dict)
    freeze: float = 0

    def replan(self, **options):
        news = {"instance": self.book, "down": self.down, "freeze": self.freeze}
        return ip.replan(self.old, self.now, **news, **options)


def only(instance, jobs):
    """The instance with these jobs, in this order."""
    parts = {name: getattr(instance, name) for name in (*PER_JOB, "job_names")}
    chosen = {name: [all_[j] for j in jobs] for name, all_ in parts.items() if all_ is not None}
    if instance.changeover is not None and instance.changeover.ndim:
        labels = sorted(set(instance.family or ()))
        rows = [labels.index(f) for f in sorted(set(chosen["family"]))] if labels else list(jobs)
        chosen["changeover"] = instance.changeover[..., rows, :][..., rows]
    return instance.replace(**chosen)


def scaled(instance, factor):
    names = ("processing", "release", "due", "max_wait", "changeover")
    times = {name: getattr(instance, name) for name in names}
    return instance.replace(**{name: t * factor for name, t in times.items() if t is not None})


def random_shop(seed, jobs):
    rng = np.random.default_rng([seed, 3])
    if rng.random() < 0.4:
        shop = instance_with_zeros(seed, jobs)
    else:
        shop = random_instance(seed, jobs=jobs)
        shop = shop.replace(processing=shop.processing + 1)
    shop = shop.replace(
        lines=int(rng.choice([1, 1, 2, 2, 2, 3, 7])),
        max_wait=shop.max_wait if rng.random() < 0.5 else None,
    )
    return with_changeovers(shop, seed) if rng.random() < 0.5 else shop


def random_plan(instance, rng, same_order=True):
    """Any lines and orders, with some idle time anywhere."""
    line, order = rng.integers(instance.lines, size=instance.jobs), rng.permutation(instance.jobs)
    start, ready = np.zeros(instance.processing.shape), instance.release.copy()
    for k, times in enumerate(instance.processing.T):
        last = {}
        for j in order if same_order else rng.permutation(order):
            if times[j]:
                if (before := last.get(line[j])) is not None:
                    ready[j] = max(ready[j], ready[before] + changeover(instance, before, j, k))
                ready[j] += rng.choice([0, 0, 0, 0, 1, 4])
                last[line[j]] = j
            start[j, k] = ready[j]
            ready[j] += times[j]
    return ip.Schedule(instance, line, start)


def random_case(seed, jobs=6, same_order=True):
    """In turn with jobs that are new, cancelled, changed or listed in another order, with more
    lines, with machines that are down, and with a freeze."""
    rng = np.random.default_rng([seed, 4])
    shop = random_shop(seed, jobs)
    known = range(max(1, jobs - rng.choice([0, 1, 1, 2])))
    old = random_plan(only(shop, known), rng, same_order)
    moments = [0, old.makespan + 3, rng.choice(old.start.ravel()), rng.choice(old.end.ravel())]
    moments.append(rng.integers(0, old.makespan // 2 + 2))
    now = int(rng.choice(moments, p=[0.08, 0.04, 0.24, 0.14, 0.5]))

    waiting = np.ones(shop.processing.shape, bool)
    waiting[known] = old.start >= now
    redrawn = waiting & (shop.processing > 0) & (rng.random(waiting.shape) < rng.choice([0, 0.3]))
    least = 1 if shop.processing.all() else 0
    shop = shop.replace(
        processing=np.where(redrawn, rng.integers(least, 10, waiting.shape), shop.processing),
        due=None if shop.due is None else shop.due + rng.choice([0, 0, 0, -9, 30], jobs),
        lines=shop.lines + int(rng.random() < 0.15),
    )
    wanted = [j for j in range(jobs) if j == 0 or not waiting[j].all() or rng.random() < 0.9]
    book = only(shop, rng.permutation(wanted) if rng.random() < 0.5 else wanted)
    share_down = rng.choice([0, 0, 0.2, 0.4, 1])
    down = {
        place: now + int(rng.choice([1, 3, 8, 40]))
        for place in np.ndindex(book.lines, book.machines)
        if rng.random() < share_down
    }
    return Case(old, now, book, down, freeze=int(rng.choice([0, 0, 0, 2, 9])))


def no_worse(schedule, other, result):
    """In what the result was asked for. Less wait excess wins first, if the limit is enforced."""
    if result.wait == "enforce" and abs(schedule.wait_excess - other.wait_excess) > 1e-9:
        return schedule.wait_excess < other.wait_excess
    both = ["makespan", "earliness_tardiness"]
    names = both if result.objective == "both" else [result.objective.replace("-", "_")]
    return all(getattr(schedule, name) <= getattr(other, name) + 1e-9 for name in names)
