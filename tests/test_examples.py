"""The programs in examples/."""

import random
import subprocess
import sys
from pathlib import Path

from amaranth.sim import Simulator

from examples import ecc_memory
from hdlcodes import lookup
from tests.tools import tool

EXAMPLES = Path(__file__).parents[1] / "examples"


def test_the_scoreboard_passes_a_corrector_and_fails_a_broken_one(tmp_path, monkeypatch):
    tool("iverilog")
    # cocotb's runner behaves differently if it believes that pytest called it.
    monkeypatch.delenv("PYTEST_CURRENT_TEST")

    def example(*arguments):
        command = [sys.executable, EXAMPLES / "cocotb_scoreboard.py", *arguments]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)

    done = example()
    assert done.returncode == 0 and "PASS=1" in done.stdout, done.stdout + done.stderr
    source = tmp_path / "build/cocotb_scoreboard/secded_32_corrector.v"
    source.write_text(source.read_text().replace("] ^ ", "] | ", 1))
    done = example(source)
    assert done.returncode == 1 and "AssertionError" in done.stdout, done.stdout + done.stderr


def test_the_memory_repairs_one_word_and_reports_another(capsys):
    ecc_memory.main()
    assert capsys.readouterr().out.splitlines()[2:] == [
        "scrub 1: word 2 corrected",
        "scrub 1: word 5 uncorrectable",
        "scrub 2: word 5 uncorrectable",
        "read 0xc0ffee from word 2",
    ]


def test_scrubbing_never_disturbs_reads_and_writes():
    code, depth, choose = lookup("secded:8").masked("auto"), 3, random.Random(0)
    memory = ecc_memory.EccMemory(code, depth)
    stored = [(0, 0)] * depth
    seen = set()

    async def drive(context):
        for _ in range(2_000):
            address, data = choose.randrange(depth), choose.getrandbits(8)
            flips = choose.sample(range(code.length), choose.choice([0, 1, 1, 2]))
            write, read = choose.random() < 0.3, choose.random() < 0.4
            inputs = {"address": address, "write": write, "read": read, "write_data": data}
            inputs |= {"inject": sum(1 << bit for bit in flips), "scrub": choose.random() < 0.8}
            for name, value in inputs.items():
                context.set(getattr(memory, name), value)
            await context.tick()
            if write:
                stored[address] = data, len(flips)
            assert context.get(memory.read_valid) == (read and not write)
            if read and not write:
                data, errors = stored[address]
                assert context.get(memory.uncorrectable) == (errors == 2)
                assert errors == 2 or context.get(memory.read_data) == data
                seen.add((errors, context.get(memory.corrected)))

    simulator = Simulator(memory)
    simulator.add_clock(1e-8)
    simulator.add_testbench(drive)
    simulator.run()
    # A word with one error is read both before and after its repair.
    assert seen == {(0, 0), (1, 1), (1, 0), (2, 0)}
