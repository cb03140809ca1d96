"""Numbers as people read them."""

import math
from fractions import Fraction

from ..instances.exact import Exact, plain


def number(value: Exact | float) -> str:
    shown = plain(value) if isinstance(value, Fraction) else value
    if shown == int(shown):
        return f"{int(shown):,}"
    return f"{shown:,}" if abs(shown) >= 1e-4 else f"{shown:.12f}".rstrip("0")


def percent_at_most(fraction: float) -> str:
    """Rounded up, so that a promise made with it stays true."""
    percent = Fraction(f"{fraction:.12g}") * 100
    places = max(1, -math.floor(math.log10(percent))) if percent else 1
    rounded = math.ceil(percent * 10**places) / 10**places
    return f"{rounded:,.{places}f}".rstrip("0").rstrip(".") + "%"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"
