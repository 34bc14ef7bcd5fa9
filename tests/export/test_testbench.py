import re

import pytest

from hdlcodes.blocks import BLOCKS
from hdlcodes.blocks.bench import StreamBench
from tests.export.checks import check_fails, check_passes, icarus, write_design
from tests.export.samples import sample, verilog_of
from tests.tools import run


def mutated(design, pattern, replacement):
    """The design's Verilog, with the first match outside the comments replaced."""
    code = re.sub(r"//.*", "", verilog_of(design))
    text, count = re.subn(pattern, replacement, code, count=1)
    assert count
    return text


def with_output_forced(design, port, value):
    return mutated(design, "endmodule", f"initial force {port} = {value};\nendmodule")


def first_stream_design():
    designs = map(sample, BLOCKS)
    return next(d for d in designs if isinstance(d.bench, StreamBench) and d.bench.ready)


@pytest.mark.parametrize("block", BLOCKS)
def test_one_changed_gate_fails(block, tmp_path):
    design = sample(block)
    path = write_design(design, tmp_path, text=mutated(design, r" \^ ", " | "))
    check_fails(icarus(path), "should be")


@pytest.mark.parametrize("block", BLOCKS)
def test_an_unknown_output_fails(block, tmp_path):
    design = sample(block)
    text = with_output_forced(design, list(design.bench.expected)[-1], "'bx")
    check_fails(icarus(write_design(design, tmp_path, text=text)), "is [xX]")


@pytest.mark.parametrize("vectors", ["stimulus", "expected"])
@pytest.mark.parametrize("lines_left", [None, 5])
def test_missing_vectors_fail(vectors, lines_left, tmp_path):
    design = sample("encoder")
    path = write_design(design, tmp_path, text=verilog_of(design))
    file = tmp_path / f"{design.module}_tb_{vectors}.hex"
    if lines_left:
        file.write_text("".join(file.read_text().splitlines(keepends=True)[:lines_left]))
    else:
        file.unlink()
    check_fails(icarus(path), f"{file.name} is missing")


@pytest.mark.parametrize(
    ("port", "value", "reason"),
    [("m_axis_tvalid", "0", "timed out"), ("s_axis_tready", "1'bx", "unknown")],
)
def test_a_broken_handshake_fails(port, value, reason, tmp_path):
    design = first_stream_design()
    text = with_output_forced(design, port, value)
    check_fails(icarus(write_design(design, tmp_path, text=text)), reason)


@pytest.mark.parametrize("pick", [lambda: sample("corrector", "lut4"), first_stream_design])
def test_the_command_in_the_header_runs_it_in_verilator(pick, tmp_path):
    design = pick()
    write_design(design, tmp_path, text=verilog_of(design))
    bench = (tmp_path / f"{design.module}_tb.v").read_text()
    build, program = re.search(r"\$ (verilator .*) && (.*)", bench).groups()
    unoptimised = ["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
    run(*build.split(), *unoptimised, cwd=tmp_path)

    def simulate():
        return run("env", program, cwd=tmp_path, check=False)

    check_passes(simulate())
    expected = tmp_path / f"{design.module}_tb_expected.hex"
    heading, *rows = expected.read_text().splitlines()
    expected.write_text("\n".join([heading, *rows[1:], rows[0], ""]))
    check_fails(simulate(), "should be")
    expected.unlink()
    check_fails(simulate(), "is missing")
