"""The `schedgap` command. Each subcommand is a module here, imported only when it is used."""

import contextlib
import gc
import importlib
import os
import sys
import warnings
from typing import NoReturn

import click

from ..hybrid.worker import started_early

_COMMANDS = {
    "solve": "Find a schedule, a bound and the gap between them.",
    "bound": "Compute the bound alone.",
    "check": "Check a solution or a result, with no solver.",
    "audit": "Say how far a given solution is from optimal.",
    "pareto": "Find the makespan against weighted tardiness front.",
    "generate": "Make an instance by a published recipe.",
    "export": "Write a formulation as MPS or LP.",
    "run": "Run or resume a study.",
    "report": "Make the tables, tests and plots of a study.",
    "methods": "List methods, parameters and formulations.",
    "warmup": "Compile every kernel ahead of time.",
}
BAD_INPUT, INTERNAL_ERROR, INTERRUPTED = 2, 70, 130


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        return importlib.import_module(f".{cmd_name}", __package__).command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(_COMMANDS.items()))


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="schedgap")
def group() -> None:
    """Schedule jobs on machines, and prove how good the schedule is."""


def main(arguments: list[str] | None = None) -> int:
    """Runs one command and returns its exit code."""
    from .terminal import complain, show_warning

    with warnings.catch_warnings():
        warnings.showwarning = show_warning
        try:
            code = group.main(arguments, prog_name="schedgap", standalone_mode=False)
        except click.ClickException as error:
            error.show()
            return error.exit_code
        except (click.Abort, KeyboardInterrupt):
            complain("interrupted")
            return INTERRUPTED
        except SystemExit as error:
            return error.code if isinstance(error.code, int) else int(error.code is not None)
        except Exception as error:
            return _explain(error)
    return code if isinstance(code, int) else 0


def _explain(error: Exception) -> int:
    from ..instances import InputError, SolverError
    from .terminal import complain

    if isinstance(error, InputError):
        complain(f"error: {error}")
        return BAD_INPUT
    if isinstance(error, MemoryError):
        complain("error: out of memory; free some, or solve a smaller instance")
        return BAD_INPUT
    if isinstance(error, SolverError):
        complain(f"internal error: {error}. This is a bug in schedgap; please report it")
        return INTERNAL_ERROR
    raise error


def run() -> NoReturn:
    """The program's entry point."""
    # The solvers use one core each; BLAS's own threads would only take it from the other side.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Frequent collections find nothing while libraries load, and take a fifth of the start-up.
    gc.set_threshold(200_000)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    package = __package__.partition(".")[0]
    with contextlib.ExitStack() as stack:
        if sys.argv[1:2] in (["solve"], ["audit"], ["bound"]):
            stack.enter_context(started_early(f"{package}.hybrid.child"))
        code = main()
    if exact_side := sys.modules.get(f"{package}.hybrid.exact_side"):
        exact_side.kill_all()
        for stream in (sys.stdout, sys.stderr):
            with contextlib.suppress(OSError, AttributeError):
                stream.flush()
        # Tearing numba down takes a third of a second, and can crash under an abandoned compile.
        os._exit(code)
    sys.exit(code)
