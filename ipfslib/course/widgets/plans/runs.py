"""One call of `solve`: how to make it, and the Python that makes it again."""

from dataclasses import dataclass

import ipfslib as ip
from ipfslib.algorithms.settings import Settings
from ipfslib.problem.words import counted, plain


@dataclass(frozen=True)
class Run:
    source: str  # Python for the instance, before its lines and wait limit are set
    instance: ip.Instance
    algorithm: str
    settings: Settings
    wait: str
    seed: int
    iterations: int | None

    def solve(self) -> ip.Result:
        return ip.solve(
            self.instance,
            self.settings,
            wait=self.wait,
            seed=self.seed,
            iterations=self.iterations,
            progress=False,
        )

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
        limit = self.instance.max_wait
        return (
            "ip.solve(\n"
            f"    instance.replace(lines={self.instance.lines}, max_wait={limit!r}),\n"
            f"    {algorithm},\n"
            f"    wait={self.wait!r}, seed={self.seed}, iterations={self.iterations},\n"
            ")"
        )

    def _differences(self, defaults: Settings) -> list[str]:
        values = vars(self.settings).items()
        return [f"{name}={value!r}" for name, value in values if value != getattr(defaults, name)]
