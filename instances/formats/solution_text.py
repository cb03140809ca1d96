"""Solutions as plain text: a TSPLIB tour, a line of jobs per machine, or an agent per job."""

import re
from collections.abc import Iterator

from ..base import Instance, Sequences
from ..errors import shown
from ..source import Source

_INTEGER = re.compile(r"[+-]?[0-9]{1,18}(\.0*)?")
_WORD = re.compile(r'"([^"]*)"|([^\s,;]+)')
# A line's number and its words.
Line = tuple[int, list[str]]


def read_tour(source: Source) -> Sequences:
    """The first tour of a TSPLIB file; its nodes count from 1."""
    _, keyword, body = source.text.partition("TOUR_SECTION")
    if not keyword:
        raise source.error("has no TOUR_SECTION; give a TSPLIB tour, or drop --solution-format")
    first = source.text[: -len(body) or None].count("\n") + 1
    tour: list[int] = []
    for number, line in enumerate(body.lstrip(" \t:").split("\n"), first):
        for word in line.split():
            if word in ("-1", "EOF"):
                return [tour]
            if not _INTEGER.fullmatch(word):
                raise source.error(
                    f"{shown(word)} is not a node; give its number", f"line {number}"
                )
            tour.append(_integer(word) - 1)
    return [tour]


def read_lines(instance: Instance, source: Source, form: str | None, base: int | None) -> Sequences:
    """The one valid reading. With none, the nearest, so that the checker can say what is wrong."""
    lines = _lines(instance, source)
    readings = dict(_readings(instance, source, lines, form, base))
    valid = {how: reading for how, reading in readings.items() if not _faults(instance, reading)}
    if len({repr(_settled(instance, reading)) for reading in valid.values()}) > 1:
        forms = sorted({how[0] for how in valid})
        flag = f"--solution-format {' or '.join(forms)}" if forms[1:] else "--index-base 0 or 1"
        if ("lines", None) in valid:
            flag += ", or, if these are the jobs' names, list them as text in JSON"
        raise source.error(f"can be read in more than one way; give {flag}")
    return min(readings.values(), key=lambda reading: _faults(instance, reading))


def _lines(instance: Instance, source: Source) -> list[Line]:
    names = set(instance.job_names or ())
    lines = []
    for number, line in enumerate(source.text.split("\n"), 1):
        line = line.strip()
        words = [line] if line in names else _words(line, names)
        if words and (words[0] in names or not line.startswith("#")):
            lines.append((number, [] if words == ["-"] else words))
    if not lines:
        raise source.error("is empty; give one line of jobs per machine")
    return lines


def _words(line: str, names: set[str]) -> list[str]:
    """Names may hold spaces where commas, semicolons or tabs part them, or in quotes."""
    for separator in ",;\t":
        cells = [cell.strip() for cell in line.split(separator) if cell.strip()]
        if cells and names.issuperset(cells):
            return cells
    return [quoted or bare for quoted, bare in _WORD.findall(line)]


def _readings(
    instance: Instance, source: Source, lines: list[Line], form: str | None, base: int | None
) -> Iterator[tuple[tuple[str, int | None], Sequences]]:
    """Each way to read the lines, keyed by its format and its base (None for names)."""
    names = {name: job for job, name in enumerate(instance.job_names or ())}
    words = [word for _, own in lines for word in own]
    rows = [words] if instance.sequence_count == 1 else [own for _, own in lines]
    numeric = all(_INTEGER.fullmatch(word) for word in words)
    by_name = bool(names) and all(word in names for word in words)
    if by_name and form != "assignment" and (base is None or not numeric):
        yield ("lines", None), [[names[word] for word in row] for row in rows]
    elif not numeric:
        known = names.__contains__ if set(names) & set(words) else _INTEGER.fullmatch
        number, word = next(
            ((number, word) for number, own in lines for word in own if not known(word)),
            (lines[0][0], words[0]),
        )
        message = f"{shown(word)} is not a job; give all the jobs by number, or all by name"
        raise source.error(message, f"line {number}")
    if not numeric:
        return
    if form == "assignment" and instance._ordered:
        raise source.error(f"an assignment gives no order, which {instance.problem} needs")
    assignments = []
    for first in (0, 1) if base is None else (base,):
        if form != "assignment":
            yield ("lines", first), [[_integer(word) - first for word in row] for row in rows]
        if form != "lines" and not instance._ordered:
            assignments.append((first, _assignment(instance, words, first)))
    yield from ((("assignment", first), one) for first, one in assignments if one is not None)
    shaped = form == "assignment" or len(rows) != instance.sequence_count
    if assignments and shaped and all(one is None for _, one in assignments):
        raise source.error(
            f"is neither {instance.sequence_count} lines of jobs nor {instance.job_count} agents "
            f"from 0 to {instance.sequence_count - 1} or from 1 to {instance.sequence_count}; "
            "write - for an idle machine"
        )


def _assignment(instance: Instance, words: list[str], base: int) -> Sequences | None:
    owners = [_integer(word) - base for word in words]
    count = instance.sequence_count
    if len(owners) != instance.job_count or not 0 <= min(owners) <= max(owners) < count:
        return None
    sequences: Sequences = [[] for _ in range(count)]
    for job, owner in enumerate(owners):
        sequences[owner].append(job)
    return sequences


def _faults(instance: Instance, sequences: Sequences) -> int:
    """How far a reading is from holding every job once on the right number of machines."""
    jobs = [job for sequence in sequences for job in sequence]
    real = {job for job in jobs if 0 <= job < instance.job_count}
    wrong_count = len(sequences) != instance.sequence_count
    return wrong_count + (len(jobs) - len(real)) + (instance.job_count - len(real))


def _settled(instance: Instance, sequences: Sequences) -> Sequences:
    return sequences if instance._ordered else [sorted(sequence) for sequence in sequences]


def _integer(word: str) -> int:
    return int(word.partition(".")[0])
