"""A memory with error correction, error injection and scrubbing, in Amaranth.

Run this file to watch it repair one word and report another.
"""

from amaranth.hdl import Module, Mux, Signal
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out
from amaranth.sim import Simulator, SimulatorContext

from hdlcodes import LinearCode, lookup
from hdlcodes.gateware import Corrector, Encoder


class EccMemory(wiring.Component):
    """`depth` words, stored as codewords of `code`. They all start as 0.

    It takes one `write` or `read` a clock; if both are high it writes. A write stores the codeword
    of `write_data`, with the bits that are set in `inject` flipped. A read gives `read_data` on
    the next clock, with `read_valid`.

    While `scrub` is high, it reads the words in turn on the clocks that are idle. After any read,
    `corrected` or `uncorrectable` is high for a clock if the word at `checked_address` had errors.
    A corrected word is written back on that clock. If a `write` has the port, it is left for later.
    """

    def __init__(self, code: LinearCode, depth: int) -> None:
        self._code, self._depth = code, depth
        super().__init__(
            {
                "address": In(range(depth)),
                "write": In(1),
                "write_data": In(code.dimension),
                "inject": In(code.length),
                "read": In(1),
                "scrub": In(1),
                "read_valid": Out(1),
                "read_data": Out(code.dimension),
                "checked_address": Out(range(depth)),
                "corrected": Out(1),
                "uncorrectable": Out(1),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        code = self._code
        # With a mask, the codeword of 0 is not all zeros.
        blank = int("".join(map(str, code.encode([0] * code.dimension))), 2)
        m.submodules.encoder = encoder = Encoder(code)
        m.submodules.corrector = corrector = Corrector(code)
        m.submodules.memory = memory = Memory(
            shape=code.length, depth=self._depth, init=[blank] * self._depth
        )
        read_port, write_port = memory.read_port(), memory.write_port()

        # Nothing is read during a write, so a repair never puts an old word over a new one.
        scrub_address = Signal(range(self._depth))
        checking = Signal()
        m.d.comb += [
            read_port.en.eq(~self.write & (self.read | self.scrub)),
            read_port.addr.eq(Mux(self.read, self.address, scrub_address)),
        ]
        m.d.sync += [
            checking.eq(read_port.en),
            self.read_valid.eq(read_port.en & self.read),
            self.checked_address.eq(read_port.addr),
        ]
        with m.If(read_port.en & ~self.read):
            m.d.sync += scrub_address.eq(
                Mux(scrub_address == self._depth - 1, 0, scrub_address + 1)
            )

        m.d.comb += [
            encoder.message.eq(self.write_data),
            corrector.received.eq(read_port.data),
            self.read_data.eq(corrector.message),
            self.corrected.eq(checking & corrector.corrected),
            self.uncorrectable.eq(checking & corrector.uncorrectable),
            write_port.en.eq(self.write | self.corrected),
            write_port.addr.eq(Mux(self.write, self.address, self.checked_address)),
            write_port.data.eq(Mux(self.write, encoder.codeword ^ self.inject, corrector.codeword)),
        ]
        return m


def main() -> None:
    depth = 8
    memory = EccMemory(lookup("secded:32").masked("auto"), depth)

    async def demonstrate(context: SimulatorContext) -> None:
        context.set(memory.write, 1)
        for address, flips in ((2, 0b100), (5, 0b101)):
            print(f"write 0xc0ffee to word {address}, with {flips.bit_count()} flipped")
            context.set(memory.address, address)
            context.set(memory.write_data, 0xC0FFEE)
            context.set(memory.inject, flips)
            await context.tick()
        context.set(memory.write, 0)

        context.set(memory.scrub, 1)
        for clock in range(2 * depth):
            await context.tick()
            for flag in (memory.corrected, memory.uncorrectable):
                if context.get(flag):
                    word = context.get(memory.checked_address)
                    print(f"scrub {clock // depth + 1}: word {word} {flag.name}")

        context.set(memory.address, 2)
        context.set(memory.read, 1)
        await context.tick()
        print(f"read {context.get(memory.read_data):#x} from word 2")

    simulator = Simulator(memory)
    simulator.add_clock(1e-8)
    simulator.add_testbench(demonstrate)
    simulator.run()


if __name__ == "__main__":
    main()
