"""The Python that reproduces what the explorer shows."""

from collections.abc import Mapping

import ipfslib as ip
from ipfslib.course.widgets.plans.runs import Run
from ipfslib.course.widgets.plans.view import OWN_PLAN, PlanView


def script(runs: Mapping[str, Run], results: Mapping[str, ip.Result], plans: PlanView) -> str:
    chosen = plans.run.label
    lines = ["import ipfslib as ip", "from ipfslib import course, views", ""]
    lines += [f"instance = {runs[chosen].source}", "results = {}"]
    for label, result in results.items():
        if result.interrupted:
            lines.append("# This run was cancelled. Here it goes on to its end, so it will differ.")
        lines.append(f"results[{label!r}] = {runs[label].python()}")

    if plans.choice == OWN_PLAN:
        lines += _edited_plan(plans.schedule, chosen, runs[chosen].wait)
    elif results[chosen].interrupted:
        lines.append(f"schedule = results[{chosen!r}].best()")
    else:
        point = plans.run.points[plans.choice.point]
        lines.append(f"schedule = results[{chosen!r}].schedules[{point}]")
    lines += [
        "print(schedule)",
        "",
        "figure, (upper, lower) = views.panels(2, size=(9.5, 9))",
        "views.fronts(results, upper, chosen=schedule)",
        "views.gantt(schedule, lower, due=True)",
        "figure  # outside a notebook: figure.savefig('plan.png')",
    ]
    return "\n".join(lines)


def _edited_plan(schedule: ip.Schedule, label: str, wait: str) -> list[str]:
    lines = [
        f"sequences = {schedule.sequences}  # as you edited them",
        f"schedule = ip.Schedule.from_sequences(results[{label!r}].instance, sequences)",
    ]
    if schedule != ip.Schedule.from_sequences(schedule.instance, schedule.sequences):
        lines.append(f"schedule = ip.retime(schedule, {schedule.makespan!r}, wait={wait!r})")
    return lines
