"""A FuseSoC core for a set of exported blocks."""

from collections.abc import Sequence

from hdlcodes.blocks import Design
from hdlcodes.export.identifiers import require_identifier
from hdlcodes.export.rendering import render
from hdlcodes.export.testbench import testbench_names


def core_file(name: str, designs: Sequence[Design]) -> dict[str, str]:
    """``NAME.core``. It lists each block's Verilog and testbench, which must lie beside it."""
    require_identifier(name, prefix=True)
    return {f"{name}.core": render("core", name=name, designs=designs, bench=testbench_names)}
