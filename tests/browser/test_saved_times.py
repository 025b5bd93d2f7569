"""The page works out most starts for itself. They must be the library's, to the last digit."""

import csv
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

import ipfslib as ip
from tests.support.cases import random_instance, with_changeovers
from tests.support.hosts import open_saved

MORNING = datetime(2027, 3, 13, 6, 30)  # the day before the browser's clocks go forward
CALENDARS = [
    {},
    {"unit": "h", "origin": MORNING},
    {"unit": "min", "origin": MORNING.replace(tzinfo=timezone(timedelta(hours=5, minutes=45)))},
]


def random_schedule(seed):
    """With zero times, releases, idle time, an empty line, and an order for each machine."""
    rng = np.random.default_rng(seed)
    jobs, machines = rng.integers(4, 25), rng.integers(1, 6)
    parts = [1, 10, 1000, 60][seed % 4]  # of a unit of time

    def times(most, shape):
        return rng.integers(0, most * parts, shape) * (rng.random(shape) > 0.25)

    processing, release = times(9, (jobs, machines)), times(30, jobs)
    line = rng.choice([0, 2, 3], jobs)
    start, ready, order = np.zeros_like(processing), release.copy(), rng.permutation(jobs)
    for machine in range(machines):
        free_at = np.zeros(5, int)
        if rng.random() < 0.3:
            order = rng.permutation(jobs)
        for job in order:
            time, idle = processing[job, machine], times(5, ()) * (rng.random() < 0.2)
            start[job, machine] = max(ready[job], free_at[line[job]] if time else 0) + idle
            ready[job] = start[job, machine] + time
            if time:
                free_at[line[job]] = ready[job]
    instance = ip.Instance(
        processing / parts,
        release=release / parts,
        due=times(90, jobs) / parts,
        lines=5,
        **CALENDARS[seed % 3],
    )
    return ip.Schedule(instance, line, start / parts)


def rows_of(path):
    """With each time as a value, since 06:30 may also be written 06:30:00."""
    with path.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    for row in rows:
        row["note"] = bool(row["note"])
        for column in ("start", "end", "due"):
            text = row[column]
            if ":" in text:
                row[column] = datetime.fromisoformat(text).replace(tzinfo=None)
            elif text:
                row[column] = float(text)
    return rows


def assert_the_page_agrees(page, schedule, folder):
    view = open_saved(page, schedule, folder)
    view.shows(schedule)
    downloaded = view.download(folder)
    ip.save(schedule, folder / "library.csv")
    assert rows_of(downloaded) == rows_of(folder / "library.csv")
    assert ip.read_schedule(downloaded, schedule.instance) == schedule
    return view


@pytest.mark.parametrize("seed", range(12))
def test_a_random_schedule(page, seed, tmp_path):
    schedule = random_schedule(seed)
    assert ip.check(schedule) == []
    assert_the_page_agrees(page, schedule, tmp_path)


@pytest.mark.parametrize("seed", range(10))
def test_a_random_schedule_with_changeovers_and_shifts(page, seed, tmp_path):
    """Whole hours, so that many operations start at an opening or end at a closing."""
    calendar = ip.Calendar("Mon-Fri 06:00-10:00, 11:00-14:00; Sun 22:00-05:00", ["2027-03-16"])
    instance = with_changeovers(random_instance(seed, jobs=9), seed)
    instance = instance.replace(unit="h", origin=MORNING, calendar=calendar)
    sequences = [range(line, 9, instance.lines) for line in range(instance.lines)]
    schedule = ip.Schedule.from_sequences(instance, sequences)
    view = open_saved(page, schedule, tmp_path)
    if schedule.changeovers.any():
        view.says(f"Changeovers: {schedule.changeovers.sum():g} h in all.")
    downloaded = view.download(tmp_path)
    assert ip.read_schedule(downloaded, instance) == schedule
    ip.save(schedule, tmp_path / "library.csv")
    for ours, theirs in zip(rows_of(downloaded), rows_of(tmp_path / "library.csv"), strict=True):
        assert ours.items() <= theirs.items()


def test_a_weekend_is_folded_and_a_changeover_is_told(page, tmp_path):
    instance = ip.Instance(
        [[4], [9]],
        family=["<b>red", "blue"],
        changeover=2,
        unit="h",
        origin=datetime(2027, 3, 12, 10),  # a Friday
        calendar=ip.Calendar("Mon-Fri 06:00-14:00"),
    )
    view = open_saved(page, ip.Schedule.from_sequences(instance, [[0, 1]]), tmp_path)
    view.says("All done at 2027-03-16 09:00. Changeovers: 2 h in all.")
    view.chart.focus()
    view.tells("J1 (<b>red)", "M1: 2027-03-12 10:00 to 14:00")
    view.press("ArrowRight")
    view.tells("M1: 2027-03-15 08:00 to 2027-03-16 09:00", "changeover of 2 h from <b>red")
    assert view.part("pause").count() == 2
    days = [tick for tick in view.ticks() if tick.startswith("2027")]
    assert days == ["2027-03-12", "2027-03-15", "2027-03-16"]
    assert all("06:00" <= tick < "14:00" for tick in view.ticks() if tick not in days)


@pytest.mark.parametrize("time", [0.1, 1 / 60, 1.125, 1e-6, 2**0.5, 1e9 + 1])
def test_rounding_does_not_build_up_along_a_line(page, time, tmp_path):
    instance = ip.Instance([[time]] * 400, due=400 * time, max_wait=398 * time)
    schedule = ip.Schedule.from_sequences(instance, [range(400)])
    view = assert_the_page_agrees(page, schedule, tmp_path)
    early, late = (float(cell or 0) for cell in view.table()[-1][7:9])
    last = schedule.to_frame().iloc[-1]
    assert (early, late) == pytest.approx((last.earliness, last.tardiness), rel=1e-9, abs=0)


def test_dates_are_on_the_shops_own_clock(page, tmp_path):
    instance = ip.Instance([[1.5, 24]], due=25, unit="h", origin=CALENDARS[2]["origin"])
    view = open_saved(page, ip.Schedule.from_sequences(instance, [[0]]), tmp_path)
    view.says("makespan 25.5 h, earliness-tardiness 0.5. All done at 2027-03-14 08:00.")
    view.chart.focus()
    view.tells("M1: 2027-03-13 06:30 to 08:00", "Due 2027-03-14 07:30: 0.5 h late")
    ticks = view.ticks()
    assert ticks[ticks.index("00:00") + 1] == "2027-03-14"
