"""A code as an HTML table, which is how Jupyter shows it."""

import html

from hdlcodes.algebra.bits import to_text
from hdlcodes.algebra.polynomial import degree
from hdlcodes.codes.crc import CrcModel
from hdlcodes.codes.facts import facts
from hdlcodes.codes.linear import LinearCode
from hdlcodes.codes.names import Code

_LARGEST_SHOWN_MATRIX = 32


def title_of(code: Code | int) -> str:
    """Its name, or else a few words that say what it is."""
    if isinstance(code, int):
        return f"Divisor of degree {degree(code)}"
    if isinstance(code, CrcModel):
        return code.name or f"CRC of {code.width} bits"
    return code.name or f"({code.length},{code.dimension}) code"


def as_html(code: Code) -> str:
    """The lines of ``hdlcodes info``, and the matrices if they are small."""
    rows = [(label, html.escape(text)) for label, text in facts(code)]
    if isinstance(code, LinearCode) and code.length <= _LARGEST_SHOWN_MATRIX:
        for label, matrix in (("G", code.generator_matrix), ("H", code.check_matrix)):
            rows.append((label, "<pre>{}</pre>".format("\n".join(map(to_text, matrix)))))
    left = 'style="text-align: left"'
    cells = "".join(
        f"<tr><th {left}>{html.escape(label)}</th><td {left}>{text}</td></tr>"
        for label, text in rows
    )
    # The classes keep MathJax away from a name with dollar signs.
    return (
        '<table class="tex2jax_ignore mathjax_ignore">'
        f"<caption>{html.escape(title_of(code))}</caption>{cells}</table>"
    )
