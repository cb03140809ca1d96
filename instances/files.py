"""Writes files so that a failure never damages an older one."""

import os
import secrets
import shutil
import tempfile
from pathlib import Path

from .errors import InputError
from .source import FilePath


def write_atomically(path: FilePath, content: str | bytes) -> None:
    """Writes beside the target, then renames. Text is UTF-8."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".schedgap-{secrets.token_hex(6)}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def require_writable(path: FilePath) -> None:
    """Fails now, rather than after the work, if the file could not be written."""
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not target.is_file():
            raise _unwritable(path, "it is not a plain file")
        if target.exists() and not os.access(target, os.W_OK):
            raise _unwritable(path, "it is read-only")
        tempfile.TemporaryFile(dir=target.parent).close()
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def _unwritable(path: FilePath, reason: str | None) -> InputError:
    return InputError(f"cannot be written ({reason}); mend that or choose another path", file=path)
