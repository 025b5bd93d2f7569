import json
import pickle
from bisect import bisect_left
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from wall_clock import MINUTE, MONDAY, random_calendar

import ipfslib as ip

DAYS = ip.Calendar("Mon-Fri 06:00-10:00, 10:30-14:00", closed=["2027-03-26"])


def shop(calendar=DAYS, origin=MONDAY, unit="min"):
    return ip.Instance([[3, 2], [1, 4]], origin=origin, unit=unit, calendar=calendar)


@pytest.mark.parametrize(
    ("text", "normal"),
    [
        ("Mon-Fri 06:00-10:00, 10:30-14:00; Sat 06:00-12:00", None),
        ("monday to FRIDAY: 6:00 \u2013 14:00", "Mon-Fri 06:00-14:00"),
        ("Fri-Mon 22:00-06:00", "Mon,Fri-Sun 22:00-06:00"),
        ("Mon,Wed 6-14, Tues & Thurs 14.30-24:00", "Mon,Wed 06:00-14:00; Tue,Thu 14:30-24:00"),
        ("daily 0:00-24:00", "Mon-Sun 00:00-24:00"),
        ("weekdays 9am-5:30 pm\nweekends closed", "Mon-Fri 09:00-17:30"),
        ("Mo-Fr 22-6, 6-14, 14-22", "Mon-Fri 06:00-14:00, 14:00-22:00, 22:00-06:00"),
        ("daily 6-14; Wed off", "Mon-Tue,Thu-Sun 06:00-14:00"),
        ("Sun 16:00-00:00;", "Sun 16:00-24:00"),
        ("Sun-Thu 22:00-02:00, 02:30-06:00", "Mon-Thu,Sun 22:00-02:00, 02:30-06:00"),
    ],
)
def test_shifts_as_people_write_them(text, normal):
    calendar = ip.Calendar(text)
    assert calendar.shifts == (normal or text)
    assert ip.Calendar(calendar.shifts) == calendar


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Mon-Fri 06:00-14:00; Wed 13:00-15:00", "Wed 06:00-14:00 and Wed 13:00-15:00 overlap"),
        ("Sun 22:00-06:30; Mon 06:00-14:00", "Sun 22:00-06:30 and Mon 06:00-14:00 overlap"),
        ("Tue 6-14; Tue 6-14", "overlap"),
        ("Tue 06:00-06:00", "Tue 06:00-06:00 is empty"),
        ("", "no open time"),
        ("Sun closed", "no open time"),
        ("Mon 6-14; Sat", "Sat has no hours"),
        ("Sat; Mon 6-14", "Sat has no hours"),
        ("06:00-14:00", "has no days"),
        ("Mon-Fry 6-14", "'Fry' is not a day"),
        ("Mon 06:00-25:00", "25:00, which is no time of day"),
        ("Mon 06:60-14:00", "06:60, which is no time of day"),
        ("Mon 06:00", "'06:00' is neither"),
        ("Mon 9-5", "two ways"),
        ("Mon 2-10pm", "two ways"),
    ],
)
def test_bad_shifts_are_named(text, message):
    with pytest.raises(ValueError, match=message):
        ip.Calendar(text)


def test_a_calendar_is_a_value():
    one = ip.Calendar("Mon-Tue 6-10, 10-14", ["2027-03-26", date(2027, 1, 1), datetime(2027, 1, 1)])
    other = ip.Calendar("Tue 6-14; Mon 6-14", closed=np.array(one.closed, "datetime64[D]"))
    assert one == other and hash(one) == hash(other) and one != ip.Calendar(one.shifts)
    assert one.closed == (date(2027, 1, 1), date(2027, 3, 26))
    assert eval(repr(one), {"Calendar": ip.Calendar}) == pickle.loads(pickle.dumps(one)) == one
    assert [name for name in dir(one) if name[0] != "_"] == ["closed", "shifts"]
    with pytest.raises(AttributeError):
        one.shifts = "daily 6-14"
    with pytest.raises(ValueError, match="closed: '26/03' is not a date"):
        ip.Calendar("daily 6-14", closed="26/03")


def test_an_instance_keeps_its_calendar():
    instance, plain = shop(), shop(None)
    assert instance.fingerprint == plain.fingerprint and instance != plain
    assert (instance._format, plain._format) == (2, 1) and "calendar" not in plain.to_dict()
    assert ip.Instance.from_dict(json.loads(json.dumps(instance.to_dict()))) == instance
    assert pickle.loads(pickle.dumps(instance)) == instance.replace(lines=1) == instance
    assert repr(instance).endswith("shifts Mon-Fri 06:00-10:00, 10:30-14:00, 1 closed day")
    with pytest.raises(ValueError, match="needs an origin"):
        shop(origin=None)
    with pytest.raises(ValueError, match="needs a unit"):
        shop(unit="ticks")
    with pytest.raises(TypeError, match="must be a Calendar"):
        shop("Mon 6-14")


@pytest.mark.parametrize("seed", range(25))
def test_the_clock_agrees_with_counting_minutes(seed):
    rng = np.random.default_rng(seed)
    calendar, minutes = random_calendar(rng)
    origin = MONDAY + int(rng.integers(7 * 1440)) * MINUTE
    clock, zero = shop(calendar, origin)._clock, bisect_left(minutes, origin)
    pauses = [
        (at - zero, before + MINUTE, after)
        for at, (before, after) in enumerate(pairwise(minutes), 1)
        if after - before > MINUTE
    ]
    assert clock.pauses(pauses[0][0], pauses[-1][0]) == pauses
    for at in [*rng.integers(1, len(minutes), 100), *(zero + time for time, _, _ in pauses)]:
        assert clock.moment(at - zero) == minutes[at]
        assert clock.moment(at - zero, is_end=True) == minutes[at - 1] + MINUTE
    for minute in rng.integers(-7 * 1440, 28 * 1440, 300).tolist():
        moment = MONDAY + minute * MINUTE
        assert clock.time_of(moment) == bisect_left(minutes, moment) - zero


def test_a_night_with_a_break_belongs_to_its_evening():
    nights = ip.Calendar("Mon-Fri 22:00-02:00, 02:30-06:00", closed=["2027-03-16"])
    assert shop(nights, unit="h")._clock.pauses(1, 8) == [
        (4, datetime(2027, 3, 16, 2), datetime(2027, 3, 16, 2, 30)),
        (7.5, datetime(2027, 3, 16, 6), datetime(2027, 3, 17, 22)),
    ]


def test_far_times_and_no_calendar():
    weeks = 300_000
    far = shop(unit="h")._clock.moment(37.5 * weeks - 7.5)  # one day is closed
    assert far == MONDAY + timedelta(weeks=weeks, hours=6)
    clock = shop(None)._clock
    assert clock.moment(-90.5, is_end=True) == MONDAY - 90.5 * MINUTE
    assert clock.pauses(0, 1e12) == [] and shop(None, unit=None)._clock is None


def test_a_change_of_the_clocks_changes_no_shift():
    berlin = ZoneInfo("Europe/Berlin")  # 02:00 becomes 03:00 on 28 March 2027
    instance = shop(ip.Calendar("daily 22-6"), datetime(2027, 3, 27, 22, tzinfo=berlin), "h")
    stored = ip.Instance.from_dict(json.loads(json.dumps(instance.to_dict())))
    for clock in (instance._clock, stored._clock):
        assert clock.moment(8, is_end=True).isoformat() == "2027-03-28T06:00:00+02:00"
        assert clock.time_of(datetime(2027, 3, 28, 21, tzinfo=UTC)) == 9
        for time in np.arange(0, 10, 0.5):
            assert clock.time_of(datetime.fromisoformat(clock.moment(time).isoformat())) == time
    assert instance != instance.replace(origin=instance.origin.astimezone(UTC))
