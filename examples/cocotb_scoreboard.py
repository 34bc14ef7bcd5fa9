"""A cocotb test of an exported corrector, with the Python model as its scoreboard.

Run this file to generate the corrector in build/cocotb_scoreboard and test it in Icarus.
"""

import sys
from collections import deque
from pathlib import Path

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.handle import HierarchyObject
from cocotb.triggers import FallingEdge, RisingEdge
from cocotb_tools.runner import get_results, get_runner

import hdlcodes

CODE = "secded:32"
LATENCY = 2
CLOCKS = 1_000
OUTPUTS = ("message", "codeword", "syndrome", "corrected", "uncorrectable")


def as_text(bits: np.ndarray) -> str:
    """The model and cocotb both write a word with its top bit on the left."""
    return "".join(str(int(bit)) for bit in np.ravel(bits))


@cocotb.test()
async def matches_the_model(dut: HierarchyObject) -> None:
    """Random words with up to three errors, with gaps and stalls."""
    code, random = hdlcodes.lookup(CODE), np.random.default_rng(0)
    dut.rst.value = 1
    Clock(dut.clk, 10, "ns").start(start_high=False)
    await RisingEdge(dut.clk)
    dut.rst.value = 0

    scoreboard = deque()
    for clock in range(CLOCKS + LATENCY):
        # Inputs change on the falling edge, when the outputs have settled.
        await FallingEdge(dut.clk)
        draining = clock >= CLOCKS
        enable = draining or random.random() < 0.8
        valid = not draining and random.random() < 0.8
        if enable and dut.out_valid.value:
            word, expected = scoreboard.popleft()
            for name in OUTPUTS:
                actual, wanted = str(dut[name].value), as_text(getattr(expected, name))
                assert actual == wanted, f"{name} for {as_text(word)}"

        word = code.encode(random.integers(0, 2, code.dimension)).copy()
        word[random.choice(code.length, random.integers(0, 4), replace=False)] ^= 1
        dut.enable.value = enable
        dut.in_valid.value = valid
        dut.received.value = as_text(word)
        if enable and valid:
            scoreboard.append((word, code.decode(word)))
    assert not scoreboard, "some words never came out"


def passes(source: Path) -> bool:
    """Run the test above on the corrector in `source`."""
    runner = get_runner("icarus")
    runner.build(
        sources=[source],
        hdl_toplevel=source.stem,
        build_dir=source.parent / "simulation",
        # Exported files have no timescale of their own.
        timescale=("1ns", "1ps"),
        always=True,
    )
    results = runner.test(test_module=Path(__file__).stem, hdl_toplevel=source.stem)
    tests, failures = get_results(results)
    return tests > 0 and failures == 0


def main() -> None:
    """Test the file that the command line names, or else a new one."""
    if len(sys.argv) > 1:
        source = Path(sys.argv[1])
    else:
        made = hdlcodes.generate(
            CODE, "build/cocotb_scoreboard", blocks=["corrector"], latency=LATENCY
        )
        source = made.folder / made.blocks["corrector"]["file"]
    sys.exit(0 if passes(source.resolve()) else 1)


if __name__ == "__main__":
    main()
