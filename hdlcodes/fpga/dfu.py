"""The suffix of USB DFU files, so that a build does not need the program dfu-suffix."""

import struct
import zlib

_ANY_RELEASE = 0xFFFF
_DFU_VERSION = 0x0100
_SUFFIX_BYTES = 16


def with_dfu_suffix(image: bytes, *, vendor: int, product: int) -> bytes:
    """`image`, marked as being for the USB device with these numbers."""
    fields = _ANY_RELEASE, product, vendor, _DFU_VERSION, b"UFD", _SUFFIX_BYTES
    marked = image + struct.pack("<4H3sB", *fields)
    return marked + struct.pack("<I", zlib.crc32(marked) ^ 0xFFFFFFFF)
