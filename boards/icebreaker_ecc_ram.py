"""Block RAM behind SEC-DED, on an iCEBreaker.

It writes and reads back a count, for ever. The green LED shows that the data read is right. Hold
the button to damage one bit of each word written: green stays lit, and red shows the corrections.

    python icebreaker_ecc_ram.py [--program]
"""

import sys

from amaranth import Elaboratable, Module, Signal
from amaranth.lib import io
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.memory import Memory

from hdlcodes import lookup
from hdlcodes.fpga import build_design
from hdlcodes.gateware import Corrector, Encoder

BOARD = "icebreaker"


class Top(Elaboratable):
    def elaborate(self, platform):
        m = Module()
        code = lookup("secded:16")
        m.submodules.encoder = encoder = Encoder(code)
        m.submodules.corrector = corrector = Corrector(code)
        m.submodules.ram = ram = Memory(shape=code.length, depth=256, init=[])
        write, read = ram.write_port(), ram.read_port()

        m.submodules.button = button = io.Buffer("i", platform.request("button", dir="-"))
        m.submodules.green = green = io.Buffer("o", platform.request("led_g", dir="-"))
        m.submodules.red = red = io.Buffer("o", platform.request("led_r", dir="-"))
        pressed = Signal()
        m.submodules.synchronizer = FFSynchronizer(button.i, pressed)

        # A word is read in the clock after it is written, and shows one clock later again.
        count = Signal(16)
        m.d.comb += [
            encoder.message.eq(count),
            write.addr.eq(count),
            write.data.eq(encoder.codeword ^ (pressed << count[:4])),
            write.en.eq(1),
            read.addr.eq(count - 1),
            corrector.received.eq(read.data),
        ]
        m.d.sync += [
            count.eq(count + 1),
            green.o.eq(corrector.message == (count - 2)[:16]),
            red.o.eq(corrector.corrected),
        ]
        return m


if __name__ == "__main__":
    bitstream = build_design(Top(), BOARD, name="ecc_ram")
    print(f"wrote {bitstream.path}")
    if "--program" in sys.argv:
        bitstream.program()
