"""Hamming codes, shortened and extended."""

from hdlcodes.algebra.polynomial import degree
from hdlcodes.codes.families.bch import bch
from hdlcodes.codes.linear import LinearCode
from hdlcodes.errors import InputError
from hdlcodes.limits import MAX_POLYNOMIAL_LENGTH, require_range


def least_check_bits(dimension: int) -> int:
    """Return the fewest check bits that correct one error among K message bits."""
    return (dimension + dimension.bit_length()).bit_length()


def hamming(length: int, dimension: int, *, field: int | None = None) -> LinearCode:
    """Build `bch` with t = 1. One check bit more than the least means its extension."""
    most = MAX_POLYNOMIAL_LENGTH - MAX_POLYNOMIAL_LENGTH.bit_length()
    checks = least_check_bits(require_range("K of a Hamming code", dimension, 1, most))
    shortest = dimension + checks
    if length not in (shortest, shortest + 1):
        raise InputError(
            f"there is no hamming:{length},{dimension}. For K = {dimension} there are "
            f"hamming:{shortest},{dimension} and hamming:{shortest + 1},{dimension} (SEC-DED)"
        )
    if field is not None and degree(field) != checks:
        raise InputError(f"--field must have degree {checks} for this code, not {degree(field)}")
    code = bch(shortest, dimension, field=field)
    return code if length == shortest else code.extend()
