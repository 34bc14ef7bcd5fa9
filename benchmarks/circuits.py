"""Size and speed of circuits."""

import random
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from benchmarks import peers
from benchmarks.flow import Source, measure, ours
from benchmarks.peers import CRC32
from benchmarks.table import Entry, Table
from hdlcodes import LinearCode, lookup
from hdlcodes.algebra.bits import ints_to_rows, rows_to_ints
from hdlcodes.algebra.matrix import identity
from hdlcodes.algebra.polynomial import remainder
from hdlcodes.xor import build_network

OURS = "hdlcodes"
_MASKED = "Masked reductions"
_MEMORY_CODES = ("opentitan-39-32", "opentitan-72-64", "secded:32", "secded:64")
_ECC_PEERS = {
    "encoder": {_MASKED: peers.masked_encoder, "LiteX": peers.litex_encoder},
    "corrector": {_MASKED: peers.masked_corrector, "LiteX": peers.litex_corrector},
}
# Each with the most bits a clock to try: synthesis of an unshared CRC takes many minutes past 64.
_CRC_PEERS: dict[str, tuple[Callable[[int], Source], int]] = {
    "Amaranth": (peers.amaranth_crc, 128),
    "crcgen": (peers.crcgen_crc, 64),
    "crcZero": (peers.crczero_crc, 64),
    _MASKED: (peers.masked_crc, 64),
}


def _add(table: Table, label: str, sources: Mapping[str, Source], **flow: Any) -> None:
    row = table.rows.setdefault(label, {})
    row |= {who: measure(f"{label}, {who}", source, **flow) for who, source in sources.items()}


def _ecc_sources(name: str, block: str, target: str) -> dict[str, Source]:
    others = {who: make(lookup(name)) for who, make in _ECC_PEERS[block].items()}
    return {OURS: ours(name, block, target=target), **others}


def ecc() -> Table:
    table = Table("Circuit")
    for block in _ECC_PEERS:
        for name in _MEMORY_CODES:
            generic = {f"{OURS}, generic": ours(name, block)}
            _add(table, f"`{name}` {block}", _ecc_sources(name, block, "lut4") | generic)
    pipelined = ours("secded:64", "corrector", target="lut4", latency="max")
    _add(table, "`secded:64` corrector, `--latency max`", {OURS: pipelined})
    golay = lookup("golay:24,12")
    sources = {OURS: ours(golay, "encoder", target="lut4"), _MASKED: peers.masked_encoder(golay)}
    _add(table, "`golay:24,12` encoder", sources)
    return table


def crc() -> Table:
    table = Table("Circuit")
    for width in (8, 32, 64, 128):
        sources = {OURS: ours(CRC32, "crc", width=width, target="lut4")}
        sources |= {who: make(width) for who, (make, most) in _CRC_PEERS.items() if width <= most}
        if width <= 64:
            sources[f"{OURS}, generic"] = ours(CRC32, "crc", width=width)
        _add(table, f"CRC-32, {width} bits", sources)
        if width in (32, 64):
            shallow = ours(CRC32, "crc", width=width, target="lut4", max_depth="min")
            _add(table, f"CRC-32, {width} bits, `--max-depth min`", {OURS: shallow})
    pipelined = ours(CRC32, "crc", width=128, target="lut4", latency="max")
    _add(table, "CRC-32, 128 bits, `--latency max`", {OURS: pipelined})
    return table


def xilinx() -> Table:
    table = Table("Circuit")
    flow = {"family": "xilinx", "fmax": False}
    cases = [(name, "encoder") for name in _MEMORY_CODES[:2]] + [("secded:64", "corrector")]
    for name, block in cases:
        _add(table, f"`{name}` {block}", _ecc_sources(name, block, "lut6"), **flow)
    for width in (32, 64):
        own = ours(CRC32, "crc", width=width, target="lut6")
        sources = {OURS: own, "Amaranth": peers.amaranth_crc(width)}
        _add(table, f"CRC-32, {width} bits", sources, **flow)
    for width in (256, 512):
        sources = {OURS: ours(CRC32, "crc_frame", width=width, target="lut6")}
        _add(table, f"CRC-32 `crc_frame`, {width} bits", sources, **flow)
    return table


def dense() -> Table:
    table = Table("Inputs x outputs")
    generator = random.Random(2026)
    for inputs, outputs in ((24, 24), (32, 32), (48, 24), (64, 32), (128, 32)):
        rows = ints_to_rows([generator.getrandbits(outputs) for _ in range(inputs)], outputs)
        code = LinearCode(generator=np.hstack([identity(inputs), rows]))
        label = f"{inputs} x {outputs}"
        own = measure(label, ours(code, "encoder", target="lut4"), fmax=False)
        plain = measure(f"{label}, masked", peers.masked_encoder(code), fmax=False)
        table.rows[label] = {OURS: own, _MASKED: plain, "Ratio": f"{own.luts / plain.luts:.2f}"}
    return table


def gates() -> Table:
    # Byte i of a column goes to byte j times 2, 1, 1 or 3 in the field of AES, as j - i is 0 to 3.
    columns = [
        sum(
            remainder(product, 0x11B) << 8 * ((byte + step) % 4)
            for step, product in enumerate((2 << bit, 1 << bit, 1 << bit, 3 << bit))
        )
        for byte in range(4)
        for bit in range(8)
    ]
    rows = rows_to_ints(ints_to_rows(columns[::-1], 32).T)
    unshared = sum(row.bit_count() - 1 for row in rows)
    table = Table("AES MixColumns")
    for depth in (3, 10):
        network = build_network(rows, 32, fan_in=2, max_depth=depth, effort="high")
        figures = f"{len(network.gates)} / {network.depth}"
        table.rows[f"`--max-depth {depth}`"] = {OURS: figures, "Unshared": f"{unshared} / 3"}
    return table


def _in_detail(cases: list[tuple[str, str, dict[str, Any]]], too_large: str = "") -> Table:
    """`too_large` is a decoder that is not placed, as it would fill the device."""
    table = Table("Circuit")
    for name, block, options in cases:
        flags = "".join(f" --{key} {value}" for key, value in options.items())
        label = f"`{name} --block {block}{flags}`"
        source = ours(name, block, target="lut4", **options)
        result = measure(label, source, fmax=options.get("decoder") != too_large)
        row: dict[str, Entry] = {OURS: result, "Flip-flops": f"{result.flip_flops:,}"}
        table.rows[label] = row | {"Block RAMs": str(result.block_rams)}
    return table


def decoders() -> Table:
    cases: list[tuple[str, str, dict[str, Any]]] = [
        ("golay:24,12", "corrector", {}),
        ("golay:24,12", "corrector", {"latency": "max"}),
        ("bch:78,64", "corrector", {}),
        ("bch:78,64", "corrector", {"decoder": "table"}),
        ("rm:1,4", "corrector", {}),
        ("nand-bch8", "stream_corrector", {"width": 8}),
    ]
    return _in_detail(cases, too_large="table")


def streams() -> Table:
    return _in_detail(
        [
            ("crc:CRC-32", "crc_frame", {"width": 64}),
            ("crc:CRC-32", "crc_frame", {"width": 64, "latency": "max"}),
            ("crc:CRC-32", "crc_append", {"width": 64}),
            ("crc:CRC-32", "crc_check", {"width": 64}),
            ("ieee-802.3-cl74", "stream_encoder", {"width": 32}),
            ("ieee-802.3-cl74", "stream_corrector", {"width": 32, "burst": 11}),
        ]
    )
