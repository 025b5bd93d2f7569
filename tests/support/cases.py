"""Random instances, and the public data, for tests in every folder."""

from pathlib import Path

import numpy as np
import pytest

import ipfslib as ip

HARD_FILES = Path(__file__).parents[1] / "algorithms" / "hard_files"
SHARED = Path(__file__).parents[3] / "shared" / "data"
needs_public_data = pytest.mark.skipif(
    not SHARED.is_dir(), reason="the public benchmark files are not in ../shared/data"
)


def random_instance(seed, most_jobs=12, jobs=None, scale=1):
    """Small and awkward: zero times, ties, weights, and optional parts left out."""
    rng = np.random.default_rng(seed)
    jobs = jobs or int(rng.integers(1, most_jobs + 1))

    def sometimes(value):
        return value if rng.random() < 0.8 else None

    return ip.Instance(
        rng.integers(0, 10, (jobs, rng.integers(1, 5))) * scale,
        due=sometimes(rng.integers(0, 60, jobs) * scale),
        release=sometimes(rng.integers(0, 25, jobs) * scale),
        lines=int(rng.integers(1, 5)),
        max_wait=sometimes(int(rng.integers(0, 12)) * scale),
        earliness_weight=rng.integers(0, 4, jobs),
        tardiness_weight=rng.integers(0, 5, jobs),
    )


def instance_with_zeros(seed, jobs):
    """Many zero times; in turn also a whole machine of them, or a whole job."""
    instance, rng = random_instance(seed, jobs=jobs), np.random.default_rng([seed, 1])
    times = instance.processing * (rng.random(instance.processing.shape) < 0.7)
    if seed % 4 == 1 and instance.machines > 1:
        times[:, rng.choice([0, -1])] = 0
    if seed % 4 == 2:
        times[rng.integers(jobs)] = 0
    return instance.replace(
        processing=times,
        release=instance.release // 3,
        due=None if instance.due is None else instance.due // 2,
        lines=1 + seed % 3 // 2,
    )


def with_changeovers(instance, seed):
    """In turn one time, one table, and a table per machine. A third of a table's times are so
    long that a detour by another family is quicker. Sometimes each job is its own family."""
    rng = np.random.default_rng([seed, 2])
    family = None if seed % 5 == 4 else rng.choice(["red", "blue", "green"], instance.jobs).tolist()
    count = instance.jobs if family is None else len(set(family))
    shape = [(), (count, count), (instance.machines, count, count)][seed % 3]
    times = rng.integers(0, 3, shape) + 9 * (rng.random(shape) < 1 / 3) if shape else 1 + seed % 7
    return instance.replace(family=family, changeover=times)


def faults(schedule):
    """What `check` finds, apart from waits that the schedule admits to."""
    found = ip.check(schedule)
    late = [fault for fault in found if "longer than the wait limit" in fault]
    assert bool(late) == (schedule.wait_excess > 0)
    return [fault for fault in found if fault not in late]
