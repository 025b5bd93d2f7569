"""A second process compiles the annealing, which is half of the wait before a first search.

numba compiles one function at a time in a process, so a thread would not help.
"""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ipfslib import _context
from ipfslib._resources import PACKAGE
from ipfslib.algorithms.kernels.jit import awaits_caching
from ipfslib.algorithms.kernels.randomness import seeded
from ipfslib.algorithms.kernels.shop import Opening, job_records
from ipfslib.algorithms.local_search.annealing import anneal
from ipfslib.algorithms.local_search.control import CONTROL
from ipfslib.algorithms.local_search.lines import lines_for
from ipfslib.problem.instance import Instance

_PROGRAM = (
    "import sys; sys.path.insert(0, sys.argv[1]); "
    f"from {__name__} import compile_annealing; compile_annealing(sys.argv[2] == 'True')"
)


@contextmanager
def annealing_compiled_meanwhile(changeovers: bool) -> Iterator[None]:
    """If that fails, nothing is lost: the annealing is then compiled when it is first called."""
    is_worth_it = _context.workers() > 1 and awaits_caching(anneal)
    process = _start(changeovers) if is_worth_it else None
    try:
        yield
        if process:
            process.wait()
    finally:
        if process:
            process.kill()
            process.wait()


def compile_annealing(changeovers: bool = False) -> None:
    """Make no moves on one job, with arguments of the types that a walk has."""
    ticks = Instance([[1]], changeover=1 if changeovers else None)._ticks
    plan = np.array([0, 1], np.uint32)
    lines = lines_for(
        plan, ticks.processing, job_records(ticks), ticks.changeovers, Opening.empty(1, 1, 1)
    )
    anneal(lines, np.zeros(1, CONTROL), 0, seeded(0), plan, np.zeros((1, 4)), 0.0, plan[None])


def _start(changeovers: bool) -> subprocess.Popen[bytes] | None:
    command = [sys.executable, "-P", "-c", _PROGRAM, str(PACKAGE.parent), str(changeovers)]
    try:
        return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    except OSError:
        return None
