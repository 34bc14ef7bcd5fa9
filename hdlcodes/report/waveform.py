"""A timing diagram, from a run of the block in the simulator."""

import random
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby

from hdlcodes.algebra.bits import ints_to_rows, rows_to_ints
from hdlcodes.blocks import Design
from hdlcodes.blocks.bench import Bench
from hdlcodes.codes.linear import LinearCode
from hdlcodes.errors import InputError
from hdlcodes.export.hdl import exported_ports
from hdlcodes.report.outline import port_name
from hdlcodes.report.sheet import Sheet, text_width
from hdlcodes.verify.driver import Values
from hdlcodes.verify.simulation import Run, simulator_of

_WIDTH = 860
_MOST_CLOCKS = 26
_PITCH, _SWING, _SLOPE = 28, 18, 3
_NARROWEST_CYCLE = 30


def timing_diagram(design: Design) -> str:
    """The block at work on a few words, checked against the reference model as it runs."""
    block = design.block
    bench, what = _short_bench(design)
    cycles = _first_cycles(design, bench, block.latency + _MOST_CLOCKS)
    ports = {port.name: len(port.value) for port in exported_ports(block)}
    widths = ({"rst": 1} if block.clocked else {}) | ports
    room = 10 if block.clocked else 24
    texts = (_value_text(0, width, room) for width in widths.values())
    step = max(_NARROWEST_CYCLE, text_width(*texts) + 4 * _SLOPE)
    shown = cycles[: max(_WIDTH // step, block.latency + 4)]
    sheet = Sheet()
    if block.clocked:
        _draw_clock(sheet, len(shown), step)
    for row, (name, width) in enumerate(widths.items(), 1):
        _draw_signal(sheet, row * _PITCH, name, width, shown, step, room)
    for cycle in range(len(shown) + 1):
        top = -_SWING if block.clocked else _PITCH - _SWING
        sheet.guide((cycle * step, top), (cycle * step, len(widths) * _PITCH + _SWING), "#d1d5db")
    timing = f"The first {len(shown)} clocks of" if block.clocked else "With no clock:"
    sheet.paragraph(f"{timing} a simulation on {what}.")
    return sheet.svg(f"{design.module}: timing")


def _first_cycles(design: Design, bench: Bench, count: int) -> list[Values]:
    run = Run(design.block, bench, design.module)
    simulator = simulator_of([run])
    while len(run.cycles) < count and simulator.advance():
        pass
    if run.mismatch:
        raise run.mismatch
    return run.cycles


def _short_bench(design: Design) -> tuple[Bench, str]:
    """The first examples that the block takes, or else its own test."""
    if trial := design.kind.trial:
        for items, what in _examples(design):
            with suppress(InputError):
                words = [word for item in items for word in trial.read(design.block, item)]
                return design.kind.bench(design.block, words), what
    return design.bench, "its test"


def _examples(design: Design) -> Iterator[tuple[list[str] | list[bytes], str]]:
    code = design.code
    if not isinstance(code, LinearCode):
        yield [b"123456789"], 'the text "123456789"'
        return
    generator = random.Random(1)
    messages = [generator.getrandbits(code.dimension) for _ in range(4)]
    (codeword,) = rows_to_ints(code.encode(ints_to_rows([messages[0] | 1], code.dimension)))
    counts = sorted({0, 1, code.correctable, code.correctable + 1})
    errors = (sum(1 << i for i in generator.sample(range(code.length), each)) for each in counts)
    listed = f"{', '.join(map(str, counts[:-1]))} and then {counts[-1]}"
    yield (
        [f"{codeword ^ error:0{code.length}b}" for error in errors],
        f"one codeword with {listed} wrong bits",
    )
    yield [f"{message:0{code.dimension}b}" for message in messages], "random messages"


def _value_text(value: int, width: int, room: int) -> str:
    """Binary if that fits in `room` characters, or else hex, if need be without its middle."""
    if width <= room:
        return f"{value:0{width}b}"
    text = f"0x{value:0{-(-width // 4)}x}"
    return text if len(text) <= room else f"{text[: room // 2]}…{text[1 - room // 2 :]}"


def _draw_clock(sheet: Sheet, cycles: int, step: int) -> None:
    sheet.text((-10, 0), "clk", "end")
    high, low = -_SWING / 2, _SWING / 2
    for cycle in range(cycles):
        start, middle, end = (step * (cycle + part) for part in (0, 0.5, 1))
        sheet.wire((start, low), (start, high), (middle, high), (middle, low), (end, low))
        sheet.text((middle, -_PITCH + 4), str(cycle), "middle")


def _draw_signal(
    sheet: Sheet, y: int, name: str, width: int, cycles: list[Values], step: int, room: int
) -> None:
    sheet.text((-10, y), port_name(name, width), "end")
    high, low = y - _SWING / 2, y + _SWING / 2
    start, line = 0, []
    for value, run in groupby(cycle[name] for cycle in cycles):
        end = start + step * len(list(run))
        left, right = start + _SLOPE, end - _SLOPE
        if width > 1:
            corners = (start, y), (left, high), (right, high), (end, y), (right, low), (left, low)
            sheet.shape(*corners, fill="block")
            sheet.text(((start + end) / 2, y), _value_text(value, width, room), "middle")
        else:
            line += [(x, high if value else low) for x in (left if start else 0, end)]
        start = end
    sheet.wire(*line)
