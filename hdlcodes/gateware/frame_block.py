"""What the framed CRC blocks share: taking byte frames in, and undoing a last beat's padding."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np
from amaranth.hdl import Module, Signal, Value
from amaranth.lib.crc import Algorithm

from hdlcodes.algebra.polynomial import power_mod, remainder
from hdlcodes.codes.crc import CrcModel
from hdlcodes.errors import InputError
from hdlcodes.gateware.crc import crc_system
from hdlcodes.gateware.linear import add_constant, apply_matrix
from hdlcodes.gateware.recurrence import Feed, Recurrence, Tags
from hdlcodes.gateware.stream_block import StreamBlock
from hdlcodes.gateware.system import System, matrix_of
from hdlcodes.limits import MAX_WIDTH, require_range
from hdlcodes.logic import FALSE, Bit, Circuit, invert


@dataclass(frozen=True)
class Beat:
    """An input beat in a circuit. `absent` marks the bytes past a frame's end, which are zero."""

    data: list[Bit]
    absent: list[Bit]
    first: Bit
    valid: Bit
    last: Bit


class FrameBlock(StreamBlock):
    """A block that runs one CRC engine over byte frames, with their last beats padded by zeros."""

    _meanings: ClassVar[Mapping[str, str]] = {
        "s_axis_tdata": "bytes of a frame, the first in bits 7:0",
        "s_axis_tkeep": "on a last beat, a one for each byte from byte 0 on; otherwise ignored",
        "m_axis_tkeep": "a one for each byte, from byte 0 on",
    }
    _recurrence: Recurrence

    def _configure(self, model: CrcModel | Algorithm | str, width: int) -> None:
        self._model = CrcModel.of(model)
        self._lanes, rest = divmod(require_range("width", width, 1, MAX_WIDTH), 8)
        if rest:
            raise InputError(
                f"frames are made of bytes: width must be a multiple of 8, not {width}"
            )

    @property
    def model(self) -> CrcModel:
        return self._model

    @property
    def latency(self) -> int:
        return self._recurrence.latency

    def notes(self) -> list[str]:
        return [
            "Every beat of a frame is full but the last, which has at least one byte. Its other "
            "bytes may hold anything. Frames may follow one another with no idle clock. rst "
            "drops any frame in progress."
        ]

    def _crc_bytes(self) -> int:
        if self._model.width % 8:
            raise InputError(
                f"only a CRC of whole bytes can be part of a byte frame, and this one has "
                f"{self._model.width} bits. crc_frame takes any CRC"
            )
        return self._model.width // 8

    def _system(self) -> System:
        """The CRC without its final XOR, in the bit order of the finished one."""
        system = crc_system(self._model, 8 * self._lanes)
        return replace(system, offset=np.zeros_like(system.offset))

    def _beat(self, circuit: Circuit) -> Beat:
        raw = circuit.input("bytes", 8 * self._lanes)
        keep = circuit.input("keep", self._lanes)
        (first,) = circuit.input("first", 1, resting=1)
        (valid,), (last,) = circuit.input("offered", 1), circuit.input("last", 1)
        absent = [FALSE, *(circuit.all_of([last, invert(bit)]) for bit in keep[1:])]
        data = [circuit.all_of([bit, invert(absent[i // 8])]) for i, bit in enumerate(raw)]
        return Beat(data, absent, first, valid, last)

    def _feed(self, beat: Beat, tags: Tags, extra: Sequence[Bit] = ()) -> Feed:
        lanes = in_bytes(beat.data)
        ordered = lanes if self._model.parameters.refin else lanes[::-1]
        data = [bit for lane in ordered for bit in lane]
        return Feed([*data, *extra], beat.first, beat.valid, tags=tags)

    def _padding(self, circuit: Circuit, beat: Beat) -> list[Bit]:
        """The number of absent bytes. They are all at the top, which makes it linear in them."""
        steps = (1 << i for i in range((self._lanes - 1).bit_length()))
        return [circuit.parity(beat.absent[-step::-step]) for step in steps]

    def _finished(self, circuit: Circuit, padded: list[Bit], padding: list[Bit]) -> list[Bit]:
        """The CRC of a frame, from that of the frame and `padding` bytes of zeros."""
        size, polynomial = self._model.width, self._model.polynomial
        order = -1 if self._model.parameters.refout else 1
        bits = padded[::order]
        for index, wanted in enumerate(padding):
            # Dividing by p^shift moves the high bits down, so only the low ones need XOR trees.
            shift = 8 << index
            back = power_mod(polynomial >> 1, shift, polynomial)
            low = bits[:shift]
            matrix = matrix_of([remainder(back << i, polynomial) for i in range(len(low))], size)
            moved = [*bits[shift:], *[FALSE] * len(low)]
            terms = zip(moved, apply_matrix(circuit, matrix, low), bits, strict=True)
            bits = [circuit.mux(wanted, circuit.parity([a, b]), old) for a, b, old in terms]
        return add_constant(bits[::order], crc_system(self._model, 1).offset)

    def _add_engine(self, m: Module, enable: Value | None = None) -> dict[str, Value]:
        """Take beats from `i` whenever `enable` is high, and return the engine's outputs."""
        payload = self.i.payload
        first = Signal(init=1)
        m.d.comb += self.i.ready.eq(1 if enable is None else enable)
        with m.If(self.i.valid & self.i.ready):
            m.d.sync += first.eq(payload.last)
        inputs = {
            "bytes": payload.data,
            "keep": payload.keep,
            "last": payload.last,
            "first": first,
            "offered": self.i.valid,
        }
        return self._recurrence.add_to(m, inputs, enable=enable)


def in_bytes(bits: Sequence[Bit]) -> list[list[Bit]]:
    return [list(bits[i : i + 8]) for i in range(0, len(bits), 8)]


def beat_tags(beat: Beat) -> Tags:
    """The whole beat, for a block that passes it on."""
    return {
        "beat_data": beat.data,
        "beat_absent": beat.absent[1:],
        "beat_valid": [beat.valid],
        "beat_last": [beat.last],
    }
