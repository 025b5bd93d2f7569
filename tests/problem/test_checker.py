from dataclasses import replace

import pytest

import ipfslib as ip

INSTANCE = ip.Instance(
    [[3, 2], [1, 4], [2, 2]], due=[6, 7, 3], release=[0, 1, 1], lines=2, max_wait=2,
    earliness_weight=[2, 1, 1], tardiness_weight=[1, 3, 1],
)  # fmt: skip
LINE, START = [0, 0, 1], [[0, 3], [3, 5], [1, 3]]


def test_hand_worked_schedule():
    schedule = ip.Schedule.from_sequences(INSTANCE, [[0, 1], [2]])
    assert schedule == ip.Schedule(INSTANCE, LINE, START)
    assert (schedule.makespan, schedule.earliness_tardiness) == (9, 2 * 1 + 3 * 2 + 1 * 2)
    assert schedule.loads.tolist() == [10, 4]
    assert schedule.sequences == [[0, 1], [2]]
    assert schedule.to_frame().loc["J2", ["line", "wait", "tardiness"]].tolist() == [1, 2, 2]
    assert schedule.operations().iloc[3].tolist() == ["J2", 1, "M2", 5, 9]
    assert ip.check(schedule) == []


@pytest.mark.parametrize(
    ("job", "starts", "words"),
    [
        (1, [2, 5], "J1 and J2 overlap on line 1, machine M1, from 2 to 3"),
        (2, [0, 3], "J3 starts at 0, before its release at 1"),
        (2, [1, 2], "J3 breaks the machine order"),
        (1, [4, 5], "J2 waits 3 to start, longer than the wait limit of 2"),
    ],
)
def test_each_fault_is_found_alone(job, starts, words):
    start = [starts if index == job else row for index, row in enumerate(START)]
    (fault,) = ip.check(ip.Schedule(INSTANCE, LINE, start))
    assert words in fault


@pytest.mark.parametrize("objective", ["makespan", "earliness_tardiness", "wait_excess"])
def test_a_misstated_objective_is_found(objective):
    (fault,) = ip.check(replace(ip.Schedule(INSTANCE, LINE, START), **{objective: 1}))
    assert fault.startswith("The stated")


def test_an_overlap_behind_a_short_job_is_found():
    schedule = ip.Schedule(ip.Instance([[10], [1], [1]]), [0, 0, 0], [[0], [1], [5]])
    assert len(ip.check(schedule)) == 2


@pytest.mark.parametrize("sequences", [[[0, 1]], [[0, 1], [1, 2]], [[0], [1], [2]], [[0, 1, 3]]])
def test_sequences_must_hold_each_job_once(sequences):
    with pytest.raises(ValueError, match="sequences must be one list of job numbers"):
        ip.Schedule.from_sequences(INSTANCE, sequences)
