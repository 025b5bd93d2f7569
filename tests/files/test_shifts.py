"""Shifts and changeovers on the way in and out. 15 March 2027 is a Monday."""

import csv
import json
from bisect import bisect_left
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import openpyxl
import pytest
from cases import with_changeovers
from click.testing import CliRunner
from wall_clock import MINUTE, MONDAY, random_calendar

import ipfslib as ip
from ipfslib.cli import main

SHIFTS = "Mon-Fri 06:00-10:00, 10:30-14:00"  # 450 minutes a day
ORDERS = """job,release,due,Cut (min),Weld (min)
a,2027-03-15 06:00,2027-03-15 20:00,240,210
b,2027-03-15 10:15,2027-03-21 12:00,60,30
"""
SHOP = ip.Instance(
    [[240, 210], [60, 30]], release=[0, 240], due=[450, 2250], job_names=["a", "b"],
    machine_names=["Cut", "Weld"], unit="min", origin=datetime(2027, 3, 15, 6),
    calendar=ip.Calendar(SHIFTS),
)  # fmt: skip
PAINTS = SHOP.replace(family=["red", "blue"], changeover=[[0, 5], [20, 0]])


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def read(text, **options):
    return ip.read_instance(text.encode(), name="orders.csv", **{"explain": len} | options)


def in_order(instance):
    return ip.Schedule.from_sequences(instance, [range(instance.jobs)])


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


@pytest.fixture
def orders(tmp_path):
    path = tmp_path / "orders.csv"
    path.write_text(ORDERS)
    return path


def test_dates_become_working_time():
    assert read(ORDERS, calendar=SHOP.calendar) == SHOP
    from_sunday = read(ORDERS, calendar=SHOP.calendar, start="2027-03-14 12:00")
    assert from_sunday.fingerprint == SHOP.fingerprint


@pytest.mark.parametrize(("due", "expected"), [("500", 500), ("11:00", 270)])
def test_numbers_are_working_time_and_times_of_day_are_not(due, expected):
    instance = read(f"job,due,Cut (min)\na,{due},5", calendar=SHOP.calendar, start=SHOP.origin)
    assert instance.due.tolist() == [expected]


@pytest.mark.parametrize("text", ["job,Cut\na,5", "2 1\n3 4", '{"processing": [[1]]}'])
def test_shifts_need_time_zero(text):
    with pytest.raises(ValueError, match="start='2027-03-15 06:00' and unit='min'"):
        read(text, calendar=SHOP.calendar)
    assert read(text, calendar=SHOP.calendar, start=MONDAY, unit="h").calendar == SHOP.calendar


def test_dates_in_other_offsets():
    text = "job,release,due,Cut (h)\na,2027-03-26 06:00+01:00,2027-03-29 08:00+02:00,1"
    with pytest.warns(UserWarning, match=r"that of time zero, UTC\+01:00"):
        assert read(text, calendar=SHOP.calendar, explain=None).due.tolist() == [7.5 + 1]
    start = datetime(2027, 3, 26, 6, tzinfo=ZoneInfo("Europe/Berlin"))
    assert read(text, calendar=SHOP.calendar, start=start, explain=None).due.tolist() == [7.5 + 2]


def test_json_keeps_its_dates_under_other_shifts(tmp_path):
    path = tmp_path / "shop.json"
    ip.save(SHOP, path)
    assert ip.read_instance(path) == ip.read_instance(path, calendar=SHOP.calendar) == SHOP
    with pytest.warns(UserWarning, match="keep their dates"):
        longer = ip.read_instance(path, calendar=ip.Calendar("Mon-Fri 06:00-22:00"))
    assert longer.release.tolist() == [0, 270] and longer.due.tolist() == [480, 4 * 960 + 480]
    ip.save(read(ORDERS), path)
    with pytest.warns(UserWarning, match="saved with no shifts"):
        assert ip.read_instance(path, calendar=SHOP.calendar) == SHOP


def test_a_json_plan_is_not_moved_by_other_shifts(orders, tmp_path):
    plan = tmp_path / "plan.json"
    ip.save(in_order(SHOP), plan)
    assert run("check", orders, plan, "--shifts", SHIFTS, "--closed", "2027-12-24").exit_code == 0
    done = run("check", orders, plan, "--shifts", SHIFTS, "--closed", "16.03.2027")
    assert done.exit_code == 1 and "its 2027-03-16 06:00 becomes 2027-03-17 06:00" in done.stdout


def simulated(instance, sequences, releases, open_minutes):
    """The minutes in which each operation is worked on, found by living through them."""
    labels, worked = instance.family or instance.job_names, {}
    rows = sorted(set(labels)) if instance.family else list(labels)
    count = len(rows)
    table = (
        instance.changeover
        if instance.changeover.ndim
        else instance.changeover * (1 - np.eye(count))
    )
    tables = np.broadcast_to(table, (instance.machines, count, count))
    for jobs in sequences:
        ready = {job: releases[job] for job in jobs}
        for machine in range(instance.machines):
            minutes, before = iter(open_minutes), None
            for job in (job for job in jobs if instance.processing[job, machine]):
                if before is not None:
                    change = tables[machine, rows.index(labels[before]), rows.index(labels[job])]
                    for _ in range(int(change)):
                        next(minutes)
                busy = worked[job, machine] = []
                while len(busy) < instance.processing[job, machine]:
                    if (minute := next(minutes)) >= ready[job]:
                        busy.append(minute)
                ready[job], before = busy[-1] + MINUTE, job
    return worked


@pytest.mark.parametrize("seed", range(15))
def test_plans_agree_with_a_simulation_and_read_back(seed, tmp_path):
    rng = np.random.default_rng(seed)
    calendar, open_minutes = random_calendar(rng)
    releases = [MONDAY + 30 * int(step) * MINUTE for step in rng.integers(0, 300, 8)]
    times = 30 * rng.integers(0, 9, (8, 3))  # so that many end at a closing, and some pass
    lines = ["job,release,A (min),B (min),C (min)"]
    lines += [f"J{job},{releases[job]},{','.join(map(str, times[job]))}" for job in range(8)]
    instance = with_changeovers(read("\n".join(lines), calendar=calendar, lines=2), seed)
    instance = instance.replace(changeover=instance.changeover * 10)
    sequences = rng.permutation(8).reshape(2, 4).tolist()
    schedule = ip.Schedule.from_sequences(instance, sequences)
    worked = simulated(instance, sequences, releases, open_minutes)

    for suffix in ("xlsx", "json", "csv"):
        ip.save(schedule, path := tmp_path / f"plan.{suffix}")
        again = ip.read_schedule(path, instance, explain=(account := []).append)
        assert again == schedule and ip.check(again) == [] and "Note" not in account[0]
    for row in rows_of(path):
        start, end = datetime.fromisoformat(row["start"]), datetime.fromisoformat(row["end"])
        busy = worked.get((int(row["job"][1:]), "ABC".index(row["machine"])))
        assert (start, end) == ((busy[0], busy[-1] + MINUTE) if busy else (end, start))
        if row["changeover"]:
            begins = open_minutes[bisect_left(open_minutes, start) - int(row["changeover"])]
            assert datetime.fromisoformat(row["changeover_start"]) == begins


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
@pytest.mark.parametrize("unit", ["s", "min", "h"])
def test_times_finer_than_a_date_read_back(suffix, unit, tmp_path):
    times = np.random.default_rng(0).integers(1, 60, (20, 3)) / 7
    instance = ip.Instance(
        times, unit=unit, origin=MONDAY, calendar=SHOP.calendar, changeover=1 / 7
    )
    instance = instance.replace(max_wait=in_order(instance).waits.max())
    ip.save(in_order(instance), path := tmp_path / f"plan.{suffix}")
    again = ip.read_schedule(path, instance, explain=(account := []).append)
    assert again == in_order(instance) and "Note" not in account[0]


def test_a_plan_across_a_change_of_the_clocks(tmp_path):
    origin = datetime(2027, 3, 27, 22, tzinfo=ZoneInfo("Europe/Berlin"))
    for calendar in (None, ip.Calendar("daily 22:00-06:00")):
        schedule = in_order(SHOP.replace(origin=origin, calendar=calendar))
        for suffix in ("xlsx", "csv"):
            ip.save(schedule, path := tmp_path / f"plan.{suffix}")
            assert ip.read_schedule(path, schedule.instance) == schedule
        assert rows_of(path)[1]["end"] == "2027-03-28 05:30+02:00"


def test_the_dispatch_list_and_the_summary(tmp_path):
    schedule = in_order(PAINTS)
    ip.save(schedule, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    summary = dict(book["Summary"].values)
    assert (summary["Changeovers"], summary["Changeover time (min)"]) == (2, 40)
    assert (summary["Shifts"], summary["Check"]) == (SHIFTS, "passed")
    header, *rows = book["Line 1"].values
    assert dict(zip(header, rows[3])) == {
        "Job": "b",
        "Machine": "Weld",
        "Start": datetime(2027, 3, 16, 6, 20),
        "End": datetime(2027, 3, 16, 6, 50),
        "Due": datetime(2027, 3, 19, 14),
        "Family": "blue",
        "Changeover from": "red",
        "Changeover start": datetime(2027, 3, 16, 6),
        "Changeover (min)": 20,
        "Note": None,
        "Actual start": None,
        "Actual end": None,
    }
    assert schedule.operations()["start_date"].tolist() == [row[2] for row in rows]
    assert schedule.to_frame()["end_date"].tolist() == [rows[1][3], rows[3][3]]


def test_check_speaks_in_clock_time():
    assert ip.check(ip.Schedule(PAINTS, [0, 0], [[0, 240], [200, 450]])) == [
        "a and b overlap on line 1, machine Cut, from 2027-03-15 09:20 to 2027-03-15 10:00.",
        "b starts on line 1, machine Weld, at 2027-03-16 06:00, 0 min after a ends; "
        "the changeover from red to blue takes 20 min.",
        "b starts at 2027-03-15 09:20, before its release at 2027-03-15 10:30.",
    ]
    (fault,) = ip.check(ip.Schedule(SHOP.replace(calendar=None), [0, 0], [[0, 200], [240, 450]]))
    assert "on Weld at 2027-03-15 09:20, before it leaves Cut at 2027-03-15 10:00" in fault


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("15 10:30,15 14:00", None),
        ("15 10:15,15 14:00", "at 2027-03-15 10:15, when the shop is closed. It opens at 2027"),
        ("15 10:00,15 14:00", "at 2027-03-15 10:00, when the shop is closed"),
        ("15 10:30,15 17:00", "at 2027-03-15 17:00, when the shop is closed, but"),
        (
            "16 07:00,16 10:30",
            "Work pauses from 2027-03-16 10:00 to 2027-03-16 10:30, and ends at 2027-03-16 11:00.",
        ),
    ],
)
def test_a_written_time_is_not_moved(row, words, orders, tmp_path):
    start, end = (f"2027-03-{time}" for time in row.split(","))
    plan = tmp_path / "plan.csv"
    plan.write_text(
        f"job,line,machine,start,end\na,1,Cut,2027-03-15 06:00,\na,1,Weld,{start},{end}\n"
        "b,1,Cut,2027-03-17 06:00,\nb,1,Weld,2027-03-17 08:00,"
    )
    done = run("check", orders, plan, "--shifts", SHIFTS, "--json")
    violations = json.loads(done.stdout)["violations"]
    assert done.exit_code == len(violations) == bool(words)
    assert not words or words in violations[0]


@pytest.mark.parametrize(("sheet", "cell"), [("Line 1", "C2"), ("Jobs", "E2")])
def test_an_edit_into_closed_time_is_noticed(sheet, cell, tmp_path):
    ip.save(in_order(PAINTS), path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    book[sheet][cell] = SHOP.origin - timedelta(hours=1)
    book.save(path)
    with pytest.warns(UserWarning, match="at 2027-03-15 05:00, when the shop is closed"):
        ip.read_schedule(path, PAINTS)


def test_changeovers_follow_an_edited_order():
    plan = b"Job,Planned start,Changeover start\nb,2027-03-15 10:30,\na,2027-03-15 11:35,9"
    assert ip.read_schedule(plan, PAINTS) == ip.Schedule.from_sequences(PAINTS, [[1, 0]])


@pytest.mark.parametrize("seed", range(12))
def test_a_workbook_reads_back_as_the_same_shop(seed, tmp_path):
    rng = np.random.default_rng(seed)
    nights = ip.Calendar("Sun-Thu 22:00-02:00, 02:30-06:00", closed=["2027-03-16"])
    plain = ip.Instance(
        rng.integers(1, 9, (6, 3)) / 4, release=rng.integers(seed % 2, 9, 6),
        due=rng.integers(-9, 60, 6), lines=2, max_wait=50, unit=["min", "h"][seed % 2],
        origin=MONDAY + timedelta(hours=7 * seed),
        calendar=[None, nights, random_calendar(rng)[0], SHOP.calendar][seed % 4],
    )  # fmt: skip
    instance = with_changeovers(plain, seed) if seed < 10 else plain
    for thing, name in ((instance, "shop.xlsx"), (in_order(instance), "plan.xlsx")):
        ip.save(thing, tmp_path / name)
        assert ip.read_instance(tmp_path / name, explain=len) == instance


def test_csv_says_what_it_cannot_hold(tmp_path):
    with pytest.warns(UserWarning, match="not the changeovers and shifts"):
        ip.save(PAINTS, tmp_path / "orders.csv")
    again = ip.read_instance(tmp_path / "orders.csv", calendar=SHOP.calendar, explain=len)
    assert again.fingerprint == SHOP.fingerprint


def test_solve_with_shifts_and_a_deadline(orders, tmp_path):
    shop = ("--shifts", SHIFTS, "--closed", "2027-03-16", "--closed", "2027-03-18")
    done = run("solve", orders, *shop, "--deadline", "2027-03-18 12:00", "--json")
    answer = json.loads(done.stdout)
    assert answer["calendar"]["closed"] == [str(date(2027, 3, day)) for day in (16, 18)]
    assert answer["dates"][1][1] == ["2027-03-17 13:30:00", "2027-03-17 14:00:00"]
    (plan := tmp_path / "plan.json").write_text(done.stdout)
    checked = run("check", orders, plan, *shop)
    assert checked.exit_code == 0 and "makespan 900 min (2027-03-17 14:00)" in checked.stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--shifts", "Mon 6-14, 12-20"), "overlap"),
        (("--shifts", ""), "no open time"),
        (("--closed", "2027-03-16"), '--shifts "daily 00:00-24:00"'),
        (("--shifts", SHIFTS, "--closed", "Easter"), '--closed: "Easter" is not a date'),
    ],
)
def test_bad_options(orders, options, message):
    done = run("solve", orders, *options)
    assert done.exit_code == 2 and message in done.stderr
