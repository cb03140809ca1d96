"""The JSON form of every problem."""

import json
from collections.abc import Mapping
from typing import Any

from ..base import Instance
from ..errors import InputError, unknown
from ..limits import MAX_CELLS, require_size
from ..registry import PROBLEMS, problem_class
from ..source import Source
from .options import ReadOptions


def announces(source: Source) -> bool:
    return source.text.lstrip().startswith("{") or source.path.suffix.lower() == ".json"


def parse(source: Source, options: ReadOptions) -> Instance:
    # Parsing that many would take gigabytes before any table's own limit is reached.
    require_size(source.content.count(b","), MAX_CELLS, "numbers")
    fields = load(source)
    if not isinstance(fields, dict):
        raise source.error('is not a JSON object; write {"problem": ..., ...}')
    stated = fields.get("problem", options.problem)
    if options.problem not in (None, stated):
        raise source.error(f"is '{stated}', but --problem says '{options.problem}'", "problem")
    if options.machines and "machines" not in fields and stated in ("dyo", "parallel-setup"):
        fields["machines"] = options.machines if stated == "dyo" else options.machines[0]
    return from_dict({**fields, "problem": stated})


def from_dict(fields: Mapping[str, Any]) -> Instance:
    if fields.get("problem") is None:
        raise InputError(f"is missing; add it or give --problem: {', '.join(PROBLEMS)}", "problem")
    kind = problem_class(fields["problem"])
    known = ["problem", *kind._field_names()]
    for key in fields:
        if key not in known:
            raise unknown("key", key, known)
    return kind(**{key: value for key, value in fields.items() if key != "problem"})


def load(source: Source) -> Any:
    """The file's JSON value. A repeated key is refused, since one of the two would be lost."""

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record: dict[str, Any] = {}
        for key, value in pairs:
            if key in record:
                raise source.error("appears twice; keep one", key)
            record[key] = value
        return record

    try:
        return json.loads(source.text, object_pairs_hook=distinct)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(source.text.rstrip()) or "Unterminated" in error.msg
        fix = "the file is cut off, so save or copy it again" if cut_off else "mend the JSON here"
        place = f"line {error.lineno}, column {error.colno}"
        raise source.error(f"invalid JSON ({error.msg}); {fix}", place) from None
    except RecursionError:
        raise source.error("is nested too deeply; no table needs more than 3 levels") from None
    except ValueError:
        raise source.error("holds a number with thousands of digits; shorten it") from None


def dumps(record: Mapping[str, Any]) -> str:
    """JSON with one key a line: short enough to scan, unlike one number a line."""
    lines = (
        f"  {json.dumps(key)}: {json.dumps(value, ensure_ascii=False, allow_nan=False)}"
        for key, value in record.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"
