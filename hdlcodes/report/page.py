"""The datasheet: one HTML page that needs no other file."""

from collections.abc import Iterable, Sequence
from typing import Any

from hdlcodes.blocks import Options, Subject, subject_of
from hdlcodes.blocks.design import default_blocks
from hdlcodes.codes.crc import CrcModel
from hdlcodes.codes.error_rates import uncoded_ebn0
from hdlcodes.codes.linear import LinearCode
from hdlcodes.codes.notebook import title_of
from hdlcodes.export.identifiers import module_prefix
from hdlcodes.output import write_file
from hdlcodes.phrases import command_line
from hdlcodes.progress import step
from hdlcodes.report.block_sections import block_sections
from hdlcodes.report.code_sections import code_sections
from hdlcodes.report.diagrams import is_plain_cyclic
from hdlcodes.report.markup import Output, checked_path, render
from hdlcodes.report.plots import require_matplotlib
from hdlcodes.report.rate_sections import block_code_rates, crc_rates
from hdlcodes.report.section import Section, Table
from hdlcodes.report.selection import build_what_fits
from hdlcodes.report.sheet import require_schemdraw
from hdlcodes.report.shift_register import has_few_taps

_LONGEST_TEXTBOOK_CODE = 255


def datasheet(
    code: Subject | str,
    output: Output = None,
    *,
    blocks: Iterable[str] = (),
    name: str | None = None,
    title: str | None = None,
    bit_error: float = 1e-6,
    verify: bool = True,
    command: Sequence[str] | None = None,
    **options: Any,
) -> str:
    """Return the datasheet of `code` as HTML, and write it to `output` if that is given.

    `bit_error` adds a row to the table of coding gains. The other keywords are as for `generate`,
    but that with no `blocks`, those that are slow to build are left out, and the page says so.
    """
    path = checked_path(output, ".html", ".htm")
    require_schemdraw()
    require_matplotlib()
    uncoded_ebn0(bit_error)  # A bad value is refused before the long work.
    code = subject_of(code)
    name = module_prefix(code, name)
    settings = Options(**options)
    designs, reasons = build_what_fits(code, blocks, _shown_blocks(code), settings, name)
    with step("analysing the code"):
        sections = code_sections(code)
        if isinstance(code, LinearCode):
            sections.append(block_code_rates(code, settings, bit_error))
        elif isinstance(code, CrcModel):
            sections.append(crc_rates(code))
    sections += block_sections(designs, verify)
    left_out = [each for section in sections for each in section.left_out]
    left_out += [(f"The {block}", why) for block, why in reasons.items()]
    if left_out:
        sections.append(Section("Left out", [Table("", ["what", "why"], left_out)]))
    page = render(
        "page.html",
        title=title_of(code) if title is None else title,
        command=command_line(command or ["hdlcodes"]),
        sections=[section for section in sections if section.parts],
    )
    if path:
        write_file(path, page)
    return page


def _shown_blocks(code: Subject) -> list[str]:
    """A short cyclic code also gets its shift-register encoder, which courses ask for."""
    textbook = (
        isinstance(code, LinearCode)
        and is_plain_cyclic(code)
        and code.length <= _LONGEST_TEXTBOOK_CODE
        and has_few_taps(code.polynomial or 0)
    )
    return default_blocks(code) + ["stream_encoder"] * textbook
