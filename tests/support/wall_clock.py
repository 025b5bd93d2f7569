"""Random calendars, and a shop that lives through them one minute at a time."""

from datetime import date, datetime, timedelta

import ipfslib as ip

MONDAY = datetime(2027, 3, 15)
MINUTE = timedelta(minutes=1)
DAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]


def random_calendar(rng, weeks=8):
    """A calendar, and the minutes in which it is open from two weeks before MONDAY."""
    cuts = sorted(rng.choice(7 * 48, 2 * rng.integers(6, 14), replace=False) * 30)
    shifts = []  # (first minute of the week, length); the last may reach into the next week
    for begin, end in zip(cuts, [*cuts[1:], cuts[0] + 7 * 1440]):
        if not shifts or rng.random() < 0.6:
            shifts.append((int(begin), int(min(end - begin, 1410))))
    closed = {date(2027, 3, 8) + timedelta(int(day)) for day in rng.integers(0, 21, 4)}

    def hours(minute):
        return f"{minute // 60 % 24}:{minute % 60:02}"

    text = "; ".join(f"{DAYS[at // 1440]} {hours(at)}-{hours(at + long)}" for at, long in shifts)
    open_minutes = []
    for week in range(-2, weeks):
        for at, length in shifts:
            begins = MONDAY + timedelta(weeks=week, minutes=at)
            if begins.date() not in closed:
                open_minutes += [begins + minute * MINUTE for minute in range(length)]
    return ip.Calendar(text, closed), open_minutes
