"""A FuseSoC core for a set of exported blocks."""

from collections.abc import Sequence

from hdlcodes.blocks import Design
from hdlcodes.export.hdl import port_shapes
from hdlcodes.export.identifiers import require_identifier
from hdlcodes.export.rendering import render
from hdlcodes.export.testbench import testbench_names
from hdlcodes.export.verilog import bit_range

# The template for each ending of a file name.
CORE_TEMPLATES = {".core": "core", "_core_lint.v": "core_lint.v", "_core_tb.v": "core_tb.v"}


def core_file(name: str, designs: Sequence[Design]) -> dict[str, str]:
    """``NAME.core``, and the top module of its `lint` target and of its `sim` target.

    Each block's Verilog and testbench must lie beside them.
    """
    require_identifier(name, prefix=True)
    return {
        name + ending: render(
            template,
            name=name,
            designs=designs,
            testbench_names=testbench_names,
            port_shapes=port_shapes,
            bit_range=bit_range,
        )
        for ending, template in CORE_TEMPLATES.items()
    }
