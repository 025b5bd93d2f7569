"""What `reproduce` tells the notebooks it runs, so that lessons hold no paths or addresses."""

import os
from pathlib import Path

OUT = "IPFSLIB_OUT"
WORKERS = "IPFSLIB_WORKERS"
SCHEDULER = "IPFSLIB_SCHEDULER"
BATCH = "IPFSLIB_BATCH"


def report_folder() -> Path:
    """Where figures, tables and stored runs go."""
    return Path(os.environ.get(OUT) or "reports")


def workers() -> int:
    """How many cores to use: all that this process may run on, unless told otherwise."""
    if told := os.environ.get(WORKERS):
        return max(1, int(told))
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def scheduler() -> str | None:
    """The address of the Dask scheduler to run studies on, if there is one."""
    return os.environ.get(SCHEDULER) or None


def is_batch() -> bool:
    """Whether `reproduce` is running the notebook, so that nobody is there to move a widget."""
    return bool(os.environ.get(BATCH))
