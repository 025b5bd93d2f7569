from itertools import permutations

import numpy as np
from cases import random_instance

import ipfslib as ip


def can_be_met(instance, jobs):
    """Some order, with each job on the first machine that is free, starts all in time."""
    for order in permutations(jobs):
        free = [0] * instance.lines
        for job in order:
            if min(free) > instance.release[job] + instance.max_wait:
                break
            free[free.index(min(free))] = (
                max(min(free), instance.release[job]) + instance.processing[job, 0]
            )
        else:
            return True
    return False


def test_the_jobs_named_can_never_all_start_in_time():
    proofs = 0
    for seed in range(400):
        instance = random_instance(seed, most_jobs=7)
        if conflict := ip.wait_conflict(instance):
            proofs += 1
            assert not can_be_met(instance, conflict.jobs)
    assert proofs > 30


def test_the_proof_names_only_the_colliding_jobs():
    instance = ip.Instance([[5]] * 5, release=[0, 50, 50, 51, 99], lines=2, max_wait=1)
    conflict = ip.wait_conflict(instance)
    assert (conflict.jobs, conflict.window) == ((1, 2, 3), (50, 52))
    assert "J2, J3, J4 must all start between 50 and 52" in str(conflict)


def test_a_slow_overload_of_a_large_instance_is_proved():
    instance = ip.Instance(np.full((5000, 1), 101), release=np.arange(5000) * 100, max_wait=900)
    assert len(ip.wait_conflict(instance).jobs) > 900
