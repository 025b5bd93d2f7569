"""Comparing algorithms: metrics of fronts, studies of many runs, tuning and statistics."""

from typing import TYPE_CHECKING

from .._lazy import lazy_exports

if TYPE_CHECKING:
    from .claims.ablation import ablation_variants as ablation_variants
    from .claims.bootstrap import bootstrap_table as bootstrap_table
    from .claims.reported import paper_claims as paper_claims
    from .claims.verdicts import judge_claims as judge_claims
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
    from .statistics.referee import assumption_table as assumption_table
    from .statistics.referee import repeated_measures_table as repeated_measures_table
    from .studies.cases import Case as Case
    from .studies.cases import benchmark_cases as benchmark_cases
    from .studies.protocol import paper_study as paper_study
    from .studies.running import run_study as run_study
    from .studies.study import Study as Study
    from .studies.study import load_study as load_study
    from .taguchi.design import main_effects as main_effects
    from .taguchi.design import orthogonal_array as orthogonal_array
    from .taguchi.design import signal_to_noise as signal_to_noise
    from .taguchi.experiments import paper_tuning as paper_tuning
    from .taguchi.experiments import tune as tune
    from .taguchi.experiments import tuned_settings as tuned_settings
    from .taguchi.tuning import Tuning as Tuning

_HOMES = {
    "ablation_variants": ".claims.ablation",
    "bootstrap_table": ".claims.bootstrap",
    "paper_claims": ".claims.reported",
    "judge_claims": ".claims.verdicts",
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
    "assumption_table": ".statistics.referee",
    "repeated_measures_table": ".statistics.referee",
    "orthogonal_array": ".taguchi.design",
    "signal_to_noise": ".taguchi.design",
    "main_effects": ".taguchi.design",
    "Tuning": ".taguchi.tuning",
    "tune": ".taguchi.experiments",
    "paper_tuning": ".taguchi.experiments",
    "tuned_settings": ".taguchi.experiments",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
