"""A result as one web page that needs nothing else."""

from collections.abc import Sequence
from importlib.resources import files

import numpy as np
from jinja2 import Environment

from ipfslib.algorithms.result import Result
from ipfslib.problem.schedule import Schedule
from ipfslib.views import palette
from ipfslib.views.plan_view import assets
from ipfslib.views.plan_view.data import Choice, Series, series_of, view_data


def page(chosen: Schedule, result: Result | None, warnings: Sequence[str] = ()) -> str:
    series = _with_alternatives(chosen, result) if result else Series("Plan", [chosen])
    point = series.schedules.index(chosen)
    data = view_data([series], Choice(0, point))
    data |= {"isSingle": len(series.schedules) == 1, "opensTable": True}
    data["runs"][0]["recommended"] = point
    if result and result.wait_excess:
        data["runs"][0]["note"] = ""  # the page gives the reason above
    text = (files("ipfslib.views") / "templates" / "plan.html").read_text("utf-8")
    template = Environment(autoescape=True).from_string(text)
    return template.render(
        instance=chosen.instance,
        result=result,
        warnings=warnings,
        view=assets.view_html(assets.packed(data)),
        page_end=assets.page_end(),
    )


def _with_alternatives(chosen: Schedule, result: Result) -> Series:
    """The front, and the chosen plan in its place: it may lie between two points."""
    [front] = series_of({palette.label_of(result.algorithm): result})
    point = [chosen.makespan, chosen.earliness_tardiness]
    others = [
        schedule
        for schedule, place in zip(front.schedules, front.points)
        if not np.allclose(result.front[place], point, rtol=1e-12, atol=0)
    ]
    in_order = sorted([chosen, *others], key=lambda schedule: schedule.makespan)
    return Series(front.label, in_order, result)
