"""Verilog and RTLIL text, read back through Yosys."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from hdlcodes.export.yosys import YosysError, yosys_json
from hdlcodes.verify.flattening import flatten
from hdlcodes.verify.netlist import Netlist, NetlistError

HDL_SUFFIXES = (".v", ".il")

_COMMENT = re.compile(r'"(?:\\.|[^"\\\n])*"|//[^\n]*|/\*.*?\*/', re.DOTALL)
_PRAGMA = re.compile(r"(//|/\*)\s*(synopsys|synthesis)\s+(translate_|full_case|parallel_case)")
# Yosys would read these in one way, and a simulator or a vendor's tool in another.
_AMBIGUOUS = {
    r"`(?!default_nettype|timescale)": "a preprocessor directive",
    r"#": "a delay or a parameter",
    r"\\": "an escaped name",
    r"\binitial\b|\breg\b[^;()]*=": "an initial value",
    r"'[sS]?[bodhBODH]\s*[0-9a-fA-F_]*[xXzZ?]": "an x or z constant",
    r"@(?!\s*\(\s*(pos|neg)edge\b)": "an always block with no clock",
    r"\b(full_case|parallel_case|defparam|force|wand|wor|supply[01])\b": "an override of its logic",
}
_WIRE_ASSIGNMENT = re.compile(r"(\b(?:assign|wire)\b[^=;]*)=([^;]*);")
_BLOCKING_ASSIGNMENT = re.compile(r"(?<![<>=!])=(?!=)")
_MODULE = {".v": re.compile(r"\bmodule\s+([\w$]+)"), ".il": re.compile(r"(?m)^module \\(\S+)")}
_READERS = {".v": "read_verilog -noautowire -noopt -noblackbox", ".il": "read_rtlil"}


class Source(NamedTuple):
    """The text of a file, which must hold `module` and all that it uses."""

    file: str
    module: str
    text: str

    @property
    def suffix(self) -> str:
        return self.file[self.file.rfind(".") :]


def read_netlists(sources: Sequence[Source]) -> dict[Source, Netlist | NetlistError]:
    """The netlist of each file, or why it has none. Yosys starts once for each format."""
    results: dict[Source, Netlist | NetlistError] = {}
    texts: dict[str, dict[Source, str]] = {suffix: {} for suffix in HDL_SUFFIXES}
    for source in sources:
        try:
            text = _prepared(source.text) if source.suffix == ".v" else source.text
            texts[source.suffix][source] = text
        except NetlistError as error:
            results[source] = error
    for suffix, batch in texts.items():
        results.update(_read(suffix, batch) if batch else ())
    return results


def _read(
    suffix: str, texts: Mapping[Source, str]
) -> Iterator[tuple[Source, Netlist | NetlistError]]:
    files = {f"file{number}{suffix}": text for number, text in enumerate(texts.values())}
    script = f"{_READERS[suffix]} {' '.join(files)}"
    if suffix == ".il":
        script = "; ".join(f"{_READERS[suffix]} {file}" for file in files)
    try:
        modules = yosys_json(f"{script}; proc -noopt", files)["modules"]
    except YosysError as error:
        yield from _read_apart(suffix, texts, str(error))
        return
    for source, text in texts.items():
        names = _MODULE[suffix].findall(text)
        own: dict[str, Any] = {name: modules[name] for name in names if name in modules}
        try:
            yield source, flatten(own, source.module)
        except NetlistError as error:
            yield source, error


def _read_apart(
    suffix: str, texts: Mapping[Source, str], complaint: str
) -> Iterator[tuple[Source, Netlist | NetlistError]]:
    """Find the files that Yosys refuses, by halving."""
    items = list(texts.items())
    if len(items) > 1:
        for half in (items[: len(items) // 2], items[len(items) // 2 :]):
            yield from _read(suffix, dict(half))
    else:
        complaint = re.sub(r"file0\.\w+:", "line ", complaint).replace("ERROR: ", "")
        yield items[0][0], NetlistError(f"Yosys cannot read it: {complaint}")


def _prepared(text: str) -> str:
    """The Verilog without its comments, if it has only one meaning."""

    def blank(comment: re.Match[str]) -> str:
        if _PRAGMA.match(comment[0]):
            raise _refusal(text, comment, "a synthesis pragma")
        return comment[0] if comment[0][0] == '"' else " " + "\n" * comment[0].count("\n")

    code = _COMMENT.sub(blank, text)
    for pattern, what in _AMBIGUOUS.items():
        if found := re.search(pattern, code):
            raise _refusal(code, found, what)
    procedural = re.sub(r"\(\*.*?\*\)", "", _WIRE_ASSIGNMENT.sub("", code))
    if _BLOCKING_ASSIGNMENT.search(procedural):
        raise NetlistError("it has a blocking assignment, which can race")
    return _WIRE_ASSIGNMENT.sub(_with_direction, code)


def _with_direction(assignment: re.Match[str]) -> str:
    """Yosys merges the two sides of a plain connection, which would hide a second driver."""
    target, value = assignment.groups()
    if _BLOCKING_ASSIGNMENT.search(value):
        raise NetlistError("it has several assignments in one statement")
    return assignment[0] if re.search(r"[~&|^]", value) else f"{target}= +({value});"


def _refusal(text: str, found: re.Match[str], what: str) -> NetlistError:
    line = text.count("\n", 0, found.start()) + 1
    return NetlistError(f"line {line} has {what}")
