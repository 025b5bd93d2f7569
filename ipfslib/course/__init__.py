"""What the lessons are made with: figures, computed prose, checked exercises and widgets."""

from typing import TYPE_CHECKING

from ipfslib._lazy import lazy_exports

if TYPE_CHECKING:
    from ipfslib.course.exercises import exercise as exercise
    from ipfslib.course.lesson import headline as headline
    from ipfslib.course.lesson import save_table as save_table
    from ipfslib.course.lesson import say as say
    from ipfslib.course.lesson import show as show

_HOMES = {
    "exercise": ".exercises",
    "headline": ".lesson",
    "save_table": ".lesson",
    "say": ".lesson",
    "show": ".lesson",
}

__all__ = list(_HOMES)
__getattr__, __dir__ = lazy_exports(__name__, _HOMES)
