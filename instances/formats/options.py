"""What a format module is given, and what it defines.

A module defines `parse(source, options) -> Instance`, which raises `source.error(...)` when the
file does not fit. If such files say what they are, it also defines `announces(source) -> bool`.
If they may be bare numbers it sets `MAY_BE_BARE = True`, and is tried once the problem is known.
Options that only change a field (alpha, objective, maximize, open) are applied afterwards.
"""

from dataclasses import dataclass

from ..source import FilePath, Source


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    problem: str | None = None
    format: str | None = None
    instance: int | None = None
    alpha: float | None = None
    machines: list[int] | None = None
    objective: str | None = None
    maximize: bool | None = None
    open: bool | None = None
    encoding: str | None = None
    changeovers: FilePath | None = None
    plan_start: str | None = None
    time_unit: str | None = None
    decimal: str | None = None
    date_order: str | None = None

    def pick(self, source: Source, count: int) -> int:
        """The index, from 0, of the wanted instance in a file that holds `count`."""
        if self.instance is None and count == 1:
            return 0
        if self.instance is None or not 1 <= self.instance <= count:
            raise source.error(f"holds {count} instances; choose one with --instance 1 to {count}")
        return self.instance - 1
