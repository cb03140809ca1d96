"""One instance of a study, packed so that hundreds fit in memory and any can be sent away."""

import functools
import json
import zlib
from dataclasses import dataclass, field
from typing import Any

from ..instances import Instance, NoIdle
from ..instances.exact import Number
from ..instances.formats import json_form


@dataclass
class Case:
    name: str
    group: str
    problem: str
    sense: str
    jobs: int
    machines: int
    sha256: str
    packed: bytes = field(repr=False)
    # The name and the packed bytes of the file it was read from.
    original: tuple[str, bytes] | None = field(default=None, repr=False)
    best_known: Number | None = None

    @classmethod
    def of(cls, instance: Instance) -> "Case":
        machines = instance.sequence_count
        if isinstance(instance, NoIdle):
            machines = instance.processing.shape[1]
        return cls(
            name=instance.name or instance.problem,
            group=f"{instance.job_count}x{machines}",
            problem=instance.problem,
            sense="min" if instance.unit > 0 else "max",
            jobs=instance.job_count,
            machines=machines,
            sha256=instance.sha256,
            packed=pack(json_form.dumps(instance.to_dict()).encode()),
        )

    def json(self) -> bytes:
        return zlib.decompress(self.packed)

    def file(self) -> tuple[str, bytes]:
        """The name and bytes of its own file, or of the JSON form if it had none."""
        name, packed = self.original or ("instance.json", self.packed)
        return name, zlib.decompress(packed)

    def instance(self) -> Instance:
        return _unpacked(self.packed)

    def description(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in _BULK}


_BULK = ("packed", "original")


def pack(content: bytes) -> bytes:
    return zlib.compress(content, 1)


@functools.lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Instance:
    return json_form.from_dict(json.loads(zlib.decompress(packed)))
