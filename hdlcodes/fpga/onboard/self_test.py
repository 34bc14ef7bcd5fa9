"""The self-test: a script is typed into the console, and the replies must be the model's."""

import zlib
from itertools import accumulate
from typing import Any

from amaranth.hdl import Module, Signal
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from hdlcodes.fpga.onboard.protocol import Setup
from hdlcodes.fpga.onboard.rom import add_rom
from hdlcodes.fpga.onboard.uart import BYTES
from hdlcodes.gateware import Crc

# Half of the block RAM of an iCE40 HX1K.
_SCRIPT_BYTES = 4096
_END = 0x80


class SelfTest(wiring.Component):
    """Types at `o` and listens at `i`, until it is `done`. It sends `messages` messages.

    The replies are several times longer than the script, so only their CRC-32 is stored.
    """

    def __init__(self, setup: Setup) -> None:
        trials = setup.trials(min(setup.thorough_count, _SCRIPT_BYTES // 4), seed=0)
        sizes = accumulate(sum(len(each.typed) for each in trial) for trial in trials)
        self.messages = max(1, sum(size < _SCRIPT_BYTES for size in sizes))
        exchanges = [each for trial in trials[: self.messages] for each in trial]
        self._script = b"".join(each.typed for each in exchanges) + bytes([_END])
        self._expected = zlib.crc32(b"".join(each.shown for each in exchanges))
        super().__init__({"o": Out(BYTES), "i": In(BYTES), "done": Out(1), "passed": Out(1)})

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        m.submodules.signature = signature = Crc("CRC-32/ISO-HDLC", effort="low")
        port, right = add_rom(m, "script", self._script), Signal()
        m.d.comb += self.i.ready.eq(1)
        m.d.sync += [
            signature.valid.eq(self.i.valid),
            signature.data.eq(self.i.payload),
            right.eq(signature.crc == self._expected),
            self.o.payload.eq(port.data),
        ]
        with m.FSM():
            with m.State("fetch"):
                m.next = "latch"
            with m.State("latch"):
                m.next = "offer"
            # The console is ready again only when it has replied to the last line.
            with m.State("offer"), m.If(self.o.ready):
                with m.If(self.o.payload[-1]):
                    m.d.sync += [self.done.eq(1), self.passed.eq(right)]
                    m.next = "done"
                with m.Else():
                    m.d.sync += self.o.valid.eq(1)
                    m.next = "type"
            with m.State("type"), m.If(self.o.ready):
                m.d.sync += [self.o.valid.eq(0), port.addr.eq(port.addr + 1)]
                m.next = "fetch"
            with m.State("done"):
                pass
        return m
