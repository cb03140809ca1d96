"""Reports on a study."""

from pathlib import Path

from ..instances import InputError
from ..instances.source import FilePath
from .analysis.outcomes import load_folder, load_table
from .analysis.report import Report, analyse
from .display.writing import write_report


def report(folder: FilePath, output: FilePath | None = None) -> Report:
    """Analyses a study's folder, finished or not, and writes CSV, LaTeX, SVG and HTML files.

    `folder` may also be a table with the columns instance, method and objective. The files go
    to the folder `output`: by default `report` inside the study's, or beside the table.
    """
    source = Path(folder)
    target = report_folder(source, output)
    if source.is_file() and source.resolve().parent == target.resolve():
        raise InputError(
            "holds the table, which the report could overwrite; choose another", file=target
        )
    analysed, curves = analyse(load_table(source) if source.is_file() else load_folder(source))
    write_report(analysed, curves, target)
    return analysed


def report_folder(source: Path, output: FilePath | None) -> Path:
    if output is not None:
        return Path(output)
    return source.with_name(f"{source.stem}-report") if source.is_file() else source / "report"
