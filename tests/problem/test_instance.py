import json
import pickle
from datetime import datetime

import numpy as np
import pytest

import ipfslib as ip

TIMES = [[3, 2], [1, 4]]


@pytest.mark.parametrize(
    ("processing", "options", "error", "words"),
    [
        ([[1, -2]], {}, ValueError, r"processing\[0, 1\] is -2"),
        ([[1, np.nan]], {}, ValueError, "processing.*finite"),
        ([[1, 2], [3]], {}, ValueError, "processing is ragged"),
        ([], {}, ValueError, "processing must have a row per job"),
        ([["a"]], {}, TypeError, "processing must hold only numbers"),
        ([[1e16]], {}, ValueError, "larger unit"),
        (TIMES, {"due": [1, 2, 3]}, ValueError, "due.*2 jobs.*3 values"),
        (TIMES, {"due": np.array(["2027-01-01"] * 2, "M8[D]")}, TypeError, "due.*plain numbers"),
        (TIMES, {"release": [0, np.inf]}, ValueError, "release"),
        (TIMES, {"lines": 0}, ValueError, "lines must be a whole number from 1"),
        (TIMES, {"lines": 1.5}, TypeError, "lines"),
        (TIMES, {"max_wait": -1}, ValueError, "max_wait"),
        (TIMES, {"tardiness_weight": -1}, ValueError, "tardiness_weight"),
        (TIMES, {"job_names": ["a", "a"]}, ValueError, "'a' appears 2 times"),
        (TIMES, {"line": 2}, TypeError, "line"),
    ],
)
def test_bad_input_names_the_argument(processing, options, error, words):
    with pytest.raises(error, match=words):
        ip.Instance(processing, **options)


def test_an_instance_cannot_be_changed():
    times = np.array(TIMES, float)
    instance = ip.Instance(times)
    times[0, 0] = 99
    assert instance.processing[0, 0] == 3
    with pytest.raises(AttributeError):
        instance.lines = 2
    with pytest.raises(ValueError, match="read-only"):
        pickle.loads(pickle.dumps(instance)).processing[0, 0] = 1


def test_round_trip_through_json_keeps_everything():
    instance = ip.Instance(
        TIMES, due=[4.5, 9], max_wait=0.1, job_names=["é", "<b>"], unit="h",
        origin=datetime(2027, 3, 15, 6),
    )  # fmt: skip
    assert ip.Instance.from_dict(json.loads(json.dumps(instance.to_dict()))) == instance
    assert instance.replace(lines=2) != instance
    assert instance.replace(job_names=["a", "b"]).fingerprint == instance.fingerprint
    assert "<b>" not in instance._repr_html_()


def test_decimal_times_do_not_break_a_limit_by_rounding():
    instance = ip.Instance([[0.1], [0.2], [5]], max_wait=0.3)
    schedule = ip.Schedule.from_sequences(instance, [[0, 1, 2]])
    assert (schedule.wait_excess, schedule.makespan, ip.check(schedule)) == (0, 5.3, [])
    assert ip.wait_conflict(instance) is None


@pytest.mark.parametrize("scale", [1e-12, 1e-6, 1 / 3, np.pi, 1e9])
def test_any_real_times_are_kept(scale):
    rng = np.random.default_rng(1)
    times = rng.random((30, 3)) * scale
    instance = ip.Instance(times, due=rng.random(30) * scale, tardiness_weight=rng.random(30))
    schedule = ip.load_balance(instance)
    assert ip.check(schedule) == []
    assert schedule.loads.sum() == pytest.approx(times.sum(), rel=1e-12, abs=0)
