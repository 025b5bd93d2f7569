"""Keeping a run's outputs in the lesson itself, so that it reads well before it is run."""

import hashlib
import json
from pathlib import Path
from typing import Any

import nbformat

from ipfslib._atomic import write_atomically
from ipfslib.course.lesson import NOTE, PLAN_VIEW
from ipfslib.report.lessons import has_tag

_DIGEST = "outputs_of_code"  # in the notebook's metadata


def code_cells(notebook: Any) -> list[Any]:
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def code_digest(notebook: Any) -> str:
    """A hash of a lesson's code. Its prose may change without a new run."""
    sources = ["".join(cell["source"]) for cell in code_cells(notebook)]
    return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:16]


def stored_digest(path: Path) -> str | None:
    """The digest of the code that made a lesson's stored outputs, if the file has one."""
    try:
        return json.loads(path.read_bytes())["metadata"][NOTE][_DIGEST]
    except (ValueError, KeyError, TypeError):
        return None


def store_outputs(path: Path, executed: Any) -> None:
    """Put the outputs of a cleaned run into the lesson at `path`, and nothing else of that run."""
    lesson = nbformat.read(path, as_version=4)  # anew, as it may have been edited during the run
    if code_digest(lesson) != code_digest(executed):
        raise ValueError(f"The code of {path.name} changed while it ran. Run it again.")
    for cell, done in zip(code_cells(lesson), code_cells(executed)):
        cell.outputs = [] if has_tag(cell, "report") else nbformat.from_dict(done["outputs"])
        for output in cell.outputs:  # only the report's pages can use it
            output.get("metadata", {}).get(NOTE, {}).pop(PLAN_VIEW, None)
        cell.execution_count = done["execution_count"]
        cell.metadata.pop("execution", None)  # the times of a run in JupyterLab
    lesson.metadata.pop("widgets", None)
    lesson.metadata[NOTE] = {_DIGEST: code_digest(lesson)}
    write_atomically(path, f"{nbformat.writes(lesson)}\n".encode())
