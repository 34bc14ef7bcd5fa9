"""Block diagrams, for circuits that have too many gates to draw."""

from hdlcodes.codes.linear import LinearCode
from hdlcodes.export.hdl import exported_ports
from hdlcodes.gateware import Corrector
from hdlcodes.gateware.block import Block
from hdlcodes.report.sheet import LINE_HEIGHT, Point, Sheet, text_width

_PITCH = 26
_LEAD = 44
_ADDER = 12


def port_name(name: str, width: int) -> str:
    return f"{name}[{width - 1}:0]" if width > 1 else name


def syndrome_lines(code: LinearCode) -> list[str]:
    return ["XOR network", "s = (r+mask) H^T" if code.mask.any() else "s = r H^T"]


def draw_box(sheet: Sheet, block: Block, *lines: str) -> None:
    """One box that holds `lines`, with the inputs at its left and the outputs at its right."""
    ports = [(port.name, len(port.value), port.direction) for port in exported_ports(block)]
    ports += [("clk", 1, "input"), ("rst", 1, "input")] * block.clocked
    sides = [[port[:2] for port in ports if port[2] == way] for way in ("input", "output")]
    width = text_width(*lines) + 40
    height = max(_PITCH * max(map(len, sides)), LINE_HEIGHT * len(lines)) + _PITCH
    sheet.box((0, -height / 2), width, height, *lines, fill="block")
    for side in sides:
        for index, (name, size) in enumerate(side):
            y = (index - (len(side) - 1) / 2) * _PITCH
            if side is sides[0]:
                _enter(sheet, name, size, (-_LEAD, y), (0, y))
            else:
                _leave(sheet, name, size, (width, y), (width + _LEAD, y))


def draw_corrector(sheet: Sheet, block: Corrector) -> None:
    """The syndrome, the decoder, and the sum that takes the error pattern off."""
    code = block.code
    checks, flags, word, message = 0, (34, 60), 120, 180
    _enter(sheet, "received", code.length, (-2 * _LEAD, word), (330 - _ADDER, word))
    sheet.wire((-_LEAD, word), (-_LEAD, 47), (-16, 47), bus=True, arrow=True)
    sheet.box((-16, 19), 126, 56, *syndrome_lines(code), fill="xor")
    sheet.wire((110, 47), (170, 47), bus=True, arrow=True)
    _leave(sheet, "syndrome", code.syndrome_width, (135, 47), (135, checks), (520, checks))
    sheet.box((170, 19), 110, 76, block.decoder, "decoder", fill="and")
    for name, y in zip(("corrected", "uncorrectable"), flags, strict=True):
        _leave(sheet, name, 1, (280, y), (520, y))
    sheet.wire((280, 82), (330, 82), (330, word - _ADDER), bus=True, arrow=True)
    sheet.text((340, 90), "error pattern")
    sheet.adder((330, word), _ADDER)
    _leave(sheet, "codeword", code.length, (330 + _ADDER, word), (520, word))
    sheet.wire((364, word), (364, message), (394, message), bus=True, arrow=True)
    action = "select" if code.is_systematic else "recover"
    sheet.box((394, message - 24), 86, 48, action, "message", fill="block")
    _leave(sheet, "message", code.dimension, (480, message), (520, message))
    for junction in ((-_LEAD, word), (135, 47), (364, word)):
        sheet.dot(junction, bus=True)


def _enter(sheet: Sheet, name: str, width: int, *points: Point) -> None:
    sheet.wire(*points, bus=width > 1, arrow=True)
    sheet.text((points[0][0] - 6, points[0][1]), port_name(name, width), "end")


def _leave(sheet: Sheet, name: str, width: int, *points: Point) -> None:
    sheet.wire(*points, bus=width > 1, arrow=True)
    sheet.text((points[-1][0] + 6, points[-1][1]), port_name(name, width))
