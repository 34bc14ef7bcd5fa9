"""The CRC register."""

from collections.abc import Mapping
from typing import ClassVar

from amaranth.lib.crc import Algorithm

from hdlcodes.algebra.bits import to_bits
from hdlcodes.algebra.matrix import identity
from hdlcodes.algebra.polynomial import powers_of_p
from hdlcodes.codes.crc import CrcModel
from hdlcodes.gateware.recurrence import Tags
from hdlcodes.gateware.register_block import RegisterBlock
from hdlcodes.gateware.system import System, matrix_of
from hdlcodes.limits import MAX_WIDTH, require_range
from hdlcodes.logic import Bit, Circuit, Depth, Effort, Latency, Target, Tuning


def crc_system(model: CrcModel, width: int) -> System:
    """One clock of a CRC: x' = (x p^W + data p^r) mod g, seen as the finished CRC."""
    size, _, init, refin, refout, xorout = model.parameters
    powers = powers_of_p(model.polynomial, size + width)
    drive = matrix_of(powers[size:], size)
    return System(
        feedback=matrix_of(powers[width:], size),
        drive=drive[:, ::-1] if refin else drive,
        initial=to_bits(init, size),
        view=identity(size)[::-1] if refout else identity(size),
        offset=to_bits(xorout, size),
    )


class Crc(RegisterBlock):
    """A CRC over words of `width` bits, cycle for cycle the same as `amaranth.lib.crc.Processor`.

    `model` is a `CrcModel`, a name, a model string or an Amaranth `Algorithm`. The top bit of
    `data` goes first, or bit 0 if the model reflects its input. `start` may come with the first
    `valid`. `crc` and `match_detected` follow `latency` clocks later.
    """

    _meanings: ClassVar[Mapping[str, str]] = {
        **RegisterBlock._meanings,
        "data": "the next bits of the message",
        "crc": "the finished CRC of the data since start",
        "match_detected": "high if the data since start ends in its own CRC",
    }

    def __init__(
        self,
        model: CrcModel | Algorithm | str,
        *,
        width: int = 8,
        latency: Latency = 1,
        target: Target = "generic",
        max_depth: Depth = None,
        effort: Effort = "normal",
    ) -> None:
        self._model = CrcModel.of(model)
        width = require_range("width", width, 1, MAX_WIDTH)
        system = crc_system(self._model, width)
        outputs = {"crc": self._model.width, "match_detected": 1}
        super().__init__(system, self._readout, outputs, latency, Tuning(target, max_depth, effort))

    @property
    def model(self) -> CrcModel:
        return self._model

    def _readout(self, circuit: Circuit, crc: list[Bit], tags: Tags) -> None:
        matching = self._model.residue ^ self._model.parameters.xorout
        circuit.output("crc", crc)
        circuit.output("match_detected", [circuit.equals(crc, matching)])

    def notes(self) -> list[str]:
        order = (
            "Bit 0 of data goes first, so the first byte of a wide word is data[7:0]."
            if self._model.parameters.refin
            else "The top bit of data goes first, so the first byte of a wide word is the top one."
        )
        return [order, *super().notes()]
