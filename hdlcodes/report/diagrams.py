"""Which picture a block gets."""

import textwrap
from typing import Any

import numpy as np

from hdlcodes.algebra.bits import to_bits
from hdlcodes.blocks import Design, Options, Subject, design_blocks, subject_of
from hdlcodes.blocks.design import default_blocks
from hdlcodes.codes.linear import LinearCode
from hdlcodes.export.identifiers import module_prefix
from hdlcodes.gateware import Corrector, Crc, Divider, Encoder, StreamEncoder, Syndrome
from hdlcodes.gateware.crc import crc_system
from hdlcodes.gateware.word_block import WordBlock
from hdlcodes.output import write_file
from hdlcodes.phrases import plural
from hdlcodes.report import outline, schematic, shift_register
from hdlcodes.report.markup import Output, checked_path
from hdlcodes.report.matrix_picture import draw_matrix
from hdlcodes.report.selection import polynomial_of
from hdlcodes.report.sheet import Sheet, require_schemdraw

_BOX_COLUMNS = 26


def draw(
    code: Subject | str,
    output: Output = None,
    *,
    block: str | None = None,
    name: str | None = None,
    **options: Any,
) -> str:
    """Return one block's circuit as SVG, and write it to `output` if that is given.

    `block` defaults to the first that `generate` builds. `name` and `options` are as for it.
    """
    path = checked_path(output, ".svg")
    require_schemdraw()
    code = subject_of(code)
    name = module_prefix(code, name)
    blocks = default_blocks(code)[:1] if block is None else [block]
    (design,) = design_blocks(code, blocks, Options(**options), name)
    svg = circuit_diagram(design)
    if path:
        write_file(path, svg)
    return svg


def circuit_diagram(design: Design, *, matrix: bool = True) -> str:
    """Without `matrix`, a block diagram comes with no picture of G or H."""
    sheet, block = Sheet(), design.block
    if isinstance(block, WordBlock):
        _draw_word_block(sheet, design, block, matrix)
    elif sentences := _draw_shift_register(sheet, design):
        sheet.paragraph(" ".join([*_serial_caveat(design), *sentences]))
    else:
        _draw_box(sheet, design)
        sheet.paragraph(_size(design))
        if polynomial := polynomial_of(design.code):
            taps = to_bits(polynomial, polynomial.bit_length())[None]
            draw_matrix(sheet, "The terms of g, with the highest at the left", taps)
    if isinstance(block, Crc) and block.latency == 1 and len(block.data) > 1:
        system = crc_system(block.model, len(block.data)).as_seen()
        step = np.hstack([system.feedback, system.drive])
        draw_matrix(sheet, "The next crc, but for a constant, from {crc, data}", step)
    return sheet.svg(design.module)


def _draw_word_block(sheet: Sheet, design: Design, block: WordBlock, matrix: bool) -> None:
    if block.netlist and schematic.is_small(block.netlist):
        legend = schematic.draw_netlist(sheet, block.netlist)
        sheet.paragraph(" ".join([_size(design), *legend]))
        return
    code = block.code
    if isinstance(block, Encoder):
        outline.draw_box(sheet, block, "XOR network", "c = m G" + " + mask" * bool(code.mask.any()))
    elif isinstance(block, Syndrome):
        outline.draw_box(sheet, block, *outline.syndrome_lines(code))
    elif isinstance(block, Corrector) and not block.erasures:
        outline.draw_corrector(sheet, block)
    else:
        _draw_box(sheet, design)
    sheet.paragraph(f"{_size(design)} The gates are not drawn.")
    if matrix and not isinstance(block, Encoder):
        draw_matrix(sheet, "H", code.check_matrix)
    elif matrix:
        draw_matrix(sheet, "G", code.generator_matrix)


def _draw_box(sheet: Sheet, design: Design) -> None:
    outline.draw_box(sheet, design.block, *textwrap.wrap(design.kind.summary, _BOX_COLUMNS))


def _draw_shift_register(sheet: Sheet, design: Design) -> list[str]:
    """Draw the block's LFSR and return its legend, or nothing if it has none that can be drawn."""
    block, code = design.block, design.code
    polynomial = polynomial_of(code)
    if not polynomial or not shift_register.has_few_taps(polynomial):
        return []
    if isinstance(block, Divider):
        return shift_register.draw_divider(sheet, block.polynomial)
    if isinstance(block, Crc):
        parameters, as_hex = block.model.parameters, block.model.hex
        order = "in reverse order" if parameters.refout else "with the highest on top"
        return [
            *shift_register.draw_crc(sheet, block.model.polynomial),
            f"start loads {as_hex(parameters.init)}. crc is the stages {order}, "
            f"XOR {as_hex(parameters.xorout)}.",
        ]
    if isinstance(block, StreamEncoder) and is_plain_cyclic(code):
        return shift_register.draw_encoder(sheet, polynomial, block.code.dimension)
    return []


def is_plain_cyclic(code: Subject) -> bool:
    """Whether a codeword is just the message and then its remainder."""
    if not isinstance(code, LinearCode) or not (form := code.polynomial_form):
        return False
    return form.systematic and not form.extended and not code.mask.any()


def _serial_caveat(design: Design) -> list[str]:
    """How the block differs from the register that takes one bit a clock."""
    ports = {port.name: len(port.value) for port in design.block.ports()}
    width, latency = ports.get("data") or ports["s_axis_tdata"], design.block.latency
    sentences = ["The shift register for one bit a clock, without its control signals."]
    if width > 1:
        sentences.append(f"The block takes {width:,} of its steps a clock, in an XOR network.")
    if latency > 1:
        sentences.append(f"The block is a pipelined equivalent, with a latency of {latency}.")
    return sentences


def _size(design: Design) -> str:
    if not (cost := design.block.cost()):
        return "The synthesiser decides its size."
    cells = plural(cost.cells, design.options.cell_name)
    levels = plural(cost.levels, "level")
    if not cost.registers:
        return f"{cells} in {levels}."
    return f"{cells} and {plural(cost.registers, 'flip-flop')}, with up to {levels} a clock."
