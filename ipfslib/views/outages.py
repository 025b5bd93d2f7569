"""The stretches of time in which machines are down, for the printed and the live chart."""

from typing import NamedTuple

from ipfslib.problem.schedule import Schedule


class Outage(NamedTuple):
    line: int
    machine: int
    start: float
    end: float


def outages_of(schedule: Schedule) -> list[Outage]:
    """Those of this plan, and until now those of the plan before it. Older ones are not known."""
    situation, downtime = schedule._situation, schedule._downtime
    ends = {}
    if situation:
        earlier = situation.before._downtime
        for place, since in earlier.since.items():
            ends[place, since] = min(earlier.until[place], situation.now)
    ends |= {(place, since): downtime.until[place] for place, since in downtime.since.items()}
    return [Outage(*place, since, end) for (place, since), end in ends.items() if since < end]
