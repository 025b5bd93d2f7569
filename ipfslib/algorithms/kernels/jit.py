"""The decorators behind every kernel: numba, with our own cache folder."""

import inspect
import sys
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.extending import lower_builtin, register_jitable, type_callable

from ipfslib.algorithms.kernels import tricks
from ipfslib.algorithms.kernels.cache import cache_folder, seal_files

Function = TypeVar("Function", bound=Callable[..., Any])

_FOLDER = cache_folder("tricks" if tricks.ALLOWED else "plain")
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}
STEP_OPTIONS = {**_OPTIONS, "forceinline": True, **tricks.without_reference_counts()}


def kernel(function: Function) -> Function:
    """Compile a function on its first call. It releases the GIL while it runs."""
    return _compiled(function)


def kernel_in_place(function: Function) -> Function:
    """A kernel that allocates nothing, so that it need not count references to its arrays."""
    return _compiled(function, **tricks.without_reference_counts())


def kernel_step(function: Function) -> Function:
    """A step that allocates nothing. It is compiled into kernels, and is plain Python outside."""
    return cast(Function, register_jitable(**STEP_OPTIONS)(function))


def optional_step(function: Function) -> Function:
    """A step that gives 0 if its first argument is None, and then costs no time to compile."""
    none, whole = numba.types.none, numba.types.int64

    def result_type(first: Any, *_: Any) -> Any:
        return whole if first == none else None  # None leaves the call to the step itself

    def zero(context: Any, *_: Any) -> Any:
        return context.get_constant(whole, 0)

    result_type.__signature__ = inspect.signature(function)  # type: ignore[attr-defined]
    type_callable(function)(lambda _: result_type)
    lower_builtin(function, none, numba.types.VarArg(numba.types.Any))(zero)
    return kernel_step(function)


def awaits_caching(function: Callable[..., Any]) -> bool:
    """Whether compiling a kernel would add it to the cache folder for this Python."""
    config: Any = numba.config
    if _FOLDER is None or config.DISABLE_JIT:
        return False
    python = f"py{sys.version_info.major}{sys.version_info.minor}"
    return not any(_FOLDER.rglob(f"*.{function.__name__}-*.{python}*.nbi"))


def _compiled(function: Function, **options: Any) -> Function:
    config: Any = numba.config
    theirs = config.CACHE_DIR
    config.CACHE_DIR = str(_FOLDER or theirs)  # read once, when the function is decorated
    try:
        dispatcher = numba.njit(cache=bool(_FOLDER), nogil=True, **_OPTIONS, **options)(function)
    finally:
        config.CACHE_DIR = theirs
    if _FOLDER and not config.DISABLE_JIT:
        load_or_compile = dispatcher.compile

        def compile_and_seal(signature: Any) -> Any:
            compiled = load_or_compile(signature)
            if dispatcher.stats.cache_misses:
                seal_files(_FOLDER)
            return compiled

        dispatcher.compile = compile_and_seal
    return cast(Function, dispatcher)


class _WhileCompiling(event.Listener):
    """numba compiles one function at a time, and tells this when it starts and ends."""

    depth = 0  # compiling a kernel compiles those that it calls

    def on_start(self, compiling: Any) -> None:
        if _is_ours(compiling):
            _announce()
            self.depth += 1
            tricks.keep_conditional_moves(True)

    def on_end(self, compiling: Any) -> None:
        if _is_ours(compiling):
            self.depth -= 1
            tricks.keep_conditional_moves(self.depth > 0)


def _is_ours(compiling: Any) -> bool:
    function = getattr(compiling.data["dispatcher"], "py_func", None)
    return str(getattr(function, "__module__", "")).startswith("ipfslib.")


@cache
def _announce() -> None:
    print("ipfslib is compiling its kernels. This happens once.", file=sys.stderr)


event.register("numba:compile", _WhileCompiling())
