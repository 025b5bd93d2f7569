"""The calendar that options or a sheet give, and how it comes onto an instance."""

from ipfslib.files.request import Request
from ipfslib.problem.calendar import Calendar
from ipfslib.problem.clock import Clock
from ipfslib.problem.instance import Instance


def calendar_of(request: Request) -> Calendar | None:
    """The shifts that apply, with all the closed days."""
    if request.calendar is None:
        if request.closed:
            raise ValueError(
                "Closed days need shifts. For a shop that is open on all other days, use "
                f"{request.option('shifts', 'daily 00:00-24:00')}."
            )
        return None
    return Calendar(request.calendar.shifts, [*request.calendar.closed, *request.closed])


def with_calendar(instance: Instance, request: Request) -> Instance:
    """For an instance whose numbers are working time already."""
    calendar = calendar_of(request)
    if calendar is not None and instance._clock is None:
        remedy = request.option("start", "2027-03-15 06:00")
        if instance.unit is None:
            remedy += f" and {request.option('unit', 'min')}"
        raise ValueError(
            "Shifts need to know on which day the plan begins, and the unit of time. "
            f"Give the orders release dates, or use {remedy}."
        )
    return instance.replace(calendar=calendar)


def with_dates_kept(stored: Instance, request: Request) -> Instance:
    """A stored instance under the request's shifts. Its dates stay, so its numbers change."""
    request.calendar = request.calendar or stored.calendar
    if stored._clock is None or calendar_of(request) == stored.calendar:
        return stored
    old = stored._clock
    new = Clock(old.origin, str(stored.unit), calendar_of(request))

    def recounted(time: float, is_end: bool) -> float:
        # Zero also stands for "ready" and for "no due date".
        return new.time_of(old.moment(time, is_end)) if time else 0

    try:
        release = [recounted(time, False) for time in stored.release]
        due = None if stored.due is None else [recounted(time, True) for time in stored.due]
    except OverflowError:
        raise ValueError("The file has times beyond the year 9999, so no shifts fit.") from None
    request.note(
        f"The file was saved with {'other' if stored.calendar else 'no'} shifts. Its releases "
        "and due dates keep their dates, and were counted again in working time."
    )
    return stored.replace(release=release, due=due, calendar=calendar_of(request))
