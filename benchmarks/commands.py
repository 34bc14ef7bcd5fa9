"""Time and memory of whole commands, each in a process of its own."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence

from benchmarks.peers import crcgen_command
from benchmarks.table import Entry, Table

_AMARANTH_EXPORT = """
from amaranth.back import verilog
from amaranth.lib.crc import catalog
core = catalog.CRC32_ISO_HDLC({width}).create()
verilog.convert(core, ports=[core.start, core.valid, core.data, core.crc, core.match_detected])
"""


def _hdlcodes(line: str) -> list[str]:
    return [sys.executable, "-m", "hdlcodes", *line.split()]


def _run(command: Sequence[str], folder: str) -> dict[str, Entry]:
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise RuntimeError(f"{' '.join(command)} failed")
    print(f"{' '.join(command[1:])}: {seconds:.1f} s", file=sys.stderr)
    return {"Seconds": f"{seconds:.1f}", "MiB": f"{usage.ru_maxrss / 1024:,.0f}"}


def _timed(lines: Sequence[str], warm_up: str) -> Table:
    with tempfile.TemporaryDirectory() as folder:
        _run(_hdlcodes(warm_up), folder)
        return Table("Command", {f"`{line}`": _run(_hdlcodes(line), folder) for line in lines})


def generate() -> Table:
    lines = ["info secded:64", *(f"generate secded:{size}" for size in (64, 640, 1024, 4083))]
    lines += [f"generate crc:CRC-32 --width {width}" for width in (64, 640, 1024)]
    return _timed(lines, warm_up="generate hamming:7,4")


def verify() -> Table:
    table = Table("`hdlcodes verify` on the output for")
    codes = ("secded:64", "secded:1024", "golay:24,12", "bch:78,64", "crc:CRC-32 --width 512")
    for code in codes:
        with tempfile.TemporaryDirectory() as folder:
            _run(_hdlcodes(f"generate {code} --no-verify -o rtl"), folder)
            table.rows[f"`{code}`"] = _run(_hdlcodes("verify rtl"), folder)
    return table


def bitstream() -> Table:
    line = "bitstream secded:32 --board icebreaker"
    return _timed([line], warm_up=line)


def export() -> Table:
    table = Table("Seconds, for CRC-32 at")
    with tempfile.TemporaryDirectory() as folder:
        _run(_hdlcodes("generate hamming:7,4"), folder)
        for width in (32, 128, 512):
            commands = {
                "hdlcodes": _hdlcodes(f"generate crc:CRC-32 --width {width} --no-verify"),
                "Amaranth": [sys.executable, "-c", _AMARANTH_EXPORT.format(width=width)],
                "crcgen": crcgen_command(width),
            }
            row = {who: _run(command, folder)["Seconds"] for who, command in commands.items()}
            table.rows[f"{width} bits"] = row
    return table
