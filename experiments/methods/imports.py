"""Finds the modules that a user's script imports from its own folder."""

import ast
from collections.abc import Iterator
from pathlib import Path

from ...instances.errors import InputError
from ...instances.source import Source


def with_local_imports(home: Path, script: Path, root: Path | None = None) -> set[Path]:
    """The script and its imports from `root`, by default its folder. Paths count from `home`."""
    root = script.parent if root is None else root
    found, waiting = {script}, [script]
    while waiting:
        for module in _imported(home, waiting.pop(), root):
            for path in module_files(module):
                if path not in found and (home / path).is_file():
                    found.add(path)
                    waiting.append(path)
    return found


def module_files(module: Path) -> list[Path]:
    """The two places where the source of a module may be."""
    return [module.parent / f"{module.name}.py", module / "__init__.py"]


def _imported(home: Path, script: Path, root: Path) -> Iterator[Path]:
    try:
        tree = ast.parse(Source(home / script).content)
    except SyntaxError as error:
        message = f"is not valid Python ({error.msg}); mend it"
        raise InputError(message, f"line {error.lineno or 1}", home / script) from None
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            base, names = root, [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level <= len(script.parents):
            base = script.parents[node.level - 1] if node.level else root
            names = [f"{node.module or ''}.{alias.name}".lstrip(".") for alias in node.names]
        else:
            continue
        for name in names:
            parts = name.split(".")
            yield from (base.joinpath(*parts[:end]) for end in range(1, len(parts) + 1))
