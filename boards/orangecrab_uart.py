"""A named board with one more resource: an OrangeCrab with a 3.3 V serial adapter on pins 0 and 1.

hdlcodes bitstream secded:32 --board orangecrab_uart.py
"""

from amaranth.build import Attrs
from amaranth_boards.orangecrab_r0_2 import OrangeCrabR0_2Platform
from amaranth_boards.resources import UARTResource


class OrangeCrabWithUart(OrangeCrabR0_2Platform):
    resources = (
        *OrangeCrabR0_2Platform.resources,
        UARTResource(
            0, rx="0", tx="1", conn=("io", 0), attrs=Attrs(IO_TYPE="LVCMOS33", PULLMODE="UP")
        ),
    )
