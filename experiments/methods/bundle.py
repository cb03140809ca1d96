"""The files of a user's method. They decide when it has changed, and travel to a cluster."""

import hashlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ...instances.source import Source
from .method import MethodError

_unpacked: dict[str, Path] = {}


class Bundle:
    """Paths count from the study's folder, `home`. An absolute one is watched but never sent."""

    def __init__(self, home: Path, paths: Iterable[Path]) -> None:
        self.home = home.resolve()
        self.files: dict[str, tuple[bytes, bool]] = {}
        digest = hashlib.sha256()
        for path in sorted(set(paths)):
            content = Source(self.home / path).content
            digest.update(os.fsencode(path.as_posix()) + hashlib.sha256(content).digest())
            if not path.is_absolute():
                runnable = os.access(self.home / path, os.X_OK)
                self.files[Path(os.path.normpath(path)).as_posix()] = (content, runnable)
        self.digest = digest.hexdigest()

    def enter(self, remote: bool) -> None:
        """Moves into the study's folder, or on a cluster into a copy of its files."""
        if remote and self.digest not in _unpacked:
            _unpacked[self.digest] = self._unpack()
        os.chdir(_unpacked[self.digest] if remote else self.home)

    def require_unchanged(self) -> None:
        """Once inside: a result must not be stored under the digest of other code."""
        for name, (content, _) in self.files.items():
            if not Path(name).is_file() or Path(name).read_bytes() != content:
                raise MethodError(f"{name} changed while the study ran; run the study again")

    def _unpack(self) -> Path:
        root = Path(tempfile.mkdtemp(prefix="schedgap-"))
        # Deep enough that paths which climb out of the study's folder stay inside the copy.
        climbs = max((name.split("/").count("..") for name in self.files), default=0)
        home = root.joinpath(*["study"] * (climbs + 1))
        home.mkdir(parents=True)
        for name, (content, runnable) in self.files.items():
            path = Path(os.path.normpath(home / name))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
            path.chmod(0o700 if runnable else 0o600)
        return home
