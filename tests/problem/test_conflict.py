from datetime import datetime
from itertools import permutations

import numpy as np
from brute_force import best_costs
from cases import random_instance, with_changeovers

import ipfslib as ip
from ipfslib.problem.conflict import first_machine_only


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


def test_with_shifts_the_proof_speaks_in_clock_time():
    dates = {"origin": datetime(2027, 3, 15, 6), "calendar": ip.Calendar("Mon-Fri 06:00-14:00")}
    instance = ip.Instance([[5]] * 2, release=8, max_wait=1, unit="h", **dates)
    assert "between 2027-03-16 06:00 and 2027-03-16 07:00" in str(ip.wait_conflict(instance))


def test_a_slow_overload_of_a_large_instance_is_proved():
    instance = ip.Instance(np.full((5000, 1), 101), release=np.arange(5000) * 100, max_wait=900)
    assert len(ip.wait_conflict(instance).jobs) > 900


def test_changeovers_give_more_proofs_and_no_false_one():
    gained = 0
    for seed in range(400):
        plain = random_instance(seed, most_jobs=5)
        plain = plain.replace(release=plain.release // 4, lines=1 + seed % 2)
        instance = with_changeovers(plain, seed)
        if ip.wait_conflict(instance):
            gained += not ip.wait_conflict(plain)
            assert np.isinf(best_costs(first_machine_only(instance, plain.max_wait), 150)).all()
        else:
            assert not ip.wait_conflict(plain)
    assert gained > 15


def test_a_job_from_outside_the_window_may_shorten_a_changeover():
    table = [[0, 50, 0], [50, 0, 0], [0, 0, 0]]
    instance = ip.Instance([[1]] * 3, release=[5, 5, 4], max_wait=2, changeover=table)
    assert ip.check(ip.Schedule.from_sequences(instance, [[0, 2, 1]])) == []
    assert ip.wait_conflict(instance) is None
    conflict = ip.wait_conflict(instance.replace(processing=[[1], [1], [0]]))
    assert "can do 2 units" in str(conflict)
    assert "at least 51, including 50 of changeovers, must be done" in str(conflict)


def test_a_slow_overload_by_changeovers_is_proved():
    release = np.arange(10_000) * 100
    instance = ip.Instance(np.full((10_000, 1), 50), release=release, max_wait=900, changeover=51)
    assert len(ip.wait_conflict(instance).jobs) > 900
    assert ip.wait_conflict(instance.replace(changeover=50)) is None
