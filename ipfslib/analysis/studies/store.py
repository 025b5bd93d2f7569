"""A folder of finished runs: JSON files that are written whole, and never edited.

A batch's name says which runs it holds, so studies share a folder without locks: two that make
the same runs write the same file.
"""

import json
import os
import time
from collections import defaultdict
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from ipfslib._atomic import write_atomically

FORMAT = 1
NEWEST_FORMAT = 2  # only of a study's design, if one of its instances needs it
STUDY_FILES = "study-*.json"
Record = dict[str, Any]
RunsByKey = dict[str, dict[int, Record]]  # for each series' key, its runs by number
_LONGEST_TICK_MILLISECONDS = 100  # also ends the wait for a clock that has been stopped
_RUN_FIELDS = frozenset(
    ("run", "seed", "front", "knee", "loads", "wait_excess", "evaluations", "cpu", "seconds")
)


def encode(content: Record, format_number: int = FORMAT) -> bytes:
    """The bytes of a stored file, with its format number."""
    return json.dumps({"format": format_number, **content}, separators=(",", ":")).encode()


def read_record(path: Path) -> Record | None:
    """What a stored file holds, or None if it is damaged or gone."""
    try:
        content = json.loads(path.read_bytes())
    except (ValueError, FileNotFoundError):
        return None
    if not isinstance(content, dict) or not isinstance(content.get("format"), int):
        return None
    if content["format"] > NEWEST_FORMAT:
        raise ValueError(
            f"{path} has format {content['format']}, from a newer ipfslib; this one reads up to "
            f"{NEWEST_FORMAT}. Upgrade ipfslib, or use another folder."
        )
    return content


def unique_timestamp() -> str:
    """The time, as text that sorts before that of any later call.

    It decides which study is the latest. Windows' clock ticks only every 15.6 ms, in which two
    studies of stored runs can finish, so this returns only once the clock has moved on.
    """
    now = datetime.now(UTC)
    for _ in range(_LONGEST_TICK_MILLISECONDS):
        if datetime.now(UTC) != now:
            break
        time.sleep(0.001)
    return now.isoformat(timespec="microseconds")


class Store:
    """The batches in a folder, as they were when it was opened."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.batch_folder = folder / "batches"
        self._files_by_key = defaultdict(list)
        names = os.listdir(self.batch_folder) if self.batch_folder.is_dir() else []
        for name in sorted(names):
            if name.endswith(".json"):
                key, _, _ = name.partition("-")
                self._files_by_key[key].append(name)

    def runs(self, key: str) -> dict[int, Record]:
        """The stored runs with this key, by number. Those of a damaged file count as not made."""
        found: dict[int, Record] = {}
        for name in self._files_by_key[key]:
            for number, run in runs_of(read_record(self.batch_folder / name), key).items():
                found.setdefault(number, run)  # batches may overlap
        return found

    def add_batch(self, key: str, runs: range, content: bytes) -> None:
        self._write(self.batch_folder / f"{key}-{runs[0]}-{runs[-1]}.json", content)

    def add_study(self, study_id: str, design: Record, format_number: int) -> Path:
        path = self.folder / f"study-{study_id}.json"
        self._write(path, encode(design, format_number))
        return path

    def _write(self, path: Path, content: bytes) -> None:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content)
        except OSError as error:
            raise OSError(
                error.errno,
                f"Cannot store runs in {self.folder}: {error.strerror or error}. Runs already "
                "stored are safe. Free some space or choose another folder, and run it again.",
            ) from error


def runs_of(batch: Record | None, key: str) -> dict[int, Record]:
    """A batch's runs by number, each with the batch's provenance; none unless all are whole."""
    if batch is None or batch.get("key") != key or not isinstance(batch.get("runs"), list):
        return {}
    if not all(isinstance(run, dict) and run.keys() >= _RUN_FIELDS for run in batch["runs"]):
        return {}
    return {run["run"]: run | {"machine": batch.get("machine")} for run in batch["runs"]}
