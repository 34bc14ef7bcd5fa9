"""Text and files in; matrices, polynomials and words out."""

from hdlcodes.readers.equations import read_equations
from hdlcodes.readers.files import read_text
from hdlcodes.readers.matrix import read_matrix
from hdlcodes.readers.memory import MemoryImage, format_memory_image, read_memory_image
from hdlcodes.readers.polynomial import NOTATIONS, read_polynomial
from hdlcodes.readers.words import read_hex_bytes, read_word, read_words

__all__ = [
    "NOTATIONS",
    "MemoryImage",
    "format_memory_image",
    "read_equations",
    "read_hex_bytes",
    "read_matrix",
    "read_memory_image",
    "read_polynomial",
    "read_text",
    "read_word",
    "read_words",
]
