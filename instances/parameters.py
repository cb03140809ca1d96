"""Named settings of methods and recipes, given as Python values or as KEY=VALUE text."""

import math
import numbers
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from .errors import InputError, shown, unknown

_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Parameter:
    """One setting. A default of None depends on the instance, and then `kind` gives the type."""

    default: Any
    summary: str
    low: float = -math.inf
    high: float = math.inf
    choices: tuple[str, ...] = ()
    kind: type | None = None

    def parse(self, value: Any, name: str) -> Any:
        kind = self.kind or type(self.default)
        if value is None and self.default is None:
            return None
        if self.choices:
            if str(value) not in self.choices:
                raise unknown("value", value, self.choices, name)
            return str(value)
        if kind is bool:
            if str(value).lower() not in _TRUTHS:
                raise InputError(f"is {shown(value)}; give true or false", name)
            return _TRUTHS[str(value).lower()]
        return str(value) if kind is str else self._number(value, kind, name)

    def _number(self, value: Any, kind: type, name: str) -> Any:
        try:
            usable = isinstance(value, (str, numbers.Real)) and not isinstance(value, bool)
            number = float(value) if usable else math.nan
        except (ValueError, OverflowError):
            number = math.nan
        if not abs(number) < 2**63 or (kind is int and not number.is_integer()):
            wanted = "a whole number" if kind is int else "a number"
            raise InputError(f"is {shown(value)}; give {wanted}", name)
        if not self.low <= number <= self.high:
            wanted = f"{self.low:g} " + (
                "or more" if self.high == math.inf else f"to {self.high:g}"
            )
            raise InputError(f"is {shown(value)}; give {wanted}", name)
        return int(value) if kind is int and str(value).isdecimal() else kind(number)


def resolve(parameters: Mapping[str, Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """Every parameter's value: the given one, checked, or else its default."""
    for name in given:
        if name not in parameters:
            raise unknown("parameter", name, parameters)
    return {
        name: parameter.parse(given[name], name) if name in given else parameter.default
        for name, parameter in parameters.items()
    }
