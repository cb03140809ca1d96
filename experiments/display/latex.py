"""The tables of a report as one LaTeX document, from which any of them can be copied."""

import re

from ...instances.names import printable
from .tables import Table

_PREAMBLE = r"""\documentclass{article}
\usepackage{iftex}
\ifPDFTeX\usepackage[T1]{fontenc}\else\usepackage{fontspec}\fi
\usepackage[landscape,margin=15mm]{geometry}
\usepackage{booktabs,longtable}
\begin{document}
\small"""
_ESCAPES = {
    **{character: "\\" + character for character in "&%$#_{}"},
    # At the start of a row these would be read as arguments of the line break before it.
    **{character: "{" + character + "}" for character in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


def latex_document(title: str, notices: list[str], tables: list[Table]) -> str:
    parts = [_PREAMBLE, rf"\section*{{{escaped(title)}}}", *map(escaped, notices)]
    return "\n\n".join([*parts, *map(_table, tables), "\\end{document}\n"])


def escaped(text: str) -> str:
    return re.sub("-(?=-)", "-{}", printable(text).translate(str.maketrans(_ESCAPES)))


def _table(table: Table) -> str:
    def line(cells: list[str]) -> str:
        numbers = [escaped(cell) for cell in cells[table.labels :]]
        signed = [re.sub("-(?=[0-9])", "$-$", number) for number in numbers]
        return " & ".join([*map(escaped, cells[: table.labels]), *signed]) + r" \\"

    alignment = "l" * table.labels + "r" * (len(table.headings) - table.labels)
    head = [r"\toprule", line(table.headings), r"\midrule"]
    lines = [
        rf"\begin{{longtable}}{{{alignment}}}",
        rf"\caption{{{escaped(f'{table.title}. {table.note}')}}} \\",
        *head,
        r"\endfirsthead",
        *head,
        r"\endhead",
        *map(line, table.rows),
        r"\bottomrule",
        r"\end{longtable}",
    ]
    return "\n".join(lines)
