"""A description of a live Python function that is the same in every process until it is edited."""

import functools
import inspect
from types import CodeType, FunctionType
from typing import Any

_CONSTANTS = (type(None), bool, int, float, complex, str, bytes)


def fingerprint(value: Any, module: str | None = None, seen: tuple[int, ...] = ()) -> Any:
    """Covers the code, its defaults and closure, and the helpers and constants of its module."""
    if isinstance(value, _CONSTANTS):
        return repr(value)
    if id(value) in seen:
        return "itself"

    def of(*parts: Any, module: str | None = module) -> list[Any]:
        return [fingerprint(part, module, (*seen, id(value))) for part in parts]

    if isinstance(value, (tuple, list)):
        return of(*value)
    if isinstance(value, (set, frozenset)):
        return sorted(of(*value), key=repr)
    if isinstance(value, dict):
        return of(*value.items())
    if hasattr(value, "tolist") and not inspect.isclass(value):
        return of(value.tolist())
    if isinstance(value, CodeType):
        return of(value.co_code, value.co_consts, value.co_names)
    if isinstance(value, functools.partial):
        return of(value.func, value.args, value.keywords)
    if inspect.ismethod(value):
        return of(value.__func__, value.__self__)
    # numba keeps the function that it compiles here.
    function = getattr(value, "py_func", value)
    kind = function if isinstance(function, (FunctionType, type)) else type(function)
    if module not in (None, kind.__module__):
        return f"{kind.__module__}.{kind.__qualname__}"
    if isinstance(function, FunctionType):
        return of(*_parts(function), module=kind.__module__)
    members = [member for member in vars(kind).values() if isinstance(member, FunctionType)]
    state = None if function is kind else getattr(function, "__dict__", None)
    return of(kind.__qualname__, members, state, module=kind.__module__)


def _parts(function: FunctionType) -> list[Any]:
    scope = function.__globals__
    used = [scope[name] for name in sorted(_names(function.__code__)) if name in scope]
    cells = [cell.cell_contents for cell in function.__closure__ or ()]
    return [function.__code__, function.__defaults__, function.__kwdefaults__, cells, used]


def _names(code: CodeType) -> set[str]:
    inner = [_names(constant) for constant in code.co_consts if isinstance(constant, CodeType)]
    return set(code.co_names).union(*inner)
