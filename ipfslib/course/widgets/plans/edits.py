"""Plans that were changed by hand: their timing, their verdict, and the way back."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

import ipfslib as ip
from ipfslib.problem.words import counted, plain
from ipfslib.views.plan_view.data import Choice, Series, plan_data

_ROUNDING = 1e-9
# Gives its idle time to a plan that starts everything as early as possible. It is also told the
# point of the front at which the editing began, and that point's result.
Timing = Callable[[ip.Schedule, ip.Schedule, ip.Result], ip.Schedule]


class Edit(NamedTuple):
    schedule: ip.Schedule
    run: Series
    began_at: Choice
    follows_edit: bool  # or else it was made from that point itself


def timed_like(earliest: ip.Schedule, original: ip.Schedule, result: ip.Result) -> ip.Schedule:
    """Hold jobs back only if the algorithm does, and then not beyond the original's makespan.

    In this way the point moves because of the edit alone.
    """
    if result._trade_off is None:
        return earliest
    return ip.retime(earliest, max(earliest.makespan, original.makespan), wait=result.wait)


class Edits:
    def __init__(self) -> None:
        self.timing: Timing = timed_like
        self.stack: list[Edit] = []
        self.kept = 0  # so many edits at the bottom are not the user's, and cannot be undone
        self.tries: set[tuple[float, float]] = set()

    @property
    def last(self) -> Edit:
        return self.stack[-1]

    @property
    def can_undo(self) -> bool:
        return len(self.stack) > self.kept

    def add(
        self, sequences: list[list[int]], run: Series, began_at: Choice, follows_edit: bool
    ) -> None:
        earliest = run.schedules[0].with_sequences(sequences)
        self.stack.append(Edit(earliest, run, began_at, follows_edit))
        self.retime()

    def carry_over(self, series: list[Series]) -> None:
        """Keep the edits if all their runs are among these, and otherwise start afresh."""
        places = {(run.result, tuple(run.points)): place for place, run in enumerate(series)}
        carried: list[Edit] = []
        for edit in self.stack:
            place = places.get((edit.run.result, tuple(edit.run.points)))
            if place is None:
                carried = []
                break
            began_at = edit.began_at._replace(run=place)
            carried.append(edit._replace(run=series[place], began_at=began_at))
        self.stack = carried
        if not carried:
            self.clear()

    def clear(self) -> None:
        self.stack, self.tries = [], set()

    def undo(self) -> Edit:
        undone = self.stack.pop()
        self.retime()  # the timing may have changed since
        return undone

    def retime(self) -> None:
        if not self.stack:
            return
        schedule, run, began_at, _ = self.last
        assert run.result is not None
        earliest = schedule.with_sequences(schedule.sequences)
        timed = self.timing(earliest, run.schedules[began_at.point], run.result)
        self.stack[-1] = self.last._replace(schedule=timed)
        self.tries.add((timed.makespan, timed.earliness_tardiness))

    def data(self) -> dict[str, Any] | None:
        """What the view needs to show the last edit."""
        if not self.stack:
            return None
        schedule, run, began_at, _ = self.last
        assert run.result is not None
        return {
            "run": began_at.run,
            "plan": plan_data(schedule),
            "note": verdict(schedule, run.result),
            "tries": [{"makespan": x, "cost": y} for x, y in sorted(self.tries)],
            "canUndo": self.can_undo,
        }


def verdict(schedule: ip.Schedule, result: ip.Result) -> str:
    """What the checker finds, or else how the plan compares with the front."""
    if faults := ip.check(schedule):
        more = f" ({counted(len(faults), 'fault')} in all.)" if len(faults) > 1 else ""
        hopeless = " No plan can meet the limit." if result.status == "infeasible" else ""
        return f"{faults[0]}{more}{hopeless}"
    shortest = result.front[:, 0].min()
    if result.wait_excess:
        return "✓ It meets the wait limit, which no plan on the front does."
    if schedule.makespan < shortest - _ROUNDING:
        return "✓ It ends sooner than any plan on the front."

    deadline = max(schedule.makespan, shortest)
    is_proved = result.status == "optimal" and result.objective == "both"
    if result._situation and result._situation.move_price:  # which `best` and a proof would count
        in_time = np.flatnonzero(result.front[:, 0] <= deadline)
        best, is_proved = result.schedules[in_time[result.front[in_time, 1].argmin()]], False
    else:
        best = result.best(deadline)
    if schedule.earliness_tardiness < best.earliness_tardiness - _ROUNDING:
        return "✓ It is more punctual than any plan on the front that ends by then."
    if best.earliness_tardiness < schedule.earliness_tardiness - _ROUNDING:
        rival = "The optimum" if is_proved else "The best plan on the front"
        return (
            f"{rival} that ends by then has earliness-tardiness {plain(best.earliness_tardiness)}; "
            f"the shortest ends at {plain(shortest)}."
        )
    if best.makespan < schedule.makespan - _ROUNDING:
        return f"Nearly: a plan that is as punctual ends at {plain(best.makespan)}."
    if is_proved:
        return "✓ Optimal: no schedule is better in one objective without being worse in the other."
    return "✓ It is on the front."
