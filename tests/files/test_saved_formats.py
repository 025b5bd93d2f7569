"""Results saved in formats 1 and 3, which every later version must open. Never regenerate them."""

import json
from datetime import datetime
from pathlib import Path

import pytest

import ipfslib as ip


@pytest.mark.parametrize("algorithm", ["local-search", "nsga2-lbp"])
def test_a_saved_result_opens_whole(algorithm):
    path = Path(__file__).with_name("saved_format_1") / f"{algorithm}.json"
    stored, result = json.loads(path.read_text()), ip.load(path)
    assert (result.algorithm, result.instance.origin) == (algorithm, datetime(2027, 3, 15, 6))
    assert result.instance.job_names[0] == "WO-101"
    assert result.front.tolist() == stored["result"]["front"]
    assert [[s.makespan, s.earliness_tardiness] for s in result.schedules] == result.front.tolist()
    assert not any(map(ip.check, result.schedules))
    assert [s.front.tolist() for s in result.history] == [
        entry["front"] for entry in stored["result"]["history"]
    ]
    assert ip.read_schedule(path).start.tolist() == stored["schedule"]["start"]


def test_a_result_in_which_jobs_queued_for_machines_they_did_not_need_opens_as_it_was(tmp_path):
    folder = Path(__file__).with_name("saved_format_1")
    answers = json.loads((folder / "zero-times-answers.json").read_text())  # given when saved
    opened = ip.load(folder / "zero-times.json")
    ip.save(opened, tmp_path / "again.json")
    for result in (opened, ip.load(tmp_path / "again.json")):
        chosen = [result.best(deadline=deadline) for deadline in answers["deadlines"]]
        assert [s.start.tolist() for s in chosen] == answers["best"]
        assert [s.start.tolist() for s in result.schedules] == answers["schedules"]
        points = [[s.makespan, s.earliness_tardiness] for s in result.schedules]
        assert points == result.front.tolist()
        assert not any(map(ip.check, result.schedules))
    assert ip.solve(opened.instance).front[0, 0] < opened.front[0, 0]


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_a_replanned_result_opens_with_its_downtime(suffix):
    """A, of 4 and 4, began at 0 on a machine that was down from 2 to 10."""
    folder = Path(__file__).with_name("saved_format_3")
    result = ip.load(folder / "replanned.json")
    assert result.front.tolist() == [[16 + idle, 12 - idle] for idle in range(5)]
    assert result.best(deadline=16.5).earliness_tardiness == 11.5
    assert result.changes().query("moved").index.tolist() == ["B"]

    orders = result.instance.replace(processing=[[4, 4], [4, 4], [3, 3], [3, 3]])
    with pytest.warns(UserWarning, match="As they ran.*A on M1"):
        plan = ip.read_schedule(folder / f"replanned.{suffix}", orders)
    assert plan == result.best()
    sooner = ip.replan(plan, 5, instance=orders, down={(0, 0): 6}).best()
    assert sooner.end[0].tolist() == [8, 12]
