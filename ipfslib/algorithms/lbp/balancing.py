"""The load balancing procedure on its own, as a decoder, and a decision at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ipfslib.algorithms.kernels.shop import NO_FAMILY
from ipfslib.algorithms.lbp import lbp, with_changeovers
from ipfslib.algorithms.lbp.evaluator import evaluator_for
from ipfslib.algorithms.settings import WAITS, Decoder, Decoding
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance, require_instance
from ipfslib.problem.schedule import Schedule
from ipfslib.problem.sequences import checked_sequences
from ipfslib.problem.words import listed, plain


@validate.known_keywords
def load_balance(
    instance: Instance,
    *,
    repair: str = "violations",
    critical_share: float = 0.4,
    wait: str = "enforce",
) -> Schedule:
    """Schedule with the paper's Table 2: critical jobs by falling score, then the others.

    repair: "violations" sorts a line by release only if it breaks an enforced wait limit, as
    the paper's prose says; "always" sorts every line, as its table does; "never" sorts none.
    No start is moved back: a job that cannot start in time adds to `wait_excess`.
    """
    order = table_order(instance, critical_share)
    return decode(instance, order, repair=repair, critical_share=critical_share, wait=wait)


def decode(
    instance: Instance,
    order: Sequence[int],
    decoder: str | Decoder = "lbp",
    *,
    repair: str = "violations",
    critical_share: float = 0.4,
    wait: str = "enforce",
    sort_by_release: bool = False,
    seed: int = 0,
) -> Schedule:
    """The schedule that a decoder makes of one job order (a chromosome).

    The decoder "random" gives the jobs the lines that they have in `solve` with this `seed`.
    """
    require_instance(instance)
    validate.choice("wait", wait, WAITS)
    seed = validate.whole("seed", seed, 0)
    if decoder == "genes":
        raise ValueError(
            'The decoder "genes" needs a line for each job as well as an order. '
            "To time jobs on lines of your choice, use Schedule.from_sequences."
        )
    decoding = Decoding(
        decoder=decoder,
        repair=repair,
        critical_share=critical_share,
        sort_by_release=sort_by_release,
    )
    jobs = np.array(checked_sequences(instance, [order], "[order]")[0], np.uint32)
    return evaluator_for(instance, decoding, wait, seed=seed).schedule(jobs)


def table_order(instance: Instance, critical_share: float) -> list[int]:
    require_instance(instance)
    critical = lbp.critical_jobs(instance, validate.number("critical_share", critical_share, 0, 1))
    return [*critical.tolist(), *np.setdiff1d(np.arange(instance.jobs), critical).tolist()]


@dataclass(frozen=True)
class Decision:
    """One choice of a line. `clocks` and `loads` are as they stood before it.

    They include the changeovers that the job would need on each line.
    """

    job: int
    phase: int
    score: float
    clocks: tuple[float, ...]
    loads: tuple[float, ...]
    in_time: tuple[bool, ...]  # by its clock, whether each line meets the wait limit
    line: int
    why: str


def lbp_decisions(
    instance: Instance, order: Sequence[int] | None = None, *, critical_share: float = 0.4
) -> list[Decision]:
    """Each decision of phases 2 and 3, for the LBP alone or as the decoder of `order`."""
    order = table_order(instance, critical_share) if order is None else list(order)
    require_instance(instance)
    checked_sequences(instance, [order], "[order]")
    ticks, scores = instance._ticks, lbp.criticality(instance)
    jobs = lbp.classified_jobs(instance, validate.number("critical_share", critical_share, 0, 1))
    clocks, loads, needed = np.zeros((3, instance.lines), np.int64)
    set_for = np.full((instance.lines, instance.machines), NO_FAMILY)
    decisions = []
    for job in sorted(map(int, order), key=lambda job: not jobs["critical"][job]):
        record = jobs.view(np.recarray)[job]
        times, family = ticks.processing[job], instance._family_numbers[job]
        if ticks.changeovers is not None:
            with_changeovers.line_changeovers(ticks.changeovers, family, times, set_for, needed)
        clocks_before = tuple(ticks.to_time(clocks + needed).tolist())
        loads_before = tuple(ticks.to_time(loads + needed).tolist())
        in_time = tuple((clocks + needed <= record.latest_start).tolist())
        line = int(with_changeovers.place_job(record, needed, clocks, loads))
        set_for[line, times > 0] = family
        if record.critical:
            start = max(clocks_before[line], instance.release[job])
            phase, choice = 2, f"Line {line + 1} can start the job soonest, at {plain(start)}."
        else:
            load = loads_before[line]
            phase, choice = 3, f"Of these, line {line + 1} has the least load, {plain(load)}."
        why = f"{_lines_in_time(in_time)} {choice}"
        if needed[line]:
            why += f" It needs {plain(ticks.to_time(needed[line]))} of changeovers, counted here."
        score = float(scores[job])
        decisions.append(
            Decision(job, phase, score, clocks_before, loads_before, in_time, line, why)
        )
    return decisions


def _lines_in_time(in_time: tuple[bool, ...]) -> str:
    if all(in_time):
        return "Every line meets the wait limit."
    if not any(in_time):
        return "No line meets the wait limit, so all are considered."
    numbers = [str(line + 1) for line, fits in enumerate(in_time) if fits]
    noun = "line" if len(numbers) == 1 else "lines"
    return f"The wait limit is met only on {noun} {listed(numbers)}."
