"""The serial port at its pins."""

import pytest
from amaranth.sim import Simulator

from hdlcodes import InputError
from hdlcodes.fpga.onboard.uart import Receiver, Transmitter, clocks_per_bit

CLOCK = 1e-6


def frames(data, stop=1):
    return [bit for byte in data for bit in (0, *(byte >> i & 1 for i in range(8)), stop)]


def simulate(component, bench):
    simulator = Simulator(component)
    simulator.add_clock(CLOCK)
    simulator.add_testbench(bench)
    simulator.run()


def received(*bursts, divisor=8, stretch=1.0):
    """What is in the queue after each burst of levels, which last a bit time each."""
    receiver, results = Receiver(divisor), []

    async def bench(ctx):
        for levels in bursts:
            for level in [1, *levels, 1, 1]:
                ctx.set(receiver.rx, level)
                await ctx.delay(CLOCK * divisor * stretch)
            results.append(b"")
            await ctx.tick()
            while ctx.get(receiver.o.valid):
                results[-1] += bytes([ctx.get(receiver.o.payload)])
                ctx.set(receiver.o.ready, 1)
                await ctx.tick()
            ctx.set(receiver.o.ready, 0)

    simulate(receiver, bench)
    return results


@pytest.mark.parametrize("divisor", [8, 9, 16, 26])
@pytest.mark.parametrize("stretch", [0.975, 1.025])
def test_bytes_arrive_back_to_back_from_a_fast_or_slow_sender(divisor, stretch):
    data = bytes([0x00, 0xFE, 0x55, 0xAA, 0x80, 0x01, 0x7F])
    assert received(frames(data), divisor=divisor, stretch=stretch) == [data]


def test_a_break_spoils_one_byte():
    assert received([0] * 35 + [1] + frames(b"a")) == [b"\xffa"]


def test_an_overflow_spoils_the_next_byte():
    assert received(frames(b"a" * 259), frames(b"bc")) == [b"a" * 257, b"\xffc"]


@pytest.mark.parametrize("divisor", [8, 13])
def test_each_bit_sent_lasts_its_time(divisor):
    transmitter, levels = Transmitter(divisor), []

    async def bench(ctx):
        ctx.set(transmitter.i.payload, 0x4D)
        ctx.set(transmitter.i.valid, 1)
        for _ in range(10 * divisor + 2):
            await ctx.tick()
            levels.append(ctx.get(transmitter.tx))

    simulate(transmitter, bench)
    assert levels == [bit for bit in frames([0x4D]) for _ in range(divisor)] + [1, 0]


def test_a_rate_that_the_clock_cannot_make_is_refused():
    assert clocks_per_bit(12e6, 115_200) == 104
    with pytest.raises(InputError, match="nearest is --baud 1500000"):
        clocks_per_bit(12e6, 3_000_000)
    with pytest.raises(InputError, match="nearest is --baud 1090909"):
        clocks_per_bit(12e6, 1_130_000)
