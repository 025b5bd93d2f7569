"""Pictures of schedules, fronts and studies. Each function returns its Axes or Figure."""

from typing import TYPE_CHECKING

from .._lazy import lazy_exports

if TYPE_CHECKING:
    from .attainment_chart import attainment as attainment
    from .claim_charts import interval_dots as interval_dots
    from .claim_charts import verdict_map as verdict_map
    from .effect_charts import effect_intervals as effect_intervals
    from .effect_charts import effect_map as effect_map
    from .flow_chart import flowchart as flowchart
    from .front_chart import fronts as fronts
    from .gantt_chart import gantt as gantt
    from .gantt_chart import line_loads as line_loads
    from .metric_charts import correlation_map as correlation_map
    from .metric_charts import metric_sketch as metric_sketch
    from .metric_charts import study_fronts as study_fronts
    from .paper_tables import anova_summary as anova_summary
    from .paper_tables import ttest_summary as ttest_summary
    from .score_charts import score_bars as score_bars
    from .score_charts import score_boxes as score_boxes
    from .score_charts import score_dots as score_dots
    from .style import colours as colours
    from .style import panels as panels
    from .tuning_charts import confirmation as confirmation
    from .tuning_charts import main_effects as main_effects

# No module bears the name of a function: importing it would hide the function.
_HOMES = {
    "attainment": ".attainment_chart",
    "interval_dots": ".claim_charts",
    "verdict_map": ".claim_charts",
    "score_bars": ".score_charts",
    "score_boxes": ".score_charts",
    "score_dots": ".score_charts",
    "correlation_map": ".metric_charts",
    "metric_sketch": ".metric_charts",
    "study_fronts": ".metric_charts",
    "colours": ".style",
    "flowchart": ".flow_chart",
    "fronts": ".front_chart",
    "gantt": ".gantt_chart",
    "line_loads": ".gantt_chart",
    "panels": ".style",
    "main_effects": ".tuning_charts",
    "confirmation": ".tuning_charts",
    "anova_summary": ".paper_tables",
    "ttest_summary": ".paper_tables",
    "effect_intervals": ".effect_charts",
    "effect_map": ".effect_charts",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
