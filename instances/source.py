"""A file being read: its bytes, its text in whatever encoding, and what to tell the user."""

import codecs
import os
from functools import cached_property
from pathlib import Path

from .code_pages import best_code_page
from .errors import InputError
from .limits import MAX_FILE_BYTES, require_size

FilePath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Source:
    def __init__(self, path: FilePath, encoding: str | None = None) -> None:
        self.path = Path(path)
        self.encoding = encoding
        self._expected = ""
        # Shown once the file has been read, so that a layout tried in vain says nothing.
        self.notices: list[str] = []
        try:
            require_size(self.path.stat().st_size, MAX_FILE_BYTES, "bytes")
            with self.path.open("rb") as file:
                self.content = file.read() if self.path.is_file() else file.read(MAX_FILE_BYTES)
        except InputError as error:
            raise self.error(error.message) from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or error
            raise self.error(f"cannot be read ({reason}); check the path") from None

    @property
    def is_workbook(self) -> bool:
        """Whether this is a zip archive, as XLSX is, or Excel's older container."""
        return self.content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))

    @cached_property
    def text(self) -> str:
        """The text, with no byte-order mark and with every line ending in a plain newline."""
        encoding = self.encoding or self._detect_encoding()
        try:
            text = self.content.decode(encoding)
        except LookupError:
            message = f"unknown encoding '{encoding}'; give one such as utf-8 or cp1254"
            raise self.error(message, "--encoding") from None
        except UnicodeError as error:
            place = f"byte {getattr(error, 'start', 0)}"
            message = f"is not {encoding} text; give --encoding, or save the file as UTF-8"
            raise self.error(message, place) from None
        if "\0" in text:
            raise self.error("is not a text file; save it as UTF-8 text")
        # Old DOS tools end a file with Ctrl-Z.
        return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")

    def expect(self, names: str) -> None:
        """Reads the text afresh, preferring a code page in which it holds these names."""
        self._expected = names
        self.notices.clear()
        vars(self).pop("text", None)

    def error(self, message: str, place: str | None = None) -> InputError:
        return InputError(message, place, self.path)

    def _detect_encoding(self) -> str:
        for mark, encoding in _MARKS:
            if self.content.startswith(mark):
                return encoding
        head = self.content[:4096]
        if head.count(0) > len(head) // 4:
            return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        if self.content.isascii():
            return "utf-8"
        # UTF-8 with a stray byte is refused at that byte, since a code page would garble the rest.
        text = self.content.decode(errors="replace")
        stray = text.count("\ufffd") - self.content.count("\ufffd".encode())
        if 3 * stray <= len(text) - len(text.encode("ascii", errors="ignore")):
            return "utf-8"
        page = best_code_page(self.content, self._expected)
        self.notices.append(f"is not Unicode, so it was read as {page}; --encoding overrides")
        return page
