# The public names. Each is imported on first use.
# No module bears the name of a function: importing it would hide the function.
from .attainment_chart import attainment as attainment
from .chance_charts import stress_curves as stress_curves
from .claim_charts import interval_dots as interval_dots
from .claim_charts import verdict_map as verdict_map
from .effect_charts import effect_intervals as effect_intervals
from .effect_charts import effect_map as effect_map
from .front_charts import fronts as fronts
from .front_charts import study_fronts as study_fronts
from .metric_charts import correlation_map as correlation_map
from .metric_charts import metric_sketch as metric_sketch
from .paper_tables import anova_summary as anova_summary
from .paper_tables import ttest_summary as ttest_summary
from .reading_charts import reading_gains as reading_gains
from .reading_charts import reading_verdicts as reading_verdicts
from .schedule_charts import gantt as gantt
from .schedule_charts import line_loads as line_loads
from .score_charts import score_bars as score_bars
from .score_charts import score_boxes as score_boxes
from .score_charts import score_dots as score_dots
from .search_flowchart import flowchart as flowchart
from .shop_sketch import shop as shop
from .style import colours as colours
from .style import panels as panels
from .tuning_charts import confirmation as confirmation
from .tuning_charts import main_effects as main_effects
