"""A study's folder: `study.json` lists the runs, and `runs/` holds a result file for each."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..instances import InputError
from ..instances.errors import shown
from ..instances.files import write_atomically
from ..instances.formats import json_form
from ..instances.solutions import RESULT_SCHEMA
from ..instances.source import Source
from .methods.method import Record

if TYPE_CHECKING:
    from .planning.plan import Plan

STUDY_SCHEMA = 1


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.manifest_path = path / "study.json"

    @contextmanager
    def claimed(self) -> Iterator[None]:
        """Makes the folder and keeps other runners out. The system frees the lock on a kill."""
        import filelock

        self._require_ours()
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            lock = filelock.FileLock(self.path / ".lock").acquire(blocking=False)
        except filelock.Timeout:
            message = "another study is running here; wait for it or choose another folder"
            raise InputError(message, file=self.path) from None
        except OSError as error:
            raise self._unwritable(error) from None
        with lock:
            yield

    def describe(self, plan: "Plan") -> None:
        """Replaces the list of runs. Results of runs no longer listed stay, and are ignored."""
        write_atomically(self.manifest_path, _manifest(plan))
        try:
            for name in ("runs", "instances"):
                (self.path / name).mkdir(exist_ok=True)
                for draft in (self.path / name).glob(".schedgap-*.tmp"):
                    draft.unlink()
        except OSError as error:
            raise self._unwritable(error) from None
        for case in plan.cases:
            if not (path := self.path / instance_file(case.sha256)).exists():
                write_atomically(path, case.json())

    def manifest(self) -> dict[str, Any]:
        if not self.manifest_path.is_file():
            message = "holds no study; give the folder that `schedgap run -o` wrote"
            raise InputError(message, file=self.path)
        source = Source(self.manifest_path)
        manifest = json_form.load(source)
        if not isinstance(manifest, dict) or not {"schema", "runs"} <= manifest.keys():
            raise source.error("is not a study's list of runs; choose another folder")
        if manifest["schema"] != STUDY_SCHEMA:
            message = f"is {shown(manifest['schema'])}, which this release cannot read; upgrade"
            raise source.error(message, "schema")
        return manifest

    def record(self, key: str) -> Record | None:
        """A stored run, or None if it is missing or damaged and so has yet to be done."""
        try:
            record = json.loads((self.path / run_file(key)).read_bytes())
        except (OSError, ValueError, RecursionError):
            return None
        usable = isinstance(record, dict) and record.get("schema") == RESULT_SCHEMA
        return record if usable and "status" in record else None

    def keep(self, key: str, record: Record) -> None:
        text = json_form.dumps(record)
        write_atomically(self.path / run_file(key), text.encode(errors="replace"))

    def _require_ours(self) -> None:
        if self.manifest_path.exists():
            self.manifest()
            return
        for name in ("runs", "instances"):
            if (self.path / name).exists() and not (self.path / ".lock").exists():
                message = f"already holds '{name}', which no study made; choose another folder"
                raise InputError(message, file=self.path)

    def _unwritable(self, error: OSError) -> InputError:
        message = f"cannot be written ({error.strerror}); mend that or choose another folder"
        return InputError(message, file=self.path)


def run_file(key: str) -> str:
    return f"runs/{key}.json"


def instance_file(sha256: str) -> str:
    return f"instances/{sha256[:24]}.json"


def _manifest(plan: "Plan") -> bytes:
    runs = [
        {
            "instance": task.case.name,
            "method": entrant.name,
            "seed": task.seed,
            "time_limit": task.stage.time_limit,
            "key": task.key,
        }
        for entrant, task in plan.runs
    ]
    manifest = {
        "schema": STUDY_SCHEMA,
        "title": plan.title,
        "instances": [case.description() for case in plan.cases],
        "methods": [{"name": entrant.name, "cold": entrant.cold} for entrant in plan.entrants],
        "runs": runs,
    }
    return json_form.dumps(manifest).encode(errors="replace")
