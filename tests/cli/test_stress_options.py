"""The stress test of `solve` and `replan`."""

import json
from datetime import datetime

import pytest
from click.testing import CliRunner

import ipfslib as ip
from ipfslib.cli import main

FAILURES = ["--failure-every", "8h", "--repair", "30min"]


@pytest.fixture
def orders(tmp_path):
    instance = ip.Instance(
        [[200, 100], [100, 300], [150, 50]],
        due=[600, 420, 700],
        max_wait=500,
        unit="min",
        origin=datetime(2027, 3, 19, 6),
        calendar=ip.Calendar("Mon-Fri 06:00-14:00"),
    )
    ip.save(instance, tmp_path / "orders.json")
    return tmp_path / "orders.json"


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


@pytest.mark.parametrize(
    ("options", "chance"),
    [
        (["--spread", "20%"], {"spread": 0.2}),
        (FAILURES, {"spread": 0, "failure_rate": 1 / 480, "repair": 30}),
        (["--spread", "0,2", *FAILURES], {"spread": 0.2, "failure_rate": 1 / 480, "repair": 30}),
    ],
)
def test_json_gives_what_the_library_gives(orders, options, chance):
    plan = orders.with_name("plan.json")
    done = run("solve", orders, *options, "--seed", 3, "--deadline", "12h", "--json", "--out", plan)
    assert done.exit_code == 0, done.output
    stated = json.loads(done.stdout)["stress"]
    outcome = ip.stress(ip.read_schedule(plan, ip.load(orders)), **chance, seed=3)
    assert stated["makespan"]["mean"] == outcome.makespan.mean()
    assert stated["late"] == outcome.late.to_dict()
    assert stated["chance_of_meeting_deadline"] == outcome.chance_of_meeting(720)
    assert stated["makespan_dates"]["95%"].startswith("2027-03-22")


def test_the_text_has_dates_and_the_chance_of_meeting_the_deadline(orders):
    done = run("solve", orders, "--spread", "0%", "--deadline", "2027-03-22 12:00")
    assert "Chance of meeting the deadline of 840 min (2027-03-22 12:00): 100%" in done.stdout
    assert "95th percentile" in done.stdout
    assert "Stress" not in run("solve", orders).stdout


def test_replan_stresses_only_what_is_left(orders):
    plan = orders.with_name("plan.json")
    run("solve", orders, "--out", plan)
    done = run("replan", orders, plan, "--now", 2000, "--spread", "50%", *FAILURES, "--json")
    assert done.exit_code == 0, done.output
    assert len(set(json.loads(done.stdout)["stress"]["makespan"].values())) == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--spread", "10"], "such as 10%"),
        (["--spread", "nan"], "such as 10%"),
        (["--spread", "much"], "such as 10%"),
        (["--repair", "30"], "go together"),
        (["--failure-every", "0", "--repair", "30"], "--failure-every must be more than 0"),
        (["--failure-every", "8h", "--repair", "soon"], "--repair must be a time"),
        (["--failure-every", "0.0001", "--repair", "30"], "more than 50,000 times"),
    ],
)
def test_bad_options_are_refused_before_the_search(orders, options, words):
    done = run("solve", orders, *options)
    assert done.exit_code == 2
    assert words in done.stderr
    assert "Status" not in done.stdout
