"""Pictures of schedules, fronts and studies. Each function returns its Axes or Figure."""

from typing import TYPE_CHECKING

from .._lazy import lazy_exports

if TYPE_CHECKING:
    from .front_chart import fronts as fronts
    from .gantt_chart import gantt as gantt
    from .gantt_chart import line_loads as line_loads
    from .style import panels as panels

# No module bears the name of a function: importing it would hide the function.
_HOMES = {
    "fronts": ".front_chart",
    "gantt": ".gantt_chart",
    "line_loads": ".gantt_chart",
    "panels": ".style",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
