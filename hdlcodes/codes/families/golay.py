"""The binary Golay code and its extension."""

from hdlcodes.codes.cyclic import CyclicCode
from hdlcodes.codes.linear import LinearCode
from hdlcodes.errors import InputError

GOLAY_POLYNOMIAL = 0xC75


def golay(length: int, dimension: int) -> LinearCode:
    """Build the (23,12) polynomial code with g = 0xC75, or extend it to (24,12)."""
    if (length, dimension) not in ((23, 12), (24, 12)):
        raise InputError(
            f"there is no golay:{length},{dimension}. There are golay:23,12 and golay:24,12, "
            "and --shorten makes shorter codes of them"
        )
    code = CyclicCode(GOLAY_POLYNOMIAL, 23)
    return code if length == 23 else code.extend()
