"""The table in which the explorer's runs are compared."""

from collections.abc import Mapping
from html import escape

import ipfslib as ip
from ipfslib.course.widgets.plans.runs import Run

_HEADINGS = (
    "Run",
    "Status",
    "Points",
    "Shortest makespan",
    "Least earliness-tardiness",
    "Hypervolume",
    "IGD",
    "Spread",
    "Seconds",
)
_HELP = (
    "More hypervolume is better, and less IGD and spread; lesson 8 explains them. They are on one "
    "scale for the runs in this table, so they change when a run joins it."
)


def scores_table(runs: Mapping[str, Run], results: Mapping[str, ip.Result]) -> str:
    """A run that breaks an enforced wait limit has no metrics, and no part in their scale."""
    from ipfslib.analysis.metrics import score_fronts  # pandas takes a while to load

    feasible = {label: result.front for label, result in results.items() if not result.wait_excess}
    metrics = dict(zip(feasible, score_fronts(list(feasible.values()))))
    rows = ["".join(f'<th scope="col">{heading}</th>' for heading in _HEADINGS)]
    for label, result in results.items():
        cells = [_status(result), str(len(result.front))]
        cells += [f"{least:.10g}" for least in result.front.min(axis=0)]
        cells += [f"{value:.3f}" for value in metrics[label][1:]] if label in metrics else ["–"] * 3
        cells.append(f"{result.seconds:.2f}")
        name = f'<th scope="row">{escape(label)}<small>{escape(runs[label].summary())}</small></th>'
        rows.append(name + "".join(f"<td>{cell}</td>" for cell in cells))
    for label in runs:
        if label not in results:
            rows.append(f'<th scope="row">{escape(label)}</th><td>not run</td>')
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f'<table class="ipfs-runs">{body}</table><p><small>{_HELP}</small></p>'


def _status(result: ip.Result) -> str:
    status = "breaks the limit" if result.wait_excess else result.status
    return f"{status}, cancelled" if result.interrupted else status
