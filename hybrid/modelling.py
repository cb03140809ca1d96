"""`formulate` and `export`: a formulation in the user's hands."""

import tempfile
from pathlib import Path
from typing import Any

from ..instances import InputError, Instance
from ..instances.files import require_writable, write_atomically
from ..instances.source import FilePath
from ..models.formulation import MAX_NONZEROS, Formulation, Model
from .catalogue import find_formulation, formulation_name
from .solving import checked_schedule, require_instance


def formulate(instance: Instance, formulation: str | None = None, *, start: Any = None) -> Model:
    """A Pyomo `ConcreteModel` to inspect, or to extend and pass to `solve(instance, model=...)`.

    Its `objective` reads in the instance's own numbers; its times count in `instance.time_unit`.
    A `start` becomes the variables' values, and lets the model drop what could not beat it.
    """
    require_instance(instance)
    name = formulation_name(instance.problem, formulation)
    chosen = find_formulation(instance.problem, name)
    chosen.require_fit(instance)
    if chosen.too_large(instance):
        raise InputError(
            f"the {name} model would have about {chosen.nonzeros(instance):,} nonzeros, past the "
            f"limit of {MAX_NONZEROS:,}; choose another formulation or a smaller instance"
        )
    sequences = None if start is None else checked_schedule(instance, start).sequences
    model = chosen.build(instance, sequences)
    if sequences is not None:
        chosen.encode(instance, model, sequences)
    model.schedgap_origin = (instance.sha256, name)
    return model


def export(
    instance: Instance,
    path: FilePath,
    formulation: str | None = None,
    *,
    start: Any = None,
    start_file: FilePath | None = None,
) -> None:
    """Writes a formulation as .mps or .lp. A `start` goes to `start_file`, by default a .sol."""
    require_instance(instance)
    suffix = Path(path).suffix.lower()
    if suffix not in (".mps", ".lp"):
        raise InputError("cannot be written in that form; use .mps or .lp", file=path)
    if start is None and start_file is not None:
        raise InputError("needs a schedule to write; give --start", "--start-file")
    _require_complete(find_formulation(instance.problem, formulation))
    start_file = Path(path).with_suffix(".sol") if start_file is None else start_file
    for target in [path] if start is None else [path, start_file]:
        require_writable(target)
    model = formulate(instance, formulation, start=start)
    _write(instance, model, path, None if start is None else start_file)


def _require_complete(formulation: Formulation) -> None:
    if formulation.separate is not None:
        message = "adds its rows while it is solved, so no file can hold it; use the default one"
        raise InputError(message, "--formulation")


def _write(instance: Instance, model: Model, path: FilePath, start_file: FilePath | None) -> None:
    from ..models.exporting import write_model

    with tempfile.TemporaryDirectory() as folder:
        draft, start = Path(folder, "model" + Path(path).suffix.lower()), Path(folder, "start.sol")
        write_model(instance, model, draft, start if start_file else None)
        write_atomically(path, draft.read_bytes())
        if start_file:
            write_atomically(start_file, start.read_bytes())
