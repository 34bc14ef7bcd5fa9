"""Any text as comment lines that no tool acts on."""

import re
import textwrap
from collections.abc import Iterable

_WIDTH = 96
_LONGEST_UNBROKEN = 900
# Tools obey a comment that starts with, or merely holds, one of these.
_PRAGMAS = re.compile(
    r"(?i)^(\s*)(?=verilator|synopsys|synthesis|pragma|cadence|ambit|exemplar|altera|xilinx"
    r"|spyglass|surelint|coverage|lint|psl|vcs|vhier|slang|leda)"
)
_SWITCHES = re.compile(r"(?i)(translate|synthesis|compile|lint|coverage)_(?=off|on)")
# Comment marks, Verilog attributes and directives, and C's trigraphs.
_MARKS = re.compile(r"(?<=\*)(?=[/)])|(?<=[/(])(?=\*)|(?<=\?)(?=\?)")


def inert(text: str) -> str:
    """`text` as one line of printable ASCII that opens, closes and switches nothing."""
    text = re.sub(r"[^ -~]|`", lambda found: f"<U+{ord(found[0]):04X}>", text)
    text = _SWITCHES.sub(r"\1-", _MARKS.sub(" ", text))
    # In C, a backslash at the end would join the next line to the comment.
    return re.sub(r"\\\s*$", "<U+005C>", _PRAGMAS.sub(r"\1: ", text))


def wrap(text: str, width: int = _WIDTH) -> list[str]:
    """`text` as inert lines, broken at spaces and keeping its indent.

    A command, which starts with ``$``, stays whole so that it can be copied.
    """
    if text.lstrip().startswith("$ "):
        width = _LONGEST_UNBROKEN
    indent = " " * min(len(text) - len(text.lstrip(" ")), width // 2)
    lines = textwrap.wrap(
        inert(text), width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    pieces = [piece for line in lines for piece in textwrap.wrap(line, _LONGEST_UNBROKEN)]
    return [inert(piece) for piece in pieces] or [""]


def comment(lines: Iterable[str], mark: str = "//") -> str:
    """`lines` as a block of comments."""
    return "".join(f"{mark} {piece}".rstrip() + "\n" for line in lines for piece in wrap(line))
