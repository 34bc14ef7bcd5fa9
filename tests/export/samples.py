"""One small design for each row of the table of blocks."""

import inspect
from functools import cache

from hdlcodes.blocks import BLOCKS, Options, design_blocks
from hdlcodes.codes.names import lookup
from hdlcodes.export.hdl import export_hdl
from hdlcodes.export.header import header_lines

CODES = ["bch:15,7", "crc:CRC-16/MODBUS"]
# Each target also tries other options, on the blocks that take them.
VARIANTS = {
    "generic": {},
    "lut4": {"latency": 2, "width": 16},
    "lut6": {"latency": "max", "width": 8},
    "gates": {"width": 8},
}


@cache
def sample(block, target="generic"):
    kind = BLOCKS[block]
    code = next(code for code in map(lookup, CODES) if not kind.objection(code))
    taken = inspect.signature(kind.component).parameters
    wanted = {"target": target, "effort": "low", **VARIANTS[target]}
    options = Options(**{key: value for key, value in wanted.items() if key in taken})
    (design,) = design_blocks(code, [block], options, name=target)
    return design


@cache
def verilog_of(design):
    header = header_lines(design, "hdlcodes generate")
    return export_hdl(design.block, design.module, header, ["verilog"])["verilog"]
