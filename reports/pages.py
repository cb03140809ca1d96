"""Self-contained HTML pages.

A template extends `base.html`, which brings `page.css`, and fills the blocks `title` and `body`,
and `style` and `script` if it needs them. Every value is escaped.
"""

from typing import Any

import jinja2

from . import palette


def render(template: str, **values: Any) -> str:
    """Fills a template of the `templates` folder."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    return environment.get_template(template).render(palette=palette, **values)
