"""A user's program as a method."""

import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .answers import Answers
from .bundle import Bundle
from .method import Method, MethodError, Record, Request

PLACEHOLDER = re.compile(r"\{(\w+)\}")
FILLED = ("instance", "file", "output", "seed", "time_limit", "iterations", "threads", "python")


@dataclass(frozen=True)
class Command(Method):
    """Runs without a shell. The answer is the file `{output}`, or else the standard output."""

    words: list[str]
    bundle: Bundle
    parameters: Mapping[str, Any]
    reading: Mapping[str, Any]

    def identity(self) -> Any:
        return ["command", self.words, self.bundle.digest, self.parameters, self.reading]

    def mentions(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in word for word in self.words)

    def prepare(self, remote: bool) -> None:
        self.bundle.enter(remote)
        self.bundle.require_unchanged()

    def solve(self, request: Request) -> Record:
        answers = Answers(request.case.instance(), "command", self.reading)
        with tempfile.TemporaryDirectory(prefix="schedgap-", ignore_cleanup_errors=True) as name:
            output = Path(name, "solution")
            words = self._filled(request, Path(name), output)
            began = time.perf_counter()
            if self.mentions("output"):
                _run(words, None)
            else:
                with output.open("wb") as file:
                    _run(words, file)
            seconds = time.perf_counter() - began
            if not output.is_file() or output.stat().st_size == 0:
                raise MethodError("the command gave no answer; print one, or write it to {output}")
            answers.add(output, seconds)
        return answers.record(
            seconds=seconds, stopped_by="finished", seed=request.seed, parameters=self.parameters
        )

    def _filled(self, request: Request, folder: Path, output: Path) -> list[str]:
        values = {**request._asdict(), **self.parameters, "output": output}
        values["python"] = sys.executable
        if self.mentions("instance"):
            values["instance"] = folder / "instance.json"
            values["instance"].write_bytes(request.case.json())
        if self.mentions("file"):
            name, content = request.case.file()
            values["file"] = folder / "file" / name
            values["file"].parent.mkdir()
            values["file"].write_bytes(content)
        return [PLACEHOLDER.sub(lambda found: _word(values[found[1]]), word) for word in self.words]


def _word(value: Any) -> str:
    """Whole seconds have no point, so that programs may read them as integers."""
    if isinstance(value, bool):
        return str(value).lower()
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _run(words: list[str], stdout: Any) -> None:
    try:
        code = subprocess.run(words, stdin=subprocess.DEVNULL, stdout=stdout).returncode
    except OSError as error:
        raise MethodError(f"'{words[0]}' cannot be started ({error.strerror})") from None
    if code:
        ending = f"exit code {code}" if code > 0 else f"signal {-code}"
        raise MethodError(f"the command ended with {ending}")
