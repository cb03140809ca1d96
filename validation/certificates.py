"""The certificate checker.

Each `validation/<problem>/certificate.py` defines `KINDS`, which maps a certificate's kind to a
function of (instance, certificate). That function trusts nothing, computes in integers that
cannot overflow, and returns the bound in units, or `INFEASIBLE`. A released kind keeps its
meaning for good: stored results depend on it.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..instances import Instance
from ..instances.errors import shown
from ..instances.registry import problem_module

_LARGEST_ENTRY = 2**127


class CertificateError(Exception):
    """The certificate is malformed, or breaks a condition that its validity rests on."""


class TooLargeToCheckError(CertificateError):
    """The certificate may be valid, but it asks more of the checker than it is willing to do."""


def derive_bound(instance: Instance, certificate: Any) -> int:
    """The bound, in units, that a certificate proves."""
    if not isinstance(certificate, Mapping):
        raise CertificateError("it is not an object with a kind")
    kinds = problem_module(instance.problem, "validation.{}.certificate").KINDS
    kind = certificate.get("kind")
    if not isinstance(kind, str) or kind not in kinds:
        raise CertificateError(f"its kind {shown(kind)} is not one of: {', '.join(kinds)}")
    return int(kinds[kind](instance, certificate))


def require(condition: object, reason: str) -> None:
    if not condition:
        raise CertificateError(reason)


def require_small(condition: object, reason: str) -> None:
    if not condition:
        raise TooLargeToCheckError(reason)


def integer(record: Any, key: str, low: int = -_LARGEST_ENTRY, high: int = _LARGEST_ENTRY) -> int:
    """A checked integer field of a certificate or of one of its parts."""
    return _checked([_field(record, key)], key, low, high)[0]


def integers(
    record: Any,
    key: str,
    length: int | None = None,
    low: int = -_LARGEST_ENTRY,
    high: int = _LARGEST_ENTRY,
) -> list[int]:
    """A checked list of integers."""
    return _checked(parts(record, key, length), key, low, high)


def parts(record: Any, key: str, length: int | None = None) -> list[Any]:
    """A list field, whose entries the caller checks."""
    value = _field(record, key)
    require(isinstance(value, list), f"'{key}' is not a list")
    require(length in (None, len(value)), f"'{key}' has {len(value)} entries, not {length}")
    return value


def wide(values: Any, largest: int) -> NDArray[Any]:
    """An array that is exact up to `largest`: machine integers if they suffice, else Python's."""
    return np.array(values, dtype=np.int64 if largest < 2**62 else object)


def round_up(numerator: int, scale: int) -> int:
    """A scaled bound in whole units, which every objective is."""
    return -(-int(numerator) // scale)


def _field(record: Any, key: str) -> Any:
    require(isinstance(record, Mapping) and key in record, f"'{key}' is missing")
    return record[key]


def _checked(values: list[Any], key: str, low: int, high: int) -> list[int]:
    require(set(map(type, values)) <= {int}, f"'{key}' holds something other than integers")
    require(not values or low <= min(values) <= max(values) <= high, f"'{key}' is out of range")
    return values
