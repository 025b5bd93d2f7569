"""The Python that reproduces what the explorer shows."""

from collections.abc import Mapping, Sequence

import ipfslib as ip
from ipfslib.course.widgets.plans.runs import Disturbance, Run
from ipfslib.course.widgets.plans.view import OWN_PLAN, PlanView


def script(steps: Sequence[str]) -> str:
    """`steps` make `results` and `schedule`."""
    opening = ["import ipfslib as ip", "from ipfslib import course, views", ""]
    ending = [
        "print(schedule)",
        "",
        "figure, (upper, lower) = views.panels(2, size=(9.5, 9))",
        "views.fronts(results, upper, chosen=schedule)",
        "views.gantt(schedule, lower, due=True)",
        "figure  # outside a notebook: figure.savefig('plan.png')",
    ]
    return "\n".join([*opening, *steps, *ending])


def steps_to_plan(
    runs: Mapping[str, Run], results: Mapping[str, ip.Result], plans: PlanView
) -> list[str]:
    chosen = plans.run.label
    lines = [] if runs[chosen].disturbance else [f"instance = {runs[chosen].source}"]
    lines.append("results = {}")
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
    return lines


def steps_to_disturb(disturbance: Disturbance) -> list[str]:
    lines = ["", "old, orders = schedule, schedule.instance"]
    return [*lines, f"orders = {disturbance.python}"] if disturbance.python else lines


def _edited_plan(schedule: ip.Schedule, label: str, wait: str) -> list[str]:
    earliest = f"results[{label!r}].best().with_sequences(sequences)"
    lines = [f"sequences = {schedule.sequences}  # as you edited them", f"schedule = {earliest}"]
    if schedule != schedule.with_sequences(schedule.sequences):
        lines.append(f"schedule = ip.retime(schedule, {schedule.makespan!r}, wait={wait!r})")
    return lines
