"""Families and changeovers: how they are given, timed, checked and stored."""

import pickle
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest

import ipfslib as ip
from tests.support.brute_force import changeover
from tests.support.cases import faults, random_instance, with_changeovers

TIMES = [[2, 3], [4, 1], [1, 2]]
COLOURS = ["red", "blue", "red"]
TABLE = pd.DataFrame([[None, 5, 7], [1, None, 7]], ["red", "blue"], ["red", "blue", "pink"])


def in_order(instance):
    return ip.Schedule.from_sequences(instance, [range(instance.jobs)])


def test_a_machine_is_changed_over_before_the_job_arrives():
    schedule = in_order(ip.Instance(TIMES, family=COLOURS, changeover=2))
    # The second machine is free at 5 and ready at 7, and the second job arrives at 8.
    assert schedule.start.tolist() == [[0, 2], [4, 8], [10, 11]]
    assert schedule.changeovers.tolist() == [[0, 0], [2, 2], [2, 2]]


def test_a_job_that_passes_a_machine_causes_no_changeover_there():
    schedule = in_order(ip.Instance([[2, 3], [4, 0], [1, 2]], family=COLOURS, changeover=1))
    assert schedule.changeovers.tolist() == [[0, 0], [1, 0], [1, 0]]


@pytest.mark.parametrize(
    "given",
    [
        [[0, 1], [5, 0]],  # blue sorts before red
        TABLE,
        [TABLE, [[0, 1], [5, 0]]],
        {"M2": TABLE, "M1": TABLE},
    ],
)
def test_a_table_is_read_from_row_to_column(given):
    schedule = in_order(ip.Instance(TIMES, family=COLOURS, changeover=given))
    assert schedule.changeovers[:, 0].tolist() == [0, 5, 1]


def test_labels_sort_as_python_sorts_them_and_jobs_keep_their_order():
    table = [[0, 1], [5, 0]]
    numbered = ip.Instance(TIMES, family=np.array([10, 2, 10]), changeover=table)
    assert in_order(numbered).changeovers[:, 0].tolist() == [0, 5, 1]
    from_a_file = pd.DataFrame(table, [2, 10], ["2", "10"])
    assert numbered.replace(changeover=from_a_file) == numbered
    own = ip.Instance(TIMES[:2], job_names=["Z", "A"], changeover=table)
    assert in_order(own).changeovers[:, 0].tolist() == [0, 1]


def test_one_time_for_thousands_of_families_needs_no_table():
    instance = ip.Instance(np.ones((10_000, 2)), changeover=0.5)
    assert instance._ticks.changeovers.table.size == 4
    assert in_order(instance).makespan == 10_001 + 9_999 / 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"family": COLOURS[:2]}, "3 labels"),
        ({"family": ["red", None, "red"]}, "no label for job 'J2'"),
        ({"family": [1, 2, np.nan]}, "no label for job 'J3'"),
        ({"changeover": -1}, "changeover is -1"),
        ({"changeover": [[0, 1], [-5, 0]]}, r"changeover\[1, 0\] is -5"),
        ({"changeover": [[0, 1], [5]]}, "ragged"),
        ({"changeover": np.zeros((3, 3))}, r"shape \(2, 2\) for the families blue, red"),
        ({"changeover": TABLE.drop(index="blue")}, "one row for the family 'blue'; it has 0"),
        ({"changeover": TABLE.replace(5, -5)}, "from 'red' to 'blue' is -5"),
        ({"changeover": TABLE.replace(5, None)}, "from 'red' to 'blue' is blank"),
        ({"changeover": {"M1": TABLE}}, "'M2' is in only one"),
    ],
)
def test_a_mistake_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        ip.Instance(TIMES, **{"family": COLOURS} | arguments)


@pytest.mark.parametrize("seed", range(60))
def test_the_earliest_timing_is_right_and_the_checker_allows_nothing_sooner(seed):
    instance = with_changeovers(random_instance(seed), seed)
    jobs = np.random.default_rng(seed).permutation(instance.jobs).tolist()
    sequences = [jobs[line :: instance.lines] for line in range(instance.lines)]
    schedule = ip.Schedule.from_sequences(instance, sequences)
    assert faults(schedule) == []

    ready, start = instance.release.copy(), np.zeros(instance.processing.shape)
    for machine, times in enumerate(instance.processing.T):
        start[:, machine] = ready
        for sequence in sequences:
            for before, job in pairwise([None, *(job for job in sequence if times[job])]):
                needed = changeover(instance, before, job, machine)
                assert schedule.changeovers[job, machine] == needed
                start[job, machine] = max(ready[job], before is not None and ready[before] + needed)
                ready[job] = start[job, machine] + times[job]
    assert schedule.start.tolist() == start.tolist()

    for job, machine in np.argwhere(instance.processing > 0):
        sooner = start.copy()
        sooner[job, machine] -= 0.5
        assert faults(ip.Schedule(instance, schedule.line, sooner))


def test_the_checker_names_a_hurried_changeover():
    plain = ip.Instance([[2], [4]])
    hurried = ip.Schedule(plain.replace(family=["red", "blue"], changeover=3), [0, 0], [[0], [3]])
    assert ip.check(hurried) == [
        "J2 starts on line 1, machine M1, at 3, 1 after J1 ends; "
        "the changeover from red to blue takes 3."
    ]


def test_only_changeovers_that_take_time_change_the_fingerprint():
    plain = ip.Instance(TIMES)
    assert plain.replace(family=COLOURS, changeover=0).fingerprint == plain.fingerprint
    changed = [
        plain.replace(changeover=1),
        plain.replace(family=COLOURS, changeover=1),
        plain.replace(family=COLOURS, changeover=2),
    ]
    assert len({each.fingerprint for each in (plain, *changed)}) == 4


@pytest.mark.parametrize("seed", range(5))
def test_they_are_saved_as_format_2_and_other_shops_still_as_1(seed, tmp_path):
    plain = random_instance(seed)
    for number, instance in enumerate([plain, with_changeovers(plain, seed)], 1):
        ip.save(instance, path := tmp_path / "shop.json")
        assert f'"format": {number},' in path.read_text()
        assert ip.load(path) == pickle.loads(pickle.dumps(instance)) == instance
    assert "family" not in plain.to_dict()
