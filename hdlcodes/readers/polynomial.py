"""A polynomial over GF(2), in any notation."""

import re
from typing import Any

from hdlcodes.errors import InputError

NOTATIONS = ("ascending", "descending", "octal", "normal", "reversed", "koopman")


def read_polynomial(source: Any, *, notation: str | None = None, degree: int | None = None) -> int:
    """Return the polynomial as an integer whose bit i is the coefficient of p^i."""
    if not isinstance(source, str):
        value = int(source)
    elif re.fullmatch(r"0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+", source):
        value = int(source, 0)
    else:
        value = 0
        for term in source.replace(" ", "").split("+"):
            match = re.fullmatch(r"1|[a-zA-Z](?:\^(\d{1,5}))?", term)
            if not match:
                raise InputError(f'"{source}" is not a polynomial such as p^3+p+1')
            value ^= 1 if term == "1" else 1 << int(match[1] or 1)
    if not value & 1:
        raise InputError(f'"{source}" has no constant term')
    return value
