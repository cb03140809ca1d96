"""The colour of each bar, and the legend that explains it."""

import re

from matplotlib.colors import CSS4_COLORS, to_hex, to_rgb

from .palette import FILLS, INK, LATE_FILL
from .plan import Entry, Plan

# Pure colours would drown the labels and the late mark, and white would pass for idle time.
_TINT = 0.3
_SHADES = {
    "black": "#161c24",
    "blue": "#4f93e6",
    "green": "#45ad68",
    "ivory": "#f1e2b8",
    "orange": "#ff9333",
    "red": "#ee6868",
    "white": "#eff2f5",
    "yellow": "#ffd633",
}


class Colouring:
    """By product if there are few, by job in a flowshop, and otherwise by lateness."""

    def __init__(self, plan: Plan) -> None:
        products = list(plan.products.values())
        self.legend: dict[str, str] = {}
        self._by_job: dict[int, str] = {}
        self._by_product = 1 < len(products) <= len(FILLS)
        if self._by_product:
            self.legend = dict(zip(products, _named_colours(products) or FILLS))
        elif plan.instance.problem == "no-idle":
            order = plan.loads[0].entries
            self._by_job = {entry.job: FILLS[k % 10] for k, entry in enumerate(order)}
        else:
            self.legend = {"on time" if plan.has_due_dates else plan.noun: FILLS[0]}
        self.late_fill = None if self._by_product else LATE_FILL

    def of(self, entry: Entry) -> str:
        if self._by_product and entry.product is not None:
            return self.legend[entry.product]
        return LATE_FILL if entry.lateness else self._by_job.get(entry.job, FILLS[0])


def text_colour(fill: str) -> str:
    red, green, blue = to_rgb(fill)
    return INK if 0.2126 * red**2.2 + 0.7152 * green**2.2 + 0.0722 * blue**2.2 > 0.22 else "#ffffff"


def _named_colours(products: list[str]) -> list[str] | None:
    """Products called white and red are drawn so, if each names a colour of its own."""
    colours = []
    for product in products:
        words = re.findall("[a-z]+", product.lower())
        known = [word for word in ("".join(words), *reversed(words)) if word in CSS4_COLORS]
        if not known:
            return None
        red, green, blue = (c + _TINT * (1 - c) for c in to_rgb(_SHADES.get(known[0], known[0])))
        colours.append(to_hex((red, green, blue)))
    return colours if len(set(colours)) == len(colours) else None
