"""Vallada and Ruiz's layout: machine/time pairs, the word SSD, then a setup matrix per machine."""

import re

import numpy as np

from ..exact import Floats
from ..limits import MAX_CELLS, MAX_JOBS, MAX_MACHINES, require_size
from ..problems.parallel_setup import ParallelSetup
from ..source import Source
from .numbers import Numbers
from .options import ReadOptions

_MARKER = re.compile(r"^[^\S\n]*SSD[^\S\n]*$", re.MULTILINE | re.IGNORECASE)
_LABEL = re.compile(r"[Mm]([0-9]{1,9})\b")


def announces(source: Source) -> bool:
    return source.text.lstrip()[:1].isdigit() and _MARKER.search(source.text) is not None


def parse(source: Source, options: ReadOptions) -> ParallelSetup:
    options.pick(source, 1)
    marker = _MARKER.search(source.text)
    if marker is None:
        raise source.error("has no line SSD; put one between the times and the setup matrices")
    processing = _processing(Numbers(source, source.text[: marker.start()]))
    return ParallelSetup(processing, _setups(source, marker.end(), *processing.shape))


def _processing(numbers: Numbers) -> Floats:
    jobs = numbers.count("jobs", MAX_JOBS)
    machines = numbers.count("machines", MAX_MACHINES)
    require_size(machines * jobs * jobs, MAX_CELLS, "setup times", "line 1")
    # The published files go on with the number of stages, and the machines of the one stage.
    extra = numbers.left - 2 * jobs * machines
    if extra in (1, 2) and numbers.take("the header", extra).tolist() != [1, machines][-extra:]:
        message = f"the header does not describe one stage of {machines} machines; mend it"
        raise numbers.error(message, 2)
    processing = numbers.pairs(jobs, machines)
    numbers.finish()
    return processing


def _setups(source: Source, start: int, jobs: int, machines: int) -> Floats:
    text = source.text
    labels = list(_LABEL.finditer(text, start))
    line = 1 + text.count("\n", 0, start)
    named = [int(label[1]) for label in labels]
    if sorted(named) not in (list(range(machines)), list(range(1, machines + 1))):
        message = f"SSD needs one matrix under each of M0 to M{machines - 1}; mend the labels"
        raise source.error(message, f"line {line}")
    Numbers(source, text[start : labels[0].start()], line).finish()
    matrices = {}
    ends = [label.start() for label in labels[1:]] + [len(text)]
    for machine, label, end in zip(named, labels, ends):
        line += text.count("\n", start, label.end())
        start = label.end()
        numbers = Numbers(source, text[start:end], line)
        if numbers.left != jobs * jobs:
            message = f"{label[0]} has {numbers.left:,} setup times; give {jobs} rows of {jobs}"
            raise source.error(message, f"line {line}")
        # The diagonal is ignored, whatever it holds.
        numbers.values[:: jobs + 1] = 0
        matrices[machine] = numbers.take(f"the setups of {label[0]}", jobs, jobs)
    return np.stack([matrices[machine] for machine in sorted(matrices)])
