"""The two commands, as a planner uses them."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import ipfslib as ip
from ipfslib import course
from ipfslib.cli import main

EXPORT, SHOP = course.sample_orders(), ("--lines", 2, "--max-wait", 40)
QUICK = ("--seconds", 0.3)


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def crowded(tmp_path):
    """Three jobs of 10 at once: one line starts the last at 20, and three start all at 0."""
    path = tmp_path / "crowded.csv"
    path.write_text("job,due,Cut,Weld\na,30,10,1\nb,30,10,1\nc,30,10,1\n")
    return path


def test_a_plan_is_printed_written_and_checked(tmp_path):
    plans = [tmp_path / f"plan.{suffix}" for suffix in ("xlsx", "csv", "json")]
    done = run("solve", EXPORT, *SHOP, *QUICK, *(word for p in plans for word in ("--out", p)))
    assert done.exit_code == 0
    for words in (
        "Cutting, Welding, Painting, Packing",
        '"Customer"',
        "around the clock",
        "Trade-off",
    ):
        assert words in done.stdout
    score = done.stdout.split("Recommended plan: ")[1].splitlines()[0]
    for plan in plans:
        checked = run("check", EXPORT, plan, *SHOP)
        assert checked.exit_code == 0 and score in checked.stdout
        assert run("check", EXPORT, plan, "--lines", 2, "--max-wait", 1).exit_code == 1


def test_json_is_all_that_is_printed_and_keeps_the_deadline():
    done = run("solve", EXPORT, *SHOP, *QUICK, "--json", "--deadline", "15.03.2027 14:00")
    answer = json.loads(done.stdout)
    plan = answer["schedule"]
    instance = ip.read_instance(EXPORT, lines=2, max_wait=40)
    scores = {name: plan[name] for name in ("makespan", "earliness_tardiness", "wait_excess")}
    assert ip.check(ip.Schedule(instance, plan["line"], plan["start"], **scores)) == []
    assert answer["status"] == "feasible" and plan["makespan"] <= 480
    assert plan["earliness_tardiness"] <= min(cost for end, cost in answer["front"] if end <= 480)


def test_a_limit_that_cannot_be_met(crowded, tmp_path):
    done = run("solve", crowded, "--max-wait", 5, "--out", tmp_path / "plan.csv")
    assert done.exit_code == 1
    for words in ("That is proved", "collide: a, b", "--max-wait 20 ", "--lines 3 ", "BREAKS"):
        assert words in done.stdout
    assert "breaks the wait limit by 15" in (tmp_path / "plan.csv").read_text()
    answer = json.loads(run("solve", crowded, "--max-wait", 5, "--json").stdout)
    assert (answer["status"], answer["schedule"]["wait_excess"]) == ("infeasible", 20)
    for remedy in (
        ("--max-wait", 20),
        ("--max-wait", 5, "--lines", 3),
        ("--max-wait", 5, "--wait", "report"),
    ):
        assert run("solve", crowded, *remedy).exit_code == 0


def test_a_missed_deadline_gives_the_shortest_plan(crowded):
    done = run("solve", crowded, "--deadline", 30)
    assert (
        done.exit_code == 1
        and "MISSES THE DEADLINE" in done.stdout
        and "makespan 31" in done.stdout
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--max-wait", "soon"), "--max-wait must be a time"),
        (("--max-wait", "-1"), "at least 0"),
        (("--max-wait", "2h"), "--unit min"),
        (("--machines", "Cut,Paint"), 'no column "Paint"'),
        (("--column", "due"), "Ship by"),
        (("--column", "colour=Cut"), "role"),
        (("--deadline", "2027-03-15"), "no calendar"),
        (("--start", "yesterday", "--unit", "h"), "not a date"),
        (("--seconds", "nan"), "seconds"),
        (("--out", "plan.doc"), "extension"),
    ],
)
def test_bad_options(crowded, arguments, message):
    done = run("solve", crowded, "--json", *arguments)
    assert (done.exit_code, done.stdout) == (2, "") and message in done.stderr


def test_the_input_is_never_replaced(crowded):
    before = crowded.read_bytes()
    assert run("solve", crowded, "--out", crowded.parent / "." / crowded.name).exit_code == 2
    assert crowded.read_bytes() == before


def test_check_lists_each_kind_of_violation(crowded, tmp_path):
    plan = tmp_path / "plan.csv"
    rows = [
        "a,1,Cut,0,10",
        "a,1,Weld,9,10",
        "b,1,Cut,5,15",
        "b,2,Weld,15,16",
        "c,2,Cut,0,8",
        "c,2,Weld,10,11",
    ]
    plan.write_text("\n".join(["job,line,machine,start,end", *rows]))
    done = run("check", crowded, plan, "--lines", 2, "--json")
    violations = json.loads(done.stdout)["violations"]
    assert done.exit_code == 1 and len(violations) == 4
    for words, found in zip(
        ("both line 1 and line 2", "said to end", "overlap", "machine order"), violations
    ):
        assert words in found


def test_a_plain_solve_loads_no_heavy_package(crowded):
    code = (
        "import sys; from ipfslib.cli import main; main(sys.argv[1:], standalone_mode=False);"
        "sys.exit(sorted({'pandas', 'matplotlib', 'ortools', 'openpyxl'} & {*sys.modules}) or 0)"
    )
    root = Path(ip.__file__).parents[1]
    done = subprocess.run(
        [sys.executable, "-c", code, "solve", crowded], capture_output=True, cwd=root
    )
    assert done.returncode == 0, done.stderr
