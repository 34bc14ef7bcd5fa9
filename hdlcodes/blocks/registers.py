"""The register blocks, and what the reference model expects of them."""

import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from hdlcodes.algebra.bits import reflected
from hdlcodes.algebra.polynomial import divide
from hdlcodes.blocks.bench import CycleBench
from hdlcodes.blocks.kind import BlockKind, Trial, needs_crc, needs_polynomial
from hdlcodes.codes.crc import CrcModel
from hdlcodes.errors import InputError
from hdlcodes.gateware import Crc, Divider
from hdlcodes.gateware.register_block import RegisterBlock
from hdlcodes.phrases import plural
from hdlcodes.readers.words import read_bit_string

_RANDOM_CLOCKS = 200

# The model's state after a word of data. A state's first entries are the block's outputs.
State = tuple[int, ...]
Advance = Callable[[State, int], State]


class Clock(NamedTuple):
    start: bool
    valid: bool
    data: int
    rst: bool = False


def divider_bench(block: Divider, words: Sequence[Sequence[int]] | None = None) -> CycleBench:
    """`words` has, for each dividend, its pieces of `data`."""
    width = len(block.data)

    def advance(state: State, data: int) -> State:
        return divide(state[0] << width | data, block.polynomial)[::-1]

    clocks, covered = _stimulus(width, len(block.remainder)) if words is None else _given(words)
    return _bench(clocks, ("remainder", "quotient"), (0, 0), advance, block.latency, covered)


def crc_bench(block: Crc, words: Sequence[Sequence[int]] | None = None) -> CycleBench:
    """`words` has, for each message, its pieces of `data`."""
    model, width = block.model, len(block.data)
    size, _, init, refin, refout, xorout = model.parameters
    residue = model.residue

    def seen(register: int) -> State:
        ordered = reflected(register, size) if refout else register
        return ordered ^ xorout, int(ordered == residue), register

    def advance(state: State, data: int) -> State:
        dividend = state[2] << width ^ (reflected(data, width) if refin else data) << size
        return seen(divide(dividend, model.polynomial)[1])

    if words is None:
        clocks, covered = _stimulus(width, size)
        clocks += _clocks_of(_checked_messages(model, width))
        covered += ", messages that end in their CRC"
    else:
        clocks, covered = _given(words)
    return _bench(clocks, ("crc", "match_detected"), seen(init), advance, block.latency, covered)


def _checked_messages(model: CrcModel, width: int) -> Iterator[list[int]]:
    """Messages with their CRC, each also with one bit of it wrong."""
    size, _, _, refin, refout, _ = model.parameters
    generator = random.Random(1)
    count = size // width + 2
    for flip in (0, 1, 0, 1 << size - 1, 0, 1 << size // 2):
        length = count * width - size
        message = generator.getrandbits(length)
        crc = model.compute_words([reflected(message, length) if refin else message], length)
        bits = (message << size | (reflected(crc, size) if refout else crc)) ^ flip
        yield _pieces(f"{bits:0{count * width}b}", width, refin)


def _pieces(bits: str, width: int, low_first: bool = False) -> list[int]:
    """Bits in the order of the wire, as values of `data`."""
    order = -1 if low_first else 1
    return [int(bits[i : i + width][::order], 2) for i in range(0, len(bits), width)]


def _given(words: Sequence[Sequence[int]]) -> tuple[list[Clock], str]:
    return _clocks_of(words), plural(len(words), "given word")


def _clocks_of(words: Iterable[Sequence[int]]) -> list[Clock]:
    return [Clock(i == 0, True, data) for word in words for i, data in enumerate(word)]


def _stimulus(width: int, size: int) -> tuple[list[Clock], str]:
    generator = random.Random(0)
    clocks = [Clock(False, False, 0), *_clocks_of([1 << i] for i in range(width))]
    # Enough words to fill the register, and then to go through many of its states.
    clocks += _clocks_of([[generator.getrandbits(width) for _ in range(size // width + size + 8)]])
    for i in range(_RANDOM_CLOCKS):
        start, valid = generator.random() < 0.15, generator.random() < 0.7
        clocks.append(Clock(start, valid, generator.getrandbits(width), i == _RANDOM_CLOCKS // 2))
    return clocks, f"every basis word, {_RANDOM_CLOCKS} random clocks with a reset"


def _bench(
    clocks: list[Clock],
    outputs: Sequence[str],
    initial: State,
    advance: Advance,
    latency: int,
    covered: str,
) -> CycleBench:
    clocks = [Clock(False, False, 0, rst=True), *clocks, *[Clock(False, False, 0)] * latency]
    expected: dict[str, list[int | None]] = {name: [None] for name in outputs}
    # The states that are still on their way to the outputs, the newest last.
    states = [initial] * latency
    for clock in clocks[:-1]:
        state = initial if clock.start else states[-1]
        states = [*states[1:], advance(state, clock.data) if clock.valid else state]
        if clock.rst:
            states = [initial] * latency
        for name, value in zip(outputs, states[0], strict=False):
            expected[name].append(value)
    inputs = {name: [int(getattr(clock, name)) for clock in clocks] for name in Clock._fields}
    return CycleBench(inputs, expected, covered, latency)


def _read_dividend(block: Divider, item: object) -> list[list[int]]:
    bits, width = read_bit_string(item), len(block.data)
    return [_pieces("0" * (-len(bits) % width) + bits, width)]


def _read_message(block: Crc, item: object) -> list[list[int]]:
    width, refin = len(block.data), block.model.parameters.refin
    if isinstance(item, bytes):
        bits = "".join(f"{reflected(byte, 8) if refin else byte:08b}" for byte in item)
    else:
        bits = read_bit_string(item)
    if not bits:
        raise InputError("the message is empty. Give one or more bytes")
    if len(bits) % width:
        raise InputError(
            f"the crc block takes whole words of {width} bits, and this message has {len(bits)}. "
            "Change --width, or use --block crc_frame"
        )
    return [_pieces(bits, width, refin)]


def _answers(
    block: RegisterBlock, words: list[list[int]], cycles: list[dict[str, int]]
) -> Iterator[tuple[list[int], list[dict[str, int]]]]:
    """Each word, with the cycles that show the effect of its pieces."""
    first = 1 + block.latency
    for word in words:
        yield word, cycles[first : first + len(word)]
        first += len(word)


def _divider_results(
    block: Divider, words: list[list[int]], cycles: list[dict[str, int]]
) -> list[dict[str, str]]:
    width = len(block.data)
    return [
        {
            "dividend": "".join(f"{piece:0{width}b}" for piece in word),
            "quotient": "".join(f"{cycle['quotient']:0{width}b}" for cycle in shown),
            "remainder": f"{shown[-1]['remainder']:0{len(block.remainder)}b}",
        }
        for word, shown in _answers(block, words, cycles)
    ]


def _crc_results(
    block: Crc, words: list[list[int]], cycles: list[dict[str, int]]
) -> list[dict[str, str]]:
    return [
        {
            "bits": str(len(word) * len(block.data)),
            "crc": block.model.hex(shown[-1]["crc"]),
            "match_detected": str(shown[-1]["match_detected"]),
        }
        for word, shown in _answers(block, words, cycles)
    ]


DIVIDER = BlockKind(
    "divider",
    "LFSR division by g(p): bits in, quotient and remainder out",
    Divider,
    needs_polynomial,
    divider_bench,
    Trial(_read_dividend, _divider_results),
    by_default=True,
)
CRC = BlockKind(
    "crc",
    "words in, running CRC out",
    Crc,
    needs_crc,
    crc_bench,
    Trial(_read_message, _crc_results),
    by_default=True,
)
