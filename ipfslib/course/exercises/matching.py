"""Comparing answers generously: what counts is the value, not how it is held."""

import math
from collections.abc import Iterable, Mapping, Set
from numbers import Real
from typing import Any

import numpy as np


def is_blank(answer: Any) -> bool:
    """Whether this is still the lesson's placeholder, or a collection with one left in it."""
    if isinstance(answer, dict):
        answer = list(answer.values())
    if isinstance(answer, list | tuple) and answer:
        return any(item is ... for item in answer) or all(is_blank(item) for item in answer)
    return answer is None or answer is ...


def same(given: Any, expected: Any, tolerance: float) -> bool:
    given, expected = _unwrapped(given), _unwrapped(expected)
    if isinstance(expected, str):
        return isinstance(given, str) and given.strip().casefold() == expected.casefold()
    if isinstance(expected, Real):
        if not isinstance(given, Real):
            return False
        if math.isnan(expected):
            return math.isnan(given)
        return math.isclose(given, expected, rel_tol=1e-9, abs_tol=tolerance)
    if isinstance(expected, Mapping):
        return (
            isinstance(given, Mapping)
            and given.keys() == expected.keys()
            and all(same(given[key], expected[key], tolerance) for key in expected)
        )
    if isinstance(expected, Set):  # any order will do
        return (
            _is_collection(given)
            and len(items := list(given)) == len(expected)
            and all(any(same(item, wanted, tolerance) for item in items) for wanted in expected)
        )
    if _is_collection(expected):
        return (
            _is_collection(given)
            and len(items := list(given)) == len(wanted := list(expected))
            and all(same(a, b, tolerance) for a, b in zip(items, wanted))
        )
    return (given == expected) is True


def size(value: Any) -> int:
    """How many numbers a reader must take in to follow a case."""
    value = _unwrapped(getattr(value, "processing", value))
    if isinstance(value, Mapping):
        value = list(value.values())
    return sum(map(size, value)) if isinstance(value, list | tuple | Set) else 1


def _unwrapped(value: Any) -> Any:
    return np.asarray(value).tolist() if hasattr(value, "__array__") else value


def _is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | Mapping)
