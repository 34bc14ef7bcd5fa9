"""A code's blocks, simulated on a user's words or on their whole tests."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from hdlcodes.blocks import Design, Options, Subject, design_blocks, subject_of
from hdlcodes.blocks.words import CORRECTOR, WORD_BLOCKS
from hdlcodes.errors import InputError
from hdlcodes.output import write_file
from hdlcodes.progress import step
from hdlcodes.readers.words import read_word
from hdlcodes.verify.simulation import Run, record, simulator_of


@dataclass(frozen=True)
class Simulated:
    """One block's run: a row of results for each given word, and the ports in every cycle."""

    block: str
    coverage: str
    results: list[dict[str, str]]
    cycles: list[dict[str, str]]


def simulate(
    code: Subject | str,
    words: Iterable[Any] = (),
    *,
    blocks: Iterable[str] = (),
    erased: Any = None,
    vcd: str | os.PathLike[str] | None = None,
    **options: Any,
) -> list[Simulated]:
    """Run each block that takes any of `words`, or without words each block's whole test.

    A word is a string of bits, or bytes for a CRC. `blocks` and `options` are as for `generate`.
    `erased` is one word of marks, which the corrector gets beside each of `words`.
    A mismatch raises `MismatchError`, after the waveform that shows it has been written.

    >>> simulate("hamming:7,4", ["1101"], blocks=["encoder"])[0].results
    [{'message': '1101', 'codeword': '1101001'}]
    """
    if erased is not None:
        options["erasures"] = True
    designs = design_blocks(subject_of(code), blocks, Options(**options))
    given = _share_out(designs, [words] if isinstance(words, str | bytes) else list(words))
    benches = {
        design: design.kind.bench(design.block, own) if own else design.bench
        for design, own in given.items()
    }
    if erased is not None:
        marked = next((each for each in given if each.kind is CORRECTOR and given[each]), None)
        if marked is None:
            raise InputError("--erased needs words for a corrector, and none were given")
        marks = read_word(erased, len(marked.block.received))
        benches[marked] = marked.kind.bench(marked.block, given[marked], marks)
    runs = {design: Run(design.block, bench, design.module) for design, bench in benches.items()}
    with step("simulating"):
        simulator = simulator_of(list(runs.values()))
        if vcd is None:
            simulator.run()
        else:
            write_file(Path(vcd), record(simulator))
    return [
        _summary(design, given[design], benches[design].coverage, run)
        for design, run in runs.items()
    ]


def _summary(design: Design, words: list[Any], coverage: str, run: Run) -> Simulated:
    if run.mismatch:
        raise run.mismatch
    widths = {port.name: len(port.value) for port in design.block.ports()}
    cycles = [
        {name: f"{value:0{widths.get(name, 1)}b}" for name, value in cycle.items()}
        for cycle in run.cycles
    ]
    trial = design.kind.trial
    results = trial.results(design.block, words, run.cycles) if words and trial else []
    return Simulated(design.kind.name, coverage, results, cycles)


def _share_out(designs: list[Design], items: list[Any]) -> dict[Design, list[Any]]:
    """Each block's words. A divider takes any length, so the word blocks have the last say."""
    if not items:
        return {design: [] for design in designs}
    judges = [design for design in designs if design.kind in WORD_BLOCKS] or designs
    given: dict[Design, list[Any]] = {design: [] for design in designs}
    for item in items:
        refusals = {}
        for design in designs:
            try:
                if design.kind.trial is None:
                    raise InputError("it runs only its own test, so give no words")
                given[design] += design.kind.trial.read(design.block, item)
            except InputError as error:
                refusals[design] = str(error)
        if all(design in refusals for design in judges):
            causes = {refusals[design]: design.kind.name for design in judges}
            raise InputError("; ".join(f"{name}: {cause}" for cause, name in causes.items()))
    return {design: words for design, words in given.items() if words}
