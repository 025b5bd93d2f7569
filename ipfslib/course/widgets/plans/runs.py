"""One call of `solve` or `replan`: how to make it, and the Python that makes it again."""

from dataclasses import dataclass
from typing import Any

import ipfslib as ip
from ipfslib.algorithms.settings import Settings
from ipfslib.problem.words import counted, plain


@dataclass(frozen=True, eq=False)
class Disturbance:
    """What happens to a plan that is under way."""

    words: str
    schedule: ip.Schedule
    now: float
    orders: ip.Instance
    python: str  # makes these orders from the plan's own, if they differ
    options: dict[str, Any]  # of `replan`


@dataclass(frozen=True)
class Run:
    source: str  # Python for the instance, before its lines and wait limit are set
    instance: ip.Instance
    algorithm: str
    settings: Settings
    wait: str
    seed: int
    iterations: int | None
    disturbance: Disturbance | None = None

    def solve(self) -> ip.Result:
        options: dict[str, Any] = {"algorithm": self.settings, "wait": self.wait, "seed": self.seed}
        options |= {"iterations": self.iterations, "progress": False}
        if self.disturbance is None:
            return ip.solve(self.instance, **options)
        old, now = self.disturbance.schedule, self.disturbance.now
        return ip.replan(old, now, instance=self.instance, **self.disturbance.options, **options)

    def summary(self) -> str:
        limit = self.instance.max_wait
        reported = " (only reported)" if self.wait == "report" else ""
        return ", ".join(
            [
                counted(self.instance.lines, "line"),
                "no wait limit" if limit is None else f"wait limit {plain(limit)}{reported}",
                f"seed {self.seed}",
                "until proved" if self.iterations is None else f"{self.iterations} iterations",
                *self._differences(ip.preset(self.algorithm)),
            ]
        )

    def python(self) -> str:
        algorithm = repr(self.algorithm)
        if self.settings != ip.preset(self.algorithm):
            kind = type(self.settings)
            algorithm = f"ip.{kind.__name__}({', '.join(self._differences(kind()))})"
        if self.disturbance is None:
            function, limit = "solve", self.instance.max_wait
            question = [f"instance.replace(lines={self.instance.lines}, max_wait={limit!r})"]
        else:
            function, algorithm = "replan", f"algorithm={algorithm}"
            question = ["old", repr(self.disturbance.now), "instance=orders"]
            question += [f"{name}={value!r}" for name, value in self.disturbance.options.items()]
        return (
            f"ip.{function}(\n"
            f"    {', '.join(question)},\n"
            f"    {algorithm},\n"
            f"    wait={self.wait!r}, seed={self.seed}, iterations={self.iterations},\n"
            ")"
        )

    def _differences(self, defaults: Settings) -> list[str]:
        values = vars(self.settings).items()
        return [f"{name}={value!r}" for name, value in values if value != getattr(defaults, name)]
