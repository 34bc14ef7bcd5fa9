"""A board of your own. Change the chip and the pins to those of your schematic.

hdlcodes bitstream secded:32 --board custom_platform.py
"""

import subprocess

from amaranth.build import Attrs, Clock, Pins, Resource
from amaranth.vendor import SiliconBluePlatform
from amaranth_boards.resources import LEDResources, UARTResource

LVCMOS = Attrs(IO_STANDARD="SB_LVCMOS")


class CustomPlatform(SiliconBluePlatform):
    device = "iCE40HX1K"
    package = "TQ144"
    default_clk = "clk"
    connectors = ()
    resources = (
        Resource("clk", 0, Pins("21", dir="i"), Clock(12e6), LVCMOS),
        *LEDResources(pins="95 99", attrs=LVCMOS),  # pass, then fail
        UARTResource(0, rx="9", tx="8", attrs=LVCMOS),  # leave this out for no console
    )

    def toolchain_program(self, products, name):
        """What --program does."""
        with products.extract(f"{name}.bin") as path:
            subprocess.check_call(["iceprog", path])
