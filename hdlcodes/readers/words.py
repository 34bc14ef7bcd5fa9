"""Words of a known length."""

import os
import re
from typing import Any

import numpy as np

from hdlcodes.errors import InputError
from hdlcodes.readers.files import text_of


def read_word(source: Any, length: int) -> np.ndarray:
    """Return one word of `length` bits."""
    if not isinstance(source, str):
        source = "".join(str(int(bit)) for bit in source)
    bits = re.sub(r"[\s,_\[\]()]", "", source)
    if len(bits) != length or set(bits) - {"0", "1"}:
        raise InputError(f'"{source}" is not a word of {length} bits')
    return np.array(list(bits), dtype=np.uint8)


def read_words(source: Any, length: int) -> np.ndarray:
    """Return words of `length` bits, one to a row."""
    items = [source] if isinstance(source, str | os.PathLike) else source
    lines = []
    for item in items:
        lines += text_of(item).splitlines() if isinstance(item, str | os.PathLike) else [item]
    return np.array([read_word(line, length) for line in lines], dtype=np.uint8)
