"""Making batches on this computer's cores."""

import os
import signal
import threading
import time
import warnings
from contextlib import suppress

import psutil

from ipfslib.algorithms.solve import load_kernels
from ipfslib.analysis.studies.batch import Batch, FinishedBatches, run_batch

_WATCH_SECONDS = 0.5  # between a worker's checks that the study's process is alive


def run_locally(batches: list[Batch], workers: int) -> FinishedBatches:
    """Make the batches in up to `workers` processes. One worker is this process itself."""
    workers = min(workers, len(batches))
    if workers == 1:
        for batch in batches:
            yield batch, run_batch(batch)
        return
    from joblib import Parallel, delayed

    # Fill the kernel cache now, so that the workers do not all compile, and race to write it.
    for batch in batches:
        load_kernels(batch.series.settings, batch.series.case.instance)
    parallel = Parallel(
        workers,
        backend="loky",
        return_as="generator_unordered",
        batch_size=1,
        pre_dispatch="4*n_jobs",
        max_nbytes=None,
        initializer=prepare_worker,
        initargs=(os.getpid(), psutil.Process().create_time()),
    )
    results = parallel(delayed(_run_indexed)(index, batch) for index, batch in enumerate(batches))
    try:
        for index, content in results:
            yield batches[index], content
    finally:
        with warnings.catch_warnings(action="ignore"):  # joblib warns of the work it cancels
            results.close()


def _run_indexed(index: int, batch: Batch) -> tuple[int, bytes]:
    return index, run_batch(batch)


def prepare_worker(parent_id: int, parent_created: float) -> None:
    """Leave Ctrl-C to the study's process, and end this worker if that process is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_watchdog, args=(parent_id, parent_created), daemon=True).start()


def _watchdog(parent_id: int, parent_created: float) -> None:
    # os.getppid() is no help: on Windows it never changes, and it may name a launcher.
    # The parent runs as our user, so a process that we may not inspect is not the parent.
    with suppress(psutil.NoSuchProcess, psutil.AccessDenied):
        parent = psutil.Process(parent_id)
        if not _has_reused_id(parent, parent_created):
            while _is_alive(parent):
                time.sleep(_WATCH_SECONDS)
    os._exit(1)


def _has_reused_id(process: psutil.Process, parent_created: float) -> bool:
    """Whether the parent died while this worker was starting, and `process` was given its id.

    Both signs must agree, because setting the computer's clock can produce either one.
    """
    created = process.create_time()
    return created != parent_created and created >= psutil.Process().create_time()


def _is_alive(process: psutil.Process) -> bool:
    if not process.is_running():  # this also notices that its id has passed to another process
        return False
    # Windows has no zombies, and asking it for a status costs CPU time that a run would count.
    return psutil.WINDOWS or process.status() != psutil.STATUS_ZOMBIE
