import os
import sys
from pathlib import Path

from hdlcodes.blocks import BLOCKS
from hdlcodes.export.fusesoc import core_file
from tests.export.checks import check_passes, write_design, write_files
from tests.export.samples import sample, verilog_of
from tests.tools import run, tool


def test_fusesoc_lints_and_simulates_a_core(tmp_path, monkeypatch):
    tool("verilator"), tool("iverilog")
    for variable in ("XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    designs = [sample(block, "lut4") for block in BLOCKS]
    for design in designs:
        write_design(design, tmp_path, text=verilog_of(design))
    write_files(core_file("lut4", designs), tmp_path)

    def fusesoc(target, **options):
        arguments = ["--cores-root", ".", "run", "--target", target, "lut4"]
        return run("fusesoc", *arguments, cwd=tmp_path, **options)

    for design in (designs[0], designs[-1]):
        fusesoc(f"lint_{design.kind.name}")
        check_passes(fusesoc(f"sim_{design.kind.name}"))
    write_design(designs[0], tmp_path, text=verilog_of(designs[0]).replace(" ^ ", " | "))
    assert fusesoc(f"sim_{designs[0].kind.name}", check=False).returncode != 0
