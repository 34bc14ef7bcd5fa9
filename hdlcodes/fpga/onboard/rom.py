"""A ROM of bytes."""

from amaranth.hdl import Module
from amaranth.lib.memory import Memory, ReadPort

# Yosys 0.71 loses bits of the last byte if that leaves a row of an iCE40 block RAM part full.
_ROW_BYTES = 16


def add_rom(m: Module, name: str, contents: bytes) -> ReadPort:
    """Add the ROM to `m`. Its port shows a byte one clock after the address."""
    depth = len(contents) + -len(contents) % _ROW_BYTES
    m.submodules[name] = memory = Memory(shape=8, depth=depth, init=contents)
    return memory.read_port()
