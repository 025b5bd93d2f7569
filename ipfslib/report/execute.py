"""Running one lesson through papermill, on this environment's own kernel."""

import logging
import math
import time
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from ipfslib import _context
from ipfslib.report.kernel import kernel_environment
from ipfslib.report.plan import Lesson, Plan
from ipfslib.report.progress import Progress
from ipfslib.report.tidy import without_colours


class LessonFailed(Exception):
    def __init__(self, summary: str, details: str) -> None:
        super().__init__(f"{summary}\n\n{details}".strip())
        self.summary = summary


def execute(lesson: Lesson, changes: Mapping[str, Any], plan: Plan, progress: Progress) -> Any:
    """The executed notebook. Raises LessonFailed, which names the cell."""
    notebook = nbformat.read(lesson.path, as_version=4)
    notebook.metadata.pop("widgets", None)
    for name in ("papermill", "asyncio"):  # they would repeat a failure, or a Ctrl-C, at length
        logging.getLogger(name).setLevel(logging.CRITICAL)
    deadline = time.monotonic() + plan.timeout
    number, source = 0, ""

    def on_cell_start(cell: Any, **_: Any) -> None:
        nonlocal number, source
        source = cell.source
        if "injected-parameters" not in cell.metadata.get("tags", []):
            number += 1  # as counted in the lesson, not in papermill's copy
        progress.at(f"cell {number} of {len(notebook.cells)}", cell)

    with (
        TemporaryDirectory(prefix="ipfslib-", ignore_cleanup_errors=True) as scratch,
        Path(scratch, "kernel.log").open("w+", errors="replace") as log,
    ):
        try:
            return papermill.execute_notebook(
                notebook,
                None,
                parameters=dict(changes),
                kernel_name="python3",
                language="python",
                progress_bar=False,
                start_timeout=180,
                kernel_manager_class=_own_kernel(plan, scratch, log),
                timeout_func=lambda _: max(1, math.ceil(deadline - time.monotonic())),
                on_cell_start=on_cell_start,
                store_widget_state=False,
                record_timing=False,
                iopub_timeout=60,
            )
        except papermill.PapermillExecutionError as error:
            cause = f"{error.ename}: {error.evalue}".splitlines()[0].rstrip(". ")
            details = without_colours("\n".join(error.traceback))
        except CellTimeoutError:
            cause = f"the time limit of {plan.timeout} s ran out (--timeout raises it)"
            details = source
        except (DeadKernelError, RuntimeError) as error:
            log.seek(0)
            cause = "the kernel died" if number else "the kernel did not start"
            details = f"{source}\n\n{error}\n{log.read()[-2000:]}"
    raise LessonFailed(f"{lesson.path.name} failed in cell {number}: {cause}", details)


def _own_kernel(plan: Plan, scratch: str, log: IO[str]) -> type[AsyncKernelManager]:
    context = {
        _context.OUT: str(plan.out),
        _context.BATCH: "1",
        "IPYTHONDIR": scratch,  # a personal start-up file must not change a report
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
    }
    if plan.workers:
        context[_context.WORKERS] = str(plan.workers)
    if plan.scheduler:
        context[_context.SCHEDULER] = plan.scheduler

    class OwnKernel(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            # With no folders to search, "python3" can only mean the running interpreter.
            super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            options.update(cwd=plan.out, env=kernel_environment(context), stdout=log, stderr=log)
            await super().start_kernel(**options)

    return OwnKernel
