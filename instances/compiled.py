"""The one way that kernels are compiled and cached.

It lives in the lowest layer because `models` and `heuristics` share it and may not import each
other. Nothing else in `instances` imports it, so reading and checking never load numba.
"""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import intrinsic
from numpy.typing import NDArray

from .kernel_cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])
# One byte that another thread sets to ask a kernel to return.
Halt = NDArray[np.uint8]

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_redirecting = threading.Lock()


def kernel(function: Function) -> Function:
    """Compiles a function that Python calls, or that allocates arrays."""
    return _cached(function)


def lean(function: Function) -> Function:
    """Compiles a function that allocates nothing, so it can skip numba's reference counting.

    Counting costs two atomic operations per array and call, which dominates small functions
    that take tuples of arrays. Copy with loops here: slice assignment may allocate.
    """
    return _cached(function, _nrt=False)


def inner(function: Function) -> Function:
    """Like `lean`, but inlined, and quicker to compile because only kernels can call it."""
    options = {**_OPTIONS, "_nrt": False, "forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def _cached(function: Function, **extra: bool) -> Function:
    checked = bool(numba.config.BOUNDSCHECK)
    folder = cache_folder(function.__code__.co_filename, "checked" if checked else "fast")
    compile_ = numba.njit(cache=folder is not None, **_OPTIONS, **extra)
    # numba reads the folder once, while decorating; users' own kernels must not see ours.
    with _redirecting:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, folder or ""
        try:
            return cast(Function, compile_(function))
        finally:
            numba.config.CACHE_DIR = previous


def new_halt() -> Halt:
    return np.zeros(1, dtype=np.uint8)


@intrinsic
def _load_afresh(typing_context: Any, flag: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.load_atomic(array.data, "monotonic", 1)

    return numba.uint8(flag), generate


@inner
def halted(halt: Halt) -> bool:
    """Whether to return now. A plain `halt[0]` could be hoisted out of the loop that polls it."""
    return _load_afresh(halt) != 0
