"""Budgets that are fixed, or formulas in an instance's jobs n and machines m."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from ...instances.errors import InputError, shown

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "log": math.log,
}


@dataclass(frozen=True)
class Formula:
    source: Any
    place: str

    def at(self, jobs: int, machines: int) -> float | None:
        """The positive value for one size of instance; None stands for `inf`, no limit."""
        try:
            tree = ast.parse(str(self.source).strip(), mode="eval").body
            value = _value(tree, {"n": jobs, "m": machines, "inf": math.inf})
        except (SyntaxError, ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
            raise InputError(
                f'is {shown(self.source)}; give a number, or a formula such as "n * m / 2 * 0.03" '
                f"made of n, m, + - * / // ** and {', '.join(_FUNCTIONS)}",
                self.place,
            ) from None
        if not value > 0:
            message = f"comes to {value:g} at n = {jobs}, m = {machines}; it must be above 0"
            raise InputError(message, self.place)
        # Equal budgets must give equal keys, however their formulas are spelled.
        return None if value == math.inf else float(f"{value:.12g}")


def _value(node: ast.expr, names: Mapping[str, float]) -> float:
    match node:
        case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
            return float(number)
        case ast.Name(id=name):
            return float(names[name])
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_value(operand, names)
        case ast.BinOp(left=left, op=sign, right=right):
            return _OPERATORS[type(sign)](_value(left, names), _value(right, names))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            return _FUNCTIONS[name](*(_value(argument, names) for argument in arguments))
    raise SyntaxError
