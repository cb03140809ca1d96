"""Reads back the CSV or XLSX plan that `-o` writes."""

from ..base import Instance, Sequences
from ..source import Source


def announces(source: Source) -> bool:
    return False  # SCAFFOLD


def read_plan(instance: Instance, source: Source) -> Sequences:
    raise NotImplementedError  # SCAFFOLD
