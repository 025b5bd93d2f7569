"""Comparing algorithms: metrics of fronts, studies of many runs, tuning and statistics."""

from typing import TYPE_CHECKING

from .._lazy import lazy_exports

if TYPE_CHECKING:
    from .metrics import correlations as correlations
    from .metrics import hypervolume as hypervolume
    from .metrics import igd as igd
    from .metrics import normalise as normalise
    from .metrics import nps as nps
    from .metrics import reference_front as reference_front
    from .metrics import spread as spread
    from .statistics.anova import anova_table as anova_table
    from .statistics.pairs import ttest_table as ttest_table
    from .statistics.pairs import wilcoxon_table as wilcoxon_table
    from .studies.cases import Case as Case
    from .studies.cases import benchmark_cases as benchmark_cases
    from .studies.protocol import paper_study as paper_study
    from .studies.running import run_study as run_study
    from .studies.study import Study as Study
    from .studies.study import load_study as load_study

_HOMES = {
    "correlations": ".metrics",
    "hypervolume": ".metrics",
    "igd": ".metrics",
    "normalise": ".metrics",
    "nps": ".metrics",
    "reference_front": ".metrics",
    "spread": ".metrics",
    "Case": ".studies.cases",
    "benchmark_cases": ".studies.cases",
    "paper_study": ".studies.protocol",
    "run_study": ".studies.running",
    "Study": ".studies.study",
    "load_study": ".studies.study",
    "anova_table": ".statistics.anova",
    "ttest_table": ".statistics.pairs",
    "wilcoxon_table": ".statistics.pairs",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
