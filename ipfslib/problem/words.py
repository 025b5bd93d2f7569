"""Numbers and lists as people read them."""

from collections.abc import Sequence


def plain(value: float) -> str:
    """12 for 12.0, and 0.3 for 0.1 + 0.2."""
    return f"{value:.12g}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count:,} {noun}s"


def listed(names: Sequence[str], most: int = 12) -> str:
    shown = ", ".join(names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
