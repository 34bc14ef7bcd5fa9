"""The framed CRC blocks, and what the reference model expects of them."""

import random
from collections.abc import Iterable, Sequence

from hdlcodes.blocks.bench import StreamBench, stalls
from hdlcodes.blocks.kind import BlockKind, Trial, needs_crc
from hdlcodes.codes.crc import CrcModel
from hdlcodes.errors import InputError
from hdlcodes.gateware.crc_append import CrcAppend
from hdlcodes.gateware.crc_check import CrcCheck
from hdlcodes.gateware.crc_frame import CrcFrame
from hdlcodes.gateware.frame_block import FrameBlock
from hdlcodes.phrases import plural

_RANDOM_FRAMES = 30
# More than the clocks that a beat can take under the stalls of both sides.
_CLOCKS_A_BEAT = 20


def trailer(model: CrcModel, frame: bytes) -> bytes:
    """The CRC of `frame`, as the bytes that follow it."""
    crc = model.compute(frame)
    return crc.to_bytes(model.width // 8, "little" if model.parameters.refout else "big")


def frame_bench(block: CrcFrame, frames: Sequence[bytes] | None = None) -> StreamBench:
    sent = _frames(block) if frames is None else frames
    crcs = {"crc": [block.model.compute(frame) for frame in sent]}
    return _bench(block, sent, crcs, {}, given=frames is not None)


def append_bench(block: CrcAppend, frames: Sequence[bytes] | None = None) -> StreamBench:
    sent = _frames(block) if frames is None else frames
    expected = _beats("m", (frame + trailer(block.model, frame) for frame in sent), _lanes(block))
    return _bench(block, sent, expected, {}, given=frames is not None)


def check_bench(block: CrcCheck, frames: Sequence[bytes] | None = None) -> StreamBench:
    model, lanes = block.model, _lanes(block)
    size = model.width // 8
    sent = _checked_frames(block) if frames is None else frames
    passed = [frame for frame in sent if len(frame) > size]
    expected = _beats("m", (frame[:-size] for frame in passed), lanes)
    verdicts = (frame[-size:] != trailer(model, frame[:-size]) for frame in passed)
    expected["m_axis_tuser"] = [int(last and next(verdicts)) for last in expected["m_axis_tlast"]]
    kept = [(1 << 8 * keep.bit_length()) - 1 for keep in expected["m_axis_tkeep"]]
    return _bench(block, sent, expected, {"m_axis_tdata": kept}, given=frames is not None)


def _lanes(block: FrameBlock) -> int:
    return len(block.i.payload.keep)


def _frames(block: FrameBlock) -> list[bytes]:
    """Every way to end a first beat and a later one, then frames of random lengths."""
    generator, lanes = random.Random(0), _lanes(block)
    longest = 2 * lanes + block.model.width // 8
    lengths = [*range(1, longest + 1)]
    lengths += [generator.randint(1, longest + 2 * lanes) for _ in range(_RANDOM_FRAMES)]
    generator.shuffle(lengths)
    return [generator.randbytes(length) for length in lengths]


def _checked_frames(block: CrcCheck) -> list[bytes]:
    """Good frames, as many with a wrong bit, and some too short to hold a CRC."""
    generator, size = random.Random(1), block.model.width // 8
    frames = []
    for payload in _frames(block):
        frame = bytearray(payload + trailer(block.model, payload))
        frames.append(bytes(frame))
        frame[generator.randrange(len(frame))] ^= 1 << generator.randrange(8)
        frames.append(bytes(frame))
        if generator.random() < 0.25:
            frames.append(generator.randbytes(generator.randint(1, size)))
    return frames


def _beats(side: str, frames: Iterable[bytes], lanes: int) -> dict[str, list[int]]:
    """The ports of the "s" or "m" side. What an input must ignore is filled with noise."""
    generator = random.Random(2)
    data, keep, last = [], [], []
    for frame in frames:
        for start in range(0, len(frame), lanes):
            piece = frame[start : start + lanes]
            noise = generator.randbytes(lanes - len(piece)) if side == "s" else b""
            data.append(int.from_bytes(piece + noise, "little"))
            keep.append((1 << len(piece)) - 1)
            last.append(int(start + lanes >= len(frame)))
    return {f"{side}_axis_tdata": data, f"{side}_axis_tkeep": keep, f"{side}_axis_tlast": last}


def _bench(
    block: FrameBlock,
    frames: Sequence[bytes],
    expected: dict[str, list[int]],
    compared: dict[str, list[int]],
    *,
    given: bool,
) -> StreamBench:
    sent = _beats("s", frames, _lanes(block))
    beats = len(sent["s_axis_tlast"]) + len(next(iter(expected.values())))
    strobed = isinstance(block, CrcFrame)
    return StreamBench(
        sent,
        expected,
        offer=[True] if given else stalls(0),
        accept=[True] if given else stalls(1),
        max_cycles=_CLOCKS_A_BEAT * (beats + block.latency),
        coverage=plural(len(frames), "given frame")
        if given
        else f"{len(frames)} frames that end at every byte of a beat, with stalls",
        compared=compared,
        valid="crc_valid" if strobed else "m_axis_tvalid",
        ready=None if strobed else "m_axis_tready",
        idle_cycles=block.latency + 4,
    )


def _read(block: FrameBlock, item: object) -> list[bytes]:
    if not isinstance(item, bytes) or not item:
        raise InputError("a frame is one or more bytes: give --text or --hex")
    return [item]


def _results(
    block: FrameBlock, frames: list[bytes], cycles: list[dict[str, int]]
) -> list[dict[str, str]]:
    if isinstance(block, CrcFrame):
        return [{"crc": block.model.hex(cycle["crc"])} for cycle in cycles if cycle["crc_valid"]]
    rows, frame = [], b""
    for cycle in (cycle for cycle in cycles if cycle["m_axis_tvalid"]):
        piece = cycle["m_axis_tdata"].to_bytes(_lanes(block), "little")
        frame += piece[: cycle["m_axis_tkeep"].bit_length()]
        if cycle["m_axis_tlast"]:
            verdict = {"bad": str(cycle["m_axis_tuser"])} if "m_axis_tuser" in cycle else {}
            rows.append({"frame": frame.hex(" "), **verdict})
            frame = b""
    return rows


_TRIAL = Trial(_read, _results)
CRC_FRAME = BlockKind(
    "crc_frame", "byte frames in, the CRC of each out", CrcFrame, needs_crc, frame_bench, _TRIAL
)
CRC_APPEND = BlockKind(
    "crc_append", "adds its CRC to each byte frame", CrcAppend, needs_crc, append_bench, _TRIAL
)
CRC_CHECK = BlockKind(
    "crc_check", "checks and strips each frame's CRC", CrcCheck, needs_crc, check_bench, _TRIAL
)
