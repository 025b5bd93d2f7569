"""Running a study: find what is stored, make the rest, and store it as it comes."""

import json
import os
import random
import sys
from collections.abc import Iterable, Mapping
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from ipfslib import __version__, _context
from ipfslib.algorithms.budget import DEFAULT_ITERATIONS, Budget
from ipfslib.algorithms.settings import Settings, settings_of
from ipfslib.analysis.studies.batch import Batch, FinishedBatches, missing_batches
from ipfslib.analysis.studies.cases import (
    CASES_PER_GROUP,
    Case,
    as_cases,
    as_list,
    benchmark_cases,
)
from ipfslib.analysis.studies.cluster import run_on_cluster
from ipfslib.analysis.studies.local import run_locally
from ipfslib.analysis.studies.series import (
    Series,
    canonical_budget,
    digest,
    population_size,
    settings_record,
    study_code,
)
from ipfslib.analysis.studies.store import Record, RunsByKey, Store, runs_of, unique_timestamp
from ipfslib.analysis.studies.study import Study, case_record
from ipfslib.problem import validate
from ipfslib.problem.instance import Instance
from ipfslib.problem.suites import GROUPS, SUITES

Algorithms = Mapping[str, str | Settings] | Iterable[str] | str
DEFAULT_RUNS = 30
PAPER_ALGORITHMS = ("nsga2", "nsga2-lbp", "mopso", "mopso-lbp")
_LARGEST_PAPER_POPULATION = 100
_LEAST_PARALLEL_SECONDS = 3.0  # for less work, starting processes costs more than it saves


def run_study(
    cases: Iterable[Case | Instance] | Case | Instance,
    algorithms: Algorithms,
    *,
    runs: int = DEFAULT_RUNS,
    iterations: int | None = None,
    evaluations: int | None = None,
    seconds: float | None = None,
    seed: int = 0,
    folder: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> Study:
    """Run every algorithm `runs` times on every case, and score the fronts.

    cases: instances, or `Case`s, which add labels and the `wait` mode.
    algorithms: names, or a dictionary from your own labels to names or settings.
    iterations, evaluations, seconds: each run's budget, as in `solve`.
    folder: where runs are stored as they finish; by default `runs` in the report folder. Runs
        found there are reused, whichever study made them, except with a decoder function.
    workers: how many processes to use; by default all cores, if there is enough to do.
    scheduler: the address of a Dask scheduler to run on instead.
    progress: whether to show a progress bar; by default, in a terminal or a live notebook.

    Without `seconds`, the numbers depend only on the instances, settings, budget and `seed`,
    CPU time aside. Ctrl-C stops the study, and the same call resumes it.
    """
    cases = as_cases(cases)
    settings_by_label = _settings_by_label(algorithms)
    budget = Budget.checked(iterations, evaluations, seconds)
    runs = validate.whole("runs", runs, 1)
    seed = validate.whole("seed", seed, 0)
    if workers is not None:
        workers = validate.whole("workers", workers, 1, 1024)
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler):
        raise TypeError(f"scheduler must be an address such as tcp://host:8786; got {scheduler!r}")
    if progress is not None:
        validate.flag("progress", progress)

    all_series, case_records = [], []
    for case in cases:
        series_of_case = [
            Series(case, settings, canonical_budget(budget, settings), seed)
            for settings in settings_by_label.values()
        ]
        all_series += series_of_case
        case_records.append(case_record(case, [series.key for series in series_of_case]))

    store = Store(_context.report_folder() / "runs" if folder is None else Path(folder))
    stored = _complete_runs(all_series, runs, store, workers, scheduler, progress)

    design: Record = {
        "runs": runs,
        "seed": seed,
        "budget": budget._asdict(),
        "algorithms": {label: settings_record(each) for label, each in settings_by_label.items()},
        "cases": case_records,
    }
    # The labels are listed apart because their order matters, and a digest sorts a dictionary.
    study_id = digest([list(settings_by_label), design])[:12]
    design |= {"ipfslib": __version__, "code": study_code(), "finished": unique_timestamp()}
    format_number = max(case.instance._format for case in cases)
    return Study(store.add_study(study_id, design, format_number), design, stored)


def paper_study(
    suites: str | Iterable[str] = tuple(SUITES),
    *,
    quick: bool = False,
    groups: str | Iterable[str] = GROUPS,
    cases: int | Iterable[int] | None = None,
    runs: int | None = None,
    seed: int = 0,
    algorithms: Algorithms = PAPER_ALGORITHMS,
    equal_evaluations: bool = False,
) -> Study:
    """The paper's four algorithms, for 100 iterations on 10 cases of each group.

    Each makes 30 runs on a case, which is our choice: the paper gives no total.
    `quick` makes that 3 runs on 3 cases, unless `runs` or `cases` is given. With
    `equal_evaluations`, every algorithm gets as many as the largest population uses.
    Runs are stored under the report folder, so a second call only reads them.
    """
    validate.flag("quick", quick)
    validate.flag("equal_evaluations", equal_evaluations)
    settings_by_label = _settings_by_label(algorithms)
    if cases is None:
        cases = 3 if quick else CASES_PER_GROUP
    if runs is None:
        runs = 3 if quick else DEFAULT_RUNS
    if equal_evaluations:
        sizes = [size for size in map(population_size, settings_by_label.values()) if size]
        largest = max(sizes, default=_LARGEST_PAPER_POPULATION)
        budget = Budget(evaluations=largest * (DEFAULT_ITERATIONS + 1))
    else:
        budget = Budget(iterations=DEFAULT_ITERATIONS)
    return run_study(
        benchmark_cases(suites, groups=groups, cases=cases),
        settings_by_label,
        runs=runs,
        seed=seed,
        **budget._asdict(),
    )


def _settings_by_label(algorithms: Algorithms) -> dict[str, Settings]:
    if isinstance(algorithms, Mapping):
        pairs = as_list("algorithms", algorithms.items())
    else:
        pairs = [(name, name) for name in as_list("algorithms", algorithms)]
    settings: dict[str, Settings] = {}
    for label, algorithm in pairs:
        if not isinstance(label, str) or not label:
            raise TypeError(
                'algorithms must be names, or map names to settings as in {"mine": NSGA2()}; '
                f"got {label!r} as a name"
            )
        if label in settings:
            raise ValueError(f"algorithms has {label!r} twice")
        settings[label] = settings_of(algorithm)
    return settings


def _complete_runs(
    all_series: list[Series],
    runs: int,
    store: Store,
    workers: int | None,
    scheduler: str | None,
    progress: bool | None,
) -> RunsByKey:
    """Make and store the runs that the store lacks, and return them with those that it had."""
    distinct = {series.key: series for series in all_series}
    stored = {key: store.runs(key) for key in distinct}
    batches = []
    for key, series in distinct.items():
        batches += missing_batches(series, runs, stored[key])
    if not batches:
        return stored
    # A computer's speed drifts. Run in order, that would pass for an effect of size on CPU time.
    random.Random(0).shuffle(batches)
    with (
        _progress_bar(len(distinct) * runs, batches, progress) as bar,
        closing(_run_batches(batches, workers, scheduler)) as finished,
    ):
        for batch, content in finished:
            key = batch.series.key
            store.add_batch(key, batch.runs, content)
            stored[key] |= runs_of(json.loads(content), key)
            bar.update(len(batch.runs))
    return stored


def _run_batches(
    batches: list[Batch], workers: int | None, scheduler: str | None
) -> FinishedBatches:
    if address := scheduler or _context.scheduler():
        return run_on_cluster(batches, address)
    if workers is None:
        seconds = sum(batch.expected_seconds for batch in batches)
        workers = _context.workers() if seconds > _LEAST_PARALLEL_SECONDS else 1
    return run_locally(batches, workers)


def _progress_bar(total_runs: int, batches: list[Batch], progress: bool | None) -> tqdm:
    if progress is None:
        is_watched = sys.stderr.isatty() or "ipykernel" in sys.modules
        progress = is_watched and bool(batches)  # stored runs need no bar
    return tqdm(
        total=total_runs,
        initial=total_runs - sum(len(batch.runs) for batch in batches),
        unit=" runs",
        mininterval=0.5,
        disable=not progress,
        file=_context.progress_stream(),
    )
