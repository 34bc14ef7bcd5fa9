"""What a corrector asks of a decoder."""

from collections.abc import Callable
from dataclasses import dataclass

from hdlcodes.codes.correction import Correction
from hdlcodes.codes.linear import LinearCode
from hdlcodes.logic import Bit, Circuit


@dataclass(frozen=True)
class Verdict:
    """The bits to flip, lowest port bit first, and the flags. An uncorrectable word has no flip."""

    flips: list[Bit]
    corrected: Bit
    uncorrectable: Bit


@dataclass(frozen=True)
class Decoder:
    """A way to get from a syndrome to its error pattern.

    `objection` says why it cannot make a correction, or is None if it can.
    """

    name: str
    method: str
    objection: Callable[[LinearCode, Correction], str | None]
    locate: Callable[[Circuit, LinearCode, Correction, list[Bit]], Verdict]
