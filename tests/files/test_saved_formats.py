"""Results saved in format 1, which every later version must open. Never regenerate them."""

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
