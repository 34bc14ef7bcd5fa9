"""Parity equations."""

import os
import re

import numpy as np

from hdlcodes.errors import InputError
from hdlcodes.readers.files import text_of


def read_equations(source: str | os.PathLike[str]) -> np.ndarray:
    """Return the generator matrix of the word v0, v1, ..., u0, u1, ..."""
    equations = re.findall(r"v(\d+)\s*=([^;\n]*)", text_of(source))
    if not equations:
        raise InputError("no equation such as v0=u0+u1")
    checks = {int(v): [int(u) for u in re.findall(r"\d+", terms)] for v, terms in equations}
    dimension = 1 + max(max(terms) for terms in checks.values())
    parity = [[int(u in checks[v]) for v in sorted(checks)] for u in range(dimension)]
    return np.hstack([parity, np.eye(dimension)]).astype(np.uint8)
