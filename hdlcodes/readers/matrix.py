"""A matrix from any source."""

import os
import re
from typing import Any

import numpy as np

from hdlcodes.errors import InputError
from hdlcodes.readers.files import text_of


def read_matrix(
    source: Any, *, name: str | None = None, transpose: bool = False, role: str | None = None
) -> np.ndarray:
    """Return the binary matrix in a file, inline text, list or array."""
    if isinstance(source, str | os.PathLike):
        text = text_of(source).strip()
        source = re.split(r"[;\n]" if re.search(r"[;\n]|\b\d\b", text) else r"\s+", text)
    if hasattr(source, "toarray"):
        source = source.toarray()
    rows = [list(re.sub(r"[\s,]", "", row)) if isinstance(row, str) else row for row in source]
    try:
        matrix = np.atleast_2d(np.array(rows).astype(int))
    except ValueError:
        raise InputError("a matrix needs rows of 0 and 1, all of one length") from None
    if not matrix.size or not np.isin(matrix, (0, 1)).all():
        raise InputError("a matrix needs rows of 0 and 1")
    return (matrix.T if transpose else matrix).astype(np.uint8)
