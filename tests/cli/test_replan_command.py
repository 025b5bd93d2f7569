"""`replan`, `check --previous` and `solve --initial`, as a planner uses them."""

import csv
import json
import os
import shutil
from datetime import datetime
from itertools import pairwise
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

import ipfslib as ip
from ipfslib import course
from ipfslib.cli import main
from ipfslib.files.downtime_text import read_down
from ipfslib.files.request import Request

RELEASED = Path(__file__).parents[1] / "files" / "released" / "plan.xlsx"  # of the same plan
ORDERS = "job,due,Cut,Weld\nA,20,10,10\nB,30,10,10\nC,40,10,10\nD,50,10,10\n"
FORMATS = ["xlsx", "csv", "json"]


@pytest.fixture(autouse=True)
def yesterday(tmp_path, monkeypatch):
    """Line 1 cuts A, B and C at 0, 10 and 20, and welds each at once. Line 2 has D."""
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_text(ORDERS)
    instance = ip.read_instance("orders.csv", lines=2)
    for suffix in FORMATS:
        ip.save(ip.Schedule.from_sequences(instance, [[0, 1, 2], [3]]), f"old.{suffix}")
    shutil.copy(RELEASED, "released.xlsx")


def run(*arguments, status=0):
    done = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


def replan(plan, now, *options, name="new", orders="orders.csv", formats=("json",)):
    """The new schedule and its changes. Each file of it must pass both kinds of check."""
    outs = [word for suffix in formats for word in ("--out", f"{name}.{suffix}")]
    done = run(
        "replan", orders, plan, "--now", now, "--algorithm", "lbp", *options, *outs, "--json"
    )
    downs = [word for pair in pairwise(options) if pair[0] == "--down" for word in pair]
    for suffix in formats:
        run("check", orders, f"{name}.{suffix}")
        run("check", orders, f"{name}.{suffix}", "--previous", plan, "--now", now, *downs)
    return ip.read_schedule(f"{name}.json"), json.loads(done.stdout)["changes"]


def refusal(plan, now, *options):
    return run("replan", "orders.csv", plan, "--now", now, *options, status=2).stderr


def spans(schedule, job):
    job = schedule.instance.job_names.index(job)
    return list(zip(schedule.start[job].tolist(), schedule.end[job].tolist()))


def enter(path, entries, sheet="Line 1"):
    """Type values under a header, which is added if need be. Keys are "job machine header"."""
    is_csv = path.endswith(".csv")
    if is_csv:
        book = openpyxl.Workbook()
        for row in csv.reader(Path(path).read_text().splitlines()):
            book.active.append(row)
    else:
        book = openpyxl.load_workbook(path)
    cells = book.active if is_csv else book[sheet]
    for place, value in entries.items():
        job, machine, header = place.split(" ", 2)
        headers = [cell.value.lower() for cell in cells[1]]
        if header.lower() not in headers:
            headers.append(header.lower())
            cells.cell(1, len(headers), header)
        (row,) = [
            number
            for number, values in enumerate(cells.values, 1)
            if values[0] == job and (machine in values or sheet == "Jobs")
        ]
        cells.cell(row, headers.index(header.lower()) + 1, value)
    if is_csv:
        with open(path, "w", newline="") as file:
            csv.writer(file).writerows(cells.values)
    else:
        book.save(path)


@pytest.mark.parametrize("plan", ["old.xlsx", "old.csv", "old.json", "released.xlsx"])
def test_todays_orders(plan):
    """A has been cut, so its new time there is void. B is being cut, and takes its new time."""
    Path("orders.csv").write_text(
        "job,due,Cut,Weld\nrush,25,2,2\nD,50,10,10\nB,30,14,10\nA,20,99,10\n"
    )
    new, changes = replan(plan, 15, formats=FORMATS)
    assert spans(new, "A") == [(0, 10), (10, 20)] and spans(new, "B")[0] == (10, 24)
    assert changes == {"new": ["rush"], "cancelled": ["C"], "moved": [], "became_late": ["B"]}
    assert new.instance.lines == 2 and spans(new, "rush")[0][0] >= 15


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_stop_is_remembered_and_counted_once(suffix):
    formats = {suffix, "json"}
    first, _ = replan(f"old.{suffix}", 15, "--down", "1:Weld=40", name="first", formats=formats)
    second, _ = replan(f"first.{suffix}", 25, name="second", formats=formats)
    third, _ = replan(f"second.{suffix}", 30, "--down", "1:Weld=32", name="third", formats=formats)
    fourth, _ = replan(f"third.{suffix}", 38, name="fourth")
    ends = [spans(plan, "A")[1][1] for plan in (first, second, third, fourth)]
    assert ends == [45, 45, 37, 37]


def test_the_workbook_lists_the_changes_and_the_downtime():
    Path("orders.csv").write_text(ORDERS.replace("C,40", "rush,90"))
    run("replan", "orders.csv", "old.xlsx", "--now", 15, "--down", "1:2=40", "--out", "new.xlsx")
    book = openpyxl.load_workbook("new.xlsx")
    summary = dict(book["Summary"].values)
    assert (summary["Replanned at"], summary["Down"]) == (15, "line 1, Weld until 40 (since 15)")
    assert [row[:2] for row in book["Changes"].values][1:] == [
        ("rush", "new"), ("C", "cancelled"), ("A", "became late"), ("B", "became late")
    ]  # fmt: skip
    again, _ = replan("new.xlsx", 20, orders="new.xlsx", name="again")  # its orders hold the stop
    assert spans(again, "A")[1] == (10, 45)
    checking = ("check", "orders.csv", "again.json", "--now", 20, "--down")
    run(*checking, "1:2=40")
    assert "does not include the stop" in run(*checking, "1:2=50", status=1).stdout
    assert "known at 15, which is after --now" in refusal("new.xlsx", 10)


@pytest.mark.parametrize("plan", ["old.xlsx", "old.csv", "released.xlsx"])
@pytest.mark.parametrize("header", ["End", "Actual end", "end (actual)", "Finished at"])
def test_a_late_end_pushes_what_follows(plan, header):
    enter(plan, {f"A Cut {header}": 17})
    new, changes = replan(plan, 22, "--move-price", 1000)
    assert spans(new, "A") == [(0, 17), (17, 27)] and spans(new, "B")[0] == (17, 27)
    assert spans(new, "C")[0] == (27, 37) and changes["became_late"] == ["A", "B", "C"]


@pytest.mark.parametrize("plan", ["old.xlsx", "released.xlsx"])
@pytest.mark.parametrize(
    ("sheet", "entries"),
    [
        ("Line 1", {"A Cut Start": 6, "A Cut End": 16}),
        ("Line 1", {"A Cut Start": 6}),
        ("Line 1", {"A Cut Actual start": 6}),
        ("Jobs", {"A Cut Start": 6}),
        ("Jobs", {"A Cut Ist-Beginn": 6}),
    ],
)
def test_after_a_late_start_the_next_job_has_not_begun(plan, sheet, entries):
    enter(plan, entries, sheet)
    Path("orders.csv").write_text(ORDERS.replace("B,30,10,10\n", ""))
    new, changes = replan(plan, 15)
    assert spans(new, "A")[0] == (6, 16) and changes["cancelled"] == ["B"]


def test_times_may_be_typed_over_in_a_replanned_workbook():
    replan("old.xlsx", 5, "--down", "1:Cut=8", "--move-price", 1000, name="first", formats=FORMATS)
    enter("first.xlsx", {"B Cut Start": 20, "B Cut End": 30})
    new, _ = replan("first.xlsx", 31, "--move-price", 1000)
    assert [spans(new, job)[0] for job in "ABC"] == [(0, 13), (20, 30), (30, 40)]


def test_a_job_that_overtook_another_stays_ahead():
    enter("old.xlsx", {"C Cut Actual start": 10})
    assert "actual times were not read" in run("check", "orders.csv", "old.xlsx").stdout
    new, _ = replan("old.xlsx", 25)
    assert spans(new, "C")[0] == (10, 20) and spans(new, "B")[0] == (20, 30)
    assert spans(new, "C")[1] < spans(new, "B")[1]


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"A Cut End": 15, "B Cut Start": 12}, ["row 4", "B on Cut", "overlaps A", "row 2"]),
        ({"B Cut Start": 0, "B Cut End": 10}, ["row 4", "B on Cut", "overlaps A"]),
        ({"B Cut Actual start": 5}, ["row 4", "overlaps A", "a blank means as planned"]),
        ({"B Cut Actual start": 12, "B Cut Actual end": 11}, ["row 4", "before it starts"]),
        ({"B Cut End": 3}, ["row 4", "B on Cut ends at 3, before it starts"]),
        ({"A Cut Actual end": 12, "A Weld Actual start": 11}, ["row 3", "before it leaves Cut"]),
        ({"B Weld Actual end": 31}, ["row 5", "B on Weld", "after --now"]),
        ({"B Weld Actual end": "soon"}, ["row 5", '"soon" is not a time']),
    ],
)
def test_contradictions_are_named(entries, words):
    enter("old.xlsx", entries)
    said = refusal("old.xlsx", 25)
    assert all(word in said for word in ['old.xlsx, sheet "Line 1"', *words]), said


def test_a_finished_job_may_be_tidied_out_of_both_files():
    Path("orders.csv").write_text(ORDERS.replace("A,20,10,10\n", ""))
    assert "no longer have A. Put" in refusal("old.xlsx", 25)
    book = openpyxl.load_workbook("old.xlsx")
    book["Line 1"].delete_rows(2, 2)
    book.save("old.xlsx")
    new, _ = replan("old.xlsx", 25)
    assert spans(new, "B")[0] == (10, 20)


@pytest.mark.parametrize(
    "text",
    ["2:Oven 2=130", "2,oven 2,130", "2:2:130", "2 2 130", "L2/Oven 2@2h 10min", "2.2 = 130 min",
     "line 2, machine 2 until 130", "Oven 2 on line 2 until 2027-03-15 08:10",
     "2:Oven 2:2027-03-15 08:10", "2 Oven 2 15.03.2027 08:10", "2:2:2027-03-15T08:10"],
)  # fmt: skip
def test_ways_to_write_a_breakdown(text):
    shop = ip.Instance(
        [[1, 1]],
        lines=2,
        machine_names=["Oven", "Oven 2"],
        unit="min",
        origin=datetime(2027, 3, 15, 6),
    )
    assert read_down("--down", text, shop, Request()) == ((1, 1), 130)


@pytest.mark.parametrize(
    ("down", "words"),
    [
        ("1:Paint=30", 'no machine "Paint"'),
        ("1:3=30", 'no machine "3"'),
        ("3:Cut=30", "no line 3"),
        ("0:Cut=30", "no line 0"),
        ("Cut=30", 'as in "2:Cut=130"'),
        ("1:Cut", 'as in "2:Cut=130"'),
        ("1:Cut=4", "before --now"),
        ("1:Cut=2027-03-15 08:00", "no calendar dates"),
    ],
)
def test_a_wrong_breakdown(down, words):
    assert words in refusal("old.xlsx", 15, "--down", down)


def test_a_broken_wait_limit_is_reported():
    done = run(
        "replan",
        "orders.csv",
        "old.xlsx",
        "--now",
        15,
        "--max-wait",
        5,
        "--out",
        "new.csv",
        status=1,
    )
    assert "BREAKS THE WAIT LIMIT" in done.stdout and Path("new.csv").exists()


def test_the_inputs_are_never_overwritten():
    before = Path("old.xlsx").read_bytes()
    os.link("old.xlsx", "link.xlsx")
    for out in ("old.xlsx", Path("..", Path.cwd().name, "old.xlsx"), "link.xlsx", "orders.csv"):
        assert "would replace the input" in refusal("old.xlsx", 15, "--out", out)
    run("solve", "orders.csv", "--initial", "old.xlsx", "--out", "old.xlsx", status=2)
    old = ip.read_schedule("old.xlsx", ip.read_instance("orders.csv", lines=2))
    with pytest.raises(ValueError, match="holds the old plan"):
        ip.save(ip.replan(old, 15), "link.xlsx")
    with pytest.raises(ValueError, match="holds the old plan"):
        ip.save(ip.replan(ip.load("old.json"), 15).best(), "old.json")
    assert Path("old.xlsx").read_bytes() == before
    ip.save(old, "old.xlsx")  # to edit a plan and save it is as it was


def test_check_finds_a_changed_past_and_a_missing_stop():
    checking = ("check", "orders.csv", "old.xlsx", "--previous", "old.json", "--now", 15)
    run(*checking)
    assert "does not include the stop" in run(*checking, "--down", "1:Weld=17", status=1).stdout
    enter("old.xlsx", {"D Cut Start": 1, "D Cut End": 11}, "Line 2")
    assert "D began on Cut at 0" in run(*checking, status=1).stdout
    assert "--now goes with" in run(*checking[:-2], status=2).stderr


def test_solve_starts_from_a_plan():
    done = run("solve", "orders.csv", "--initial", "old.xlsx", "--json")
    answer = json.loads(done.stdout)
    assert answer["lines"] == 2 and "Initial plan: makespan 40" in done.stderr
    assert answer["schedule"]["makespan"] <= 40 and answer["schedule"]["earliness_tardiness"] <= 30


def test_the_shop_is_taken_from_the_plan():
    shop = ["--unit", "min", "--start", "2027-03-15 13:45", "--shifts", "Mon-Fri 06:00-14:00"]
    run("solve", "orders.csv", *shop, "--lines", 3, "--max-wait", 99, "--out", "dated.xlsx")
    run(
        "replan",
        "orders.csv",
        "dated.xlsx",
        "--lines",
        3,
        "--now",
        "2027-03-16 05:00",
        "--out",
        "new.json",
    )
    assert ip.load("new.json").instance == ip.read_instance(
        "orders.csv", lines=3, max_wait=99, unit="min", start=shop[3], calendar=ip.Calendar(shop[5])
    )


def test_three_mornings_in_a_shop_whose_time_zero_moves():
    orders = openpyxl.load_workbook(course.sample_orders("shop.xlsx"))
    orders.save("shop.xlsx")
    run("solve", "shop.xlsx", "--seconds", 0.1, "--out", "15.xlsx")
    plans = [ip.read_schedule("15.xlsx", ip.read_instance("shop.xlsx"))]
    for day in (16, 17, 18):
        now = datetime(2027, 3, day, 6)
        orders["Shop"]["B4"] = now
        orders["Orders"].append(
            [f"rush {day}", "Shelf, white", 20, now, now.replace(hour=22), 0, 9]
        )
        orders["Orders"][f"C{day - 14}"] = 30
        orders.save("shop.xlsx")
        down = ("--down", "2:Welding=2027-03-17 14:00") if day == 16 else ()
        new, changes = replan(
            f"{day - 1}.xlsx", now, *down, name=day, orders="shop.xlsx", formats=("xlsx", "json")
        )
        assert (
            changes["new"] == [f"rush {day}"] and ip.check(new, previous=plans[-1], now=now) == []
        )
        plans.append(new)
    welding = plans[-1].operations().query("line == 2 and machine == 'Welding'")
    assert not welding["start_date"].between("2027-03-16 06:00", "2027-03-17 13:59").any()
