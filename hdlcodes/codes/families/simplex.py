"""Simplex, or maximum-length, codes."""

from hdlcodes.algebra.field import Field, default_field
from hdlcodes.algebra.polynomial import divide
from hdlcodes.codes.cyclic import CyclicCode
from hdlcodes.errors import InputError
from hdlcodes.limits import MAX_POLYNOMIAL_LENGTH, require_range


def simplex(length: int, dimension: int, *, field: int | None = None) -> CyclicCode:
    """Build the polynomial code of length 2^K - 1 whose h(p) is the field polynomial."""
    degree = require_range("N of a simplex code", length, 3, MAX_POLYNOMIAL_LENGTH).bit_length()
    if (length, dimension) != ((1 << degree) - 1, degree):
        raise InputError(
            f"there is no simplex:{length},{dimension}. N is 2^K - 1, as in "
            f"simplex:{(1 << degree) - 1},{degree}"
        )
    check = default_field(degree) if field is None else Field(field)
    if check.degree != degree:
        raise InputError(f"--field must have degree {degree} for this code, not {check.degree}")
    return CyclicCode(divide(1 << length | 1, check.polynomial)[0], length)
