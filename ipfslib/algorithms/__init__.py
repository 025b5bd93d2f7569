"""The algorithms. `ipfslib.solve` runs them; the names here show their single steps."""

from typing import TYPE_CHECKING

from .._lazy import lazy_exports

if TYPE_CHECKING:
    from .balancing import decode as decode
    from .balancing import lbp_decisions as lbp_decisions
    from .balancing import literal_repair as literal_repair
    from .lbp import criticality as criticality
    from .steps import crossover as crossover
    from .steps import generations as generations
    from .steps import mutation as mutation
    from .steps import ranks_and_crowding as ranks_and_crowding
    from .timing import retime_curve as retime_curve

_HOMES = {
    "criticality": ".lbp",
    "decode": ".balancing",
    "lbp_decisions": ".balancing",
    "literal_repair": ".balancing",
    "crossover": ".steps",
    "mutation": ".steps",
    "ranks_and_crowding": ".steps",
    "retime_curve": ".timing",
    "generations": ".steps",
}
__all__ = sorted(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
