"""Repetition codes."""

from hdlcodes.codes.cyclic import CyclicCode
from hdlcodes.errors import InputError
from hdlcodes.limits import MAX_POLYNOMIAL_LENGTH, require_range


def repetition(length: int, dimension: int) -> CyclicCode:
    """Build the polynomial code with g = p^(N-1) + ... + p + 1."""
    require_range("N of a repetition code", length, 2, MAX_POLYNOMIAL_LENGTH)
    if dimension != 1:
        raise InputError(f"a repetition code has one message bit: write repetition:{length},1")
    return CyclicCode((1 << length) - 1, length)
