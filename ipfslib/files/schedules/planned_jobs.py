"""The jobs of an old plan, some of which today's orders no longer have."""

import numpy as np

from ipfslib.files.cells.cell import clean, text_of
from ipfslib.files.schedules.builder import keep_only_jobs
from ipfslib.files.schedules.layout import Tables, find_layout
from ipfslib.files.schedules.values import loosely
from ipfslib.problem.instance import Instance
from ipfslib.problem.validate import Floats


def planned_jobs(tables: Tables, orders: Instance) -> Instance:
    families: dict[str, str] = {}  # of each job as it is written
    for line, table in tables.items():
        column = find_layout(table, orders, is_for_one_line=line is not None).roles["job"]
        keep_only_jobs(table, column, orders)
        family = table.column_named("family") if table.has_column("family") else column
        families |= zip(map(text_of, table.cells(column)), map(text_of, table.cells(family)))
    exact = {text_of(clean(name)): name for name in orders.job_names}
    loose = {loosely(text): name for text, name in exact.items() if text not in families}
    names = [exact.get(text) or loose.get(loosely(text), text) for text in families]
    return with_jobs(orders, list(dict.fromkeys(names)), dict(zip(names, families.values())))


def with_jobs(orders: Instance, names: list[str], families: dict[str, str]) -> Instance:
    """The orders of these jobs. Those that they lack get stand-ins, which the plan corrects."""
    number_of = {name: job for job, name in enumerate(orders.job_names)}
    jobs = [number_of.get(name, -1) for name in names]

    def of_jobs(values: Floats, stand_in: float) -> Floats:
        return np.concatenate([values, np.full((1, *values.shape[1:]), stand_in)])[jobs]

    instance = orders.replace(
        processing=of_jobs(orders.processing, 1),
        release=of_jobs(orders.release, 0),
        due=None if orders.due is None else of_jobs(orders.due, 0),
        earliness_weight=of_jobs(orders.earliness_weight, 0),
        tardiness_weight=of_jobs(orders.tardiness_weight, 0),
        job_names=names,
        family=orders.family
        and [
            orders.family[job] if job >= 0 else families.get(name) or orders.family[0]
            for job, name in zip(jobs, names)
        ],
        changeover=None,
    )
    changeover = orders.changeover
    if changeover is not None and changeover.ndim:
        row_of = {str(label): row for row, label in enumerate(orders._families)}
        rows = np.array([row_of.get(str(label), -1) for label in instance._families])
        with_zeros = np.pad(changeover, [(0, 0)] * (changeover.ndim - 2) + [(0, 1)] * 2)
        changeover = with_zeros[..., rows[:, None], rows]
    return instance.replace(changeover=changeover)
