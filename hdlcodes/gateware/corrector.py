"""The corrector: from a received word to its message, in one pass."""

from collections.abc import Mapping
from typing import ClassVar

from hdlcodes.codes.correction import Correction
from hdlcodes.codes.linear import LinearCode
from hdlcodes.errors import InputError
from hdlcodes.gateware.decoders import DECODERS
from hdlcodes.gateware.linear import (
    add_constant,
    apply_matrix,
    received_input,
    require_block_code,
    syndrome_of,
)
from hdlcodes.gateware.word_block import WordBlock
from hdlcodes.logic import Circuit, Depth, Effort, Latency, Target, Tuning


class Corrector(WordBlock):
    """Corrects `received`, giving `message`, `codeword`, `syndrome` and two exclusive flags.

    By default it corrects every pattern of up to t errors. `correct` lowers that, `burst` corrects
    single bursts instead, and `complete` every coset leader. Any other nonzero syndrome raises
    `uncorrectable`, and leaves the word as it came.

    It is combinational unless it has a `latency`, which adds `enable`, `in_valid` and `out_valid`.
    """

    _meanings: ClassVar[Mapping[str, str]] = {
        **WordBlock._meanings,
        "message": "the message of the corrected word, with its first bit at the top",
        "codeword": "the corrected word, or received if that is uncorrectable",
        "corrected": "high if errors were found and corrected",
        "uncorrectable": "high if errors were found and left; never together with corrected",
    }

    def __init__(
        self,
        code: LinearCode,
        *,
        correct: int | None = None,
        burst: int | None = None,
        complete: bool = False,
        decoder: str = "auto",
        latency: Latency = 0,
        target: Target = "generic",
        max_depth: Depth = None,
        effort: Effort = "normal",
    ) -> None:
        require_block_code(code)
        self._correction = Correction.of(code, correct=correct, burst=burst, complete=complete)
        self._decoder = DECODERS["table"]
        if objection := self._decoder.objection(code, self._correction):
            raise InputError(objection)
        circuit = Circuit(Tuning(target, max_depth, effort))
        received = received_input(circuit, code)
        syndrome = syndrome_of(circuit, code, received)
        verdict = self._decoder.locate(circuit, code, self._correction, syndrome)
        codeword = [circuit.parity(pair) for pair in zip(received, verdict.flips, strict=True)]
        message = apply_matrix(circuit, code.message_matrix, add_constant(codeword, code.mask))
        circuit.output("message", message)
        circuit.output("codeword", codeword)
        circuit.output("syndrome", syndrome)
        circuit.output("corrected", [verdict.corrected])
        circuit.output("uncorrectable", [verdict.uncorrectable])
        super().__init__(code, circuit, latency)

    @property
    def correction(self) -> Correction:
        """What the block promises to correct."""
        return self._correction

    def notes(self) -> list[str]:
        return [
            f"It {self._correction.describe()}. Any other nonzero syndrome raises "
            "uncorrectable and leaves the word as it came.",
            f"The {self._decoder.name} decoder {self._decoder.method}.",
            *super().notes(),
        ]
