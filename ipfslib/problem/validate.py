"""Checks of arguments, with errors that name the argument and what it may be."""

import inspect
import math
from collections import Counter
from collections.abc import Callable, Collection, Iterable
from functools import wraps
from numbers import Integral, Real
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Target = TypeVar("Target", bound=Callable[..., Any])


def known_keywords(target: Target) -> Target:
    """Make a function or class answer a misspelt keyword with the ones that it takes."""
    function: Any = vars(target)["__init__"] if isinstance(target, type) else target
    allowed = [name for name in inspect.signature(function).parameters if name != "self"]

    @wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        for keyword in keywords:
            if keyword not in allowed:
                raise TypeError(
                    f"{target.__name__} has no argument {keyword!r}; it takes {', '.join(allowed)}"
                )
        return function(*arguments, **keywords)

    if isinstance(target, type):
        cast(Any, target).__init__ = checked
        return target
    return cast(Target, checked)


def choice(name: str, value: object, allowed: Collection[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}")


def whole(name: str, value: object, low: int, high: float = math.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be a whole number {_span(low, high)}; got {value!r}")
    if not low <= int(value) <= high:
        raise ValueError(f"{name} must be a whole number {_span(low, high)}; got {value}")
    return int(value)


def number(name: str, value: object, low: float = 0, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number {_span(low, high)}; got {value!r}")
    if not (math.isfinite(value) and low <= float(value) <= high):
        raise ValueError(f"{name} must be a finite number {_span(low, high)}; got {value}")
    return float(value)


def flag(name: str, value: object) -> None:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False; got {value!r}")


def _span(low: float, high: float) -> str:
    return f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"


def numbers(name: str, values: Any, negative: bool = False) -> Floats:
    """A read-only copy of `values`, all of them finite."""
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        if "inhomogeneous" in str(error):
            raise ValueError(f"{name} is ragged: every row must have the same length") from None
        raise TypeError(f"{name} must hold only numbers: {error}") from None
    if np.asarray(values).dtype.kind in "mM":
        raise TypeError(f"{name} must hold plain numbers; read_instance converts dates and times")
    bad = ~np.isfinite(array) if negative else ~(np.isfinite(array) & (array >= 0))
    if bad.any():
        at = tuple(np.argwhere(bad)[0].tolist()) if array.ndim else ()
        place = f"{name}{list(at)}" if at else name
        allowed = "finite" if negative else "finite and at least 0"
        raise ValueError(f"{place} is {array[at]:g}, but values of {name} must be {allowed}")
    return frozen(array)


def per_job(name: str, values: Any, jobs: int, negative: bool = False) -> Floats:
    """One value for each job, given as that or as a single value for all."""
    array = numbers(name, values, negative)
    if array.ndim == 0:
        return frozen(np.full(jobs, array))
    if array.shape != (jobs,):
        got = f"{len(array)} values" if array.ndim == 1 else f"shape {array.shape}"
        raise ValueError(f"{name} must be one value, or one for each of the {jobs} jobs; got {got}")
    return array


def labels(name: str, values: Iterable[object] | None, count: int, prefix: str) -> tuple[str, ...]:
    """Distinct names, numbered from 1 when none are given."""
    if values is None:
        return tuple(f"{prefix}{index + 1}" for index in range(count))
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a list of {count} names; got {values!r}")
    names = tuple(map(str, values))
    if len(names) != count:
        raise ValueError(f"{name} must have {count} names; got {len(names)}")
    repeated, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise ValueError(f"{name} must be distinct; {repeated!r} appears {times} times")
    return names


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    array.setflags(write=False)
    return array
