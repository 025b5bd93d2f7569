"""The saved records, recomputed from the public files with none of the library's code."""

import csv
import json
from pathlib import Path

import pytest
from cases import SHARED, needs_public_data

RECORDS = sorted((Path(__file__).parents[2] / "reports" / "records").glob("*.json"))


@needs_public_data
@pytest.mark.parametrize("path", RECORDS, ids=lambda path: path.stem)
def test_a_record_is_what_it_claims(path):
    record, folder = json.loads(path.read_text()), SHARED / "parallel-lines"
    body, due = (folder / f"{record['instance']}.txt").read_text().split("Duedate")
    jobs, machines, lines, *pairs = map(int, body.split())
    times, due = pairs[1::2], list(map(int, due.split()))
    assert len(record["sequences"]) <= lines
    assert sorted(job for line in record["sequences"] for job in line) == list(range(jobs))
    ends = {}
    for line in record["sequences"]:
        free = [0] * machines
        for job in line:
            clock = 0
            for k in range(machines):
                clock = free[k] = max(clock, free[k]) + times[job * machines + k]
            ends[job] = clock
    tardiness = sum(max(0, end - due[job]) for job, end in ends.items())
    value = max(ends.values()) if record["objective"] == "makespan" else tardiness
    rows = csv.DictReader((folder / "best_known.csv").read_text().splitlines())
    (known,) = (
        int(row[record["objective"]]) for row in rows if row["instance"] == record["instance"]
    )
    assert value == record["value"] < record["published"] == known
