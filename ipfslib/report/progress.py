"""Telling the terminal which lesson is running, and that it is still alive."""

import shutil
import sys
import threading
import time
from typing import Any, Self

from ipfslib.report.tidy import without_colours

QUIET_SECONDS = 20  # between lines, when the output goes to a file and cannot be redrawn


def clock(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


class Progress:
    """One line for one lesson, kept up to date by a thread while the `with` block runs."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._place = "starting"
        self._cell: Any = {}
        self._live = sys.stderr.isatty()
        self._began = time.monotonic()
        self._over = threading.Event()
        self._thread = threading.Thread(target=self._beat, daemon=True)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def at(self, place: str, cell: Any) -> None:
        self._place, self._cell = place, cell

    def __enter__(self) -> Self:
        self._write(self._place)
        self._thread.start()
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._over.set()
        self._thread.join()
        self._write("done" if kind is None else f"stopped at {self._place}")
        if self._live:
            print(file=sys.stderr)

    def _beat(self) -> None:
        while not self._over.wait(0.5 if self._live else QUIET_SECONDS):
            self._write(f"{self._place}  {self._last_words()}")

    def _last_words(self) -> str:
        """The running cell's own progress bar, if it draws one."""
        for output in self._cell.get("outputs", [])[-1:]:
            if output.get("name") == "stderr":
                return "".join(without_colours(output["text"]).strip().splitlines()[-1:])
        return ""

    def _write(self, state: str) -> None:
        line = f"{self._label} {clock(self.seconds):>5}  {state}".rstrip()
        if self._live:
            width = shutil.get_terminal_size().columns - 1
            print(f"\r{line[:width]:{width}}", end="", file=sys.stderr, flush=True)
        else:
            print(line, file=sys.stderr, flush=True)
