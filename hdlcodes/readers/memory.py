"""Memory images, as Verilog's $readmemh reads them."""

import os
import re
from dataclasses import dataclass

import numpy as np

from hdlcodes.readers.files import read_text


@dataclass(frozen=True, eq=False)
class MemoryImage:
    """Words of bits, one to a row, and the address of each.

    `dataclasses.replace(image, words=code.encode(image.words))` is the encoded image.
    """

    words: np.ndarray
    addresses: tuple[int, ...]


def read_memory_image(path: str | os.PathLike[str], width: int) -> MemoryImage:
    """Read a $readmemh file of `width`-bit words."""
    words, addresses, address = [], [], 0
    for token in re.sub(r"//[^\n]*|/\*.*?\*/", " ", read_text(path), flags=re.S).split():
        if token.startswith("@"):
            address = int(token[1:], 16)
        else:
            words.append(list(f"{int(token, 16):0{width}b}"))
            addresses.append(address)
            address += 1
    return MemoryImage(np.array(words, dtype=np.uint8), tuple(addresses))


def format_memory_image(image: MemoryImage) -> str:
    """Return the text of a $readmemh file: a word a line, and @address after each gap."""
    lines, expected = [], 0
    for address, word in zip(image.addresses, image.words, strict=True):
        if address != expected:
            lines.append(f"@{address:x}")
        lines.append(f"{int(''.join(map(str, word)), 2):0{(len(word) + 3) // 4}x}")
        expected = address + 1
    return "\n".join(lines) + "\n"
