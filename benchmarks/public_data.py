"""The public benchmark files, which are not part of the project, with their best known values."""

import csv
import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

import ipfslib as ip

MAKESPAN, COST = "makespan", "earliness-tardiness"


class Problem(NamedTuple):
    name: str
    instance: ip.Instance
    objective: str
    known: float


def value_of(schedule: ip.Schedule, objective: str) -> float:
    return schedule.makespan if objective == MAKESPAN else schedule.earliness_tardiness


def _rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def parallel_lines(data: Path, objective: str, status: str = "best known") -> Iterator[Problem]:
    folder = data / "parallel-lines"
    for row in _rows(folder / "best_known.csv"):
        if row["status"] == status:
            instance = ip.read_instance(folder / f"{row['instance']}.txt")
            known = float(row["makespan" if objective == MAKESPAN else "tardiness"])
            yield Problem(row["instance"], instance, objective, known)


def one_line(data: Path, objective: str) -> Iterator[Problem]:
    """The cost is the total completion time: tardiness, with every job due at 0."""
    folder = data / "one-line"
    for row in _rows(folder / "best_known.csv"):
        if known := row["makespan" if objective == MAKESPAN else "total_completion"]:
            times = np.loadtxt(folder / f"{row['instance']}.txt", skiprows=2)
            instance = ip.Instance(times, due=0, earliness_weight=0)
            yield Problem(row["instance"], instance, objective, float(known))


def changeovers(data: Path) -> Iterator[Problem]:
    """One line. The times are followed by a table [from job, to job] for each machine."""
    folder = data / "changeovers"
    for row in _rows(folder / "best_known.csv"):
        jobs, machines, *numbers = map(int, (folder / f"{row['instance']}.txt").read_text().split())
        times, tables = np.split(np.array(numbers), [jobs * machines])
        instance = ip.Instance(
            times.reshape(jobs, machines), changeover=tables.reshape(machines, jobs, jobs)
        )
        yield Problem(row["instance"], instance, MAKESPAN, float(row["makespan"]))


def common_due_date(data: Path) -> Iterator[Problem]:
    folder = data / "common-due-date"
    numbers = np.array((folder / "sch10.txt").read_text().split(), int)
    problems = numbers[1:].reshape(numbers[0], -1)[:, 1:].reshape(numbers[0], -1, 3)
    for row in _rows(folder / "best_known.csv"):
        times, early, late = problems[int(row["problem"]) - 1].T
        due = math.floor(round(float(row["h"]) * times.sum(), 9))
        instance = ip.Instance(
            times[:, None], due=due, earliness_weight=early, tardiness_weight=late
        )
        yield Problem(f"sch10 {row['problem']} h={row['h']}", instance, COST, float(row["cost"]))
