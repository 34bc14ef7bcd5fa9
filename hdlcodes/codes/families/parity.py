"""Single-parity-check codes."""

from hdlcodes.codes.cyclic import CyclicCode
from hdlcodes.errors import InputError
from hdlcodes.limits import MAX_POLYNOMIAL_LENGTH, require_range


def parity(length: int, dimension: int) -> CyclicCode:
    """Build the polynomial code with g = p + 1: the message, then one even-parity bit."""
    require_range("N of a parity code", length, 2, MAX_POLYNOMIAL_LENGTH)
    if dimension != length - 1:
        raise InputError(f"a parity code has one check bit: write parity:{length},{length - 1}")
    return CyclicCode(0b11, length)
