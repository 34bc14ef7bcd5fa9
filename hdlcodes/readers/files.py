"""Files and standard input, as text."""

import os
import sys
from pathlib import Path

from hdlcodes.errors import InputError


def read_text(path: str | os.PathLike[str]) -> str:
    """Return the text of a file, or of standard input for "-"."""
    try:
        return sys.stdin.read() if path == "-" else Path(path).read_text("utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"cannot read {path}: {error}") from None


def text_of(source: str | os.PathLike[str]) -> str:
    """Return the text of the file that `source` names, or else `source` itself."""
    if isinstance(source, str) and source != "-" and not os.path.isfile(source):
        return source
    return read_text(source)
