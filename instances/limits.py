"""The sizes past which input is refused. `docs/formats.md` lists them for users."""

from .errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_JOBS = 1_000_000
MAX_MACHINES = 100_000
MAX_CELLS = 110_000_000
# A workbook is a zip archive, and its empty cells cost nothing to store, so it has its own limits.
MAX_UNPACKED_BYTES = 200_000_000
MAX_WORKBOOK_CELLS = 10_000_000
MAX_CSV_CELLS = 26_000_000
# Ten-thousandths of this still fit a 64-bit integer.
MAX_NUMBER = 10**14
# Past this a double no longer holds four decimals.
MAX_DECIMAL_NUMBER = 10**11
# Leaves kernels room to add a few objectives without overflow.
MAX_OBJECTIVE_UNITS = 2**59


def require_size(count: int, limit: int, what: str, place: str | None = None) -> None:
    """Refuses a count past its limit; call it before allocating."""
    if count > limit:
        raise InputError(
            f"more than {limit:,} {what}, which is the limit; split the problem", place
        )
