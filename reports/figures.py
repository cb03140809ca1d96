"""Matplotlib figures in one style, in which users' text stays text.

Pass names through `instances.names.printable`:

    with new_figure(7, 4) as figure:
        figure.subplots().set_title(printable(name))
        content = figure_bytes(figure, ".svg")
"""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from markupsafe import Markup
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler

from .palette import INK, LINES, MUTED, RULE

_STYLE: dict[str, Any] = {
    # Otherwise a name with two dollar signs is read as a formula.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "schedgap",
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Helvetica", "Arial"],
    "text.color": INK,
    "axes.prop_cycle": cycler("color", LINES),
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "hatch.linewidth": 0.5,
    "legend.frameon": False,
    "savefig.dpi": 200,
}
# The style in force is shared by all threads.
_STYLE_LOCK = threading.RLock()


@contextmanager
def new_figure(width: float, height: float) -> Iterator[Figure]:
    """A figure of that size in inches. Draw and convert it inside the block.

    Formulas are off, so a logarithmic axis needs a plain formatter, such as "{x:g}".
    """
    with _STYLE_LOCK, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not")
        yield Figure(figsize=(width, height), layout="constrained")


def figure_bytes(figure: Figure, suffix: str) -> bytes:
    """The content of an .svg or .png file; the same figure always gives the same bytes."""
    content = io.BytesIO()
    metadata = {"Date": None, "Creator": None} if suffix == ".svg" else {"Software": None}
    figure.savefig(content, format=suffix[1:], metadata=metadata)
    return content.getvalue()


def inline_svg(figure: Figure) -> Markup:
    """The figure as an element of a page."""
    text = figure_bytes(figure, ".svg").decode()
    drawing = text.partition("</metadata>")[2]
    width, height = figure.get_size_inches() * 72
    return Markup(f'<svg class="figure" role="img" viewBox="0 0 {width:g} {height:g}">{drawing}')
