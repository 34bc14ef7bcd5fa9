"""Text and files in; matrices, polynomials and words out."""

from hdlcodes.readers.matrix import read_matrix
from hdlcodes.readers.memory import MemoryImage, format_memory_image, read_memory_image
from hdlcodes.readers.polynomial import read_polynomial
from hdlcodes.readers.words import read_words

__all__ = [
    "MemoryImage",
    "format_memory_image",
    "read_matrix",
    "read_memory_image",
    "read_polynomial",
    "read_words",
]
