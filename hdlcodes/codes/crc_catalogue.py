"""Amaranth's catalogue of CRCs, under the names that the RevEng catalogue gives them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from hdlcodes.algebra.bits import reflected
from hdlcodes.codes.spelling import name_key, suggestion
from hdlcodes.errors import InputError
from hdlcodes.phrases import alternatives, quote

if TYPE_CHECKING:
    from amaranth.lib.crc import Algorithm

# The usual aliases that Amaranth does not have.
_MORE_ALIASES = {
    "CRC-7/MMC": ("CRC-7",),
    "CRC-8/MAXIM-DOW": ("DOW-CRC",),
    "CRC-8/SMBUS": ("CRC-8",),
    "CRC-8/TECH-3250": ("CRC-8/EBU",),
    "CRC-10/ATM": ("CRC-10",),
    "CRC-11/FLEXRAY": ("CRC-11",),
    "CRC-12/DECT": ("X-CRC-12", "CRC-12-X"),
    "CRC-15/CAN": ("CRC-15",),
    "CRC-16/ARC": ("CRC-16", "CRC-16/LHA", "CRC-IBM"),
    "CRC-16/DECT-R": ("R-CRC-16",),
    "CRC-16/DECT-X": ("X-CRC-16",),
    "CRC-16/IBM-SDLC": ("CRC-B",),
    "CRC-16/ISO-IEC-14443-3-A": ("CRC-A",),
    "CRC-24/OPENPGP": ("CRC-24",),
    "CRC-32/AIXM": ("CRC-32Q",),
    "CRC-32/BASE91-D": ("CRC-32D",),
    "CRC-32/BZIP2": ("B-CRC-32",),
    "CRC-32/ISCSI": ("CRC-32C",),
    "CRC-32/ISO-HDLC": ("CRC-32",),
    "CRC-64/ECMA-182": ("CRC-64",),
    "CRC-64/XZ": ("CRC-64/GO-ECMA",),
}

# Names that datasheets and libraries use for different CRCs, whatever the catalogue says.
_CCITT = (
    "CRC-16/KERMIT",
    "CRC-16/IBM-3740",
    "CRC-16/XMODEM",
    "CRC-16/IBM-SDLC",
    "CRC-16/SPI-FUJITSU",
    "CRC-16/MCRF4XX",
)
_DISPUTED = {
    "crc16ccitt": _CCITT,
    "crcccitt": _CCITT,
    "ccitt": _CCITT,
    "crc64ecma": ("CRC-64/ECMA-182", "CRC-64/XZ"),
}


@dataclass(frozen=True)
class Entry:
    """One CRC of the catalogue."""

    name: str
    aliases: tuple[str, ...]
    algorithm: Algorithm


@cache
def entries() -> tuple[Entry, ...]:
    """Every CRC of the catalogue, narrowest first."""
    from amaranth.lib.crc import catalog

    # Aliases are further module attributes for the same object, assigned after its main name.
    names_of: dict[Algorithm, list[str]] = {}
    for identifier, algorithm in vars(catalog).items():
        if identifier.startswith("CRC"):
            width, _, variant = identifier.removeprefix("CRC").partition("_")
            names_of.setdefault(algorithm, []).append(f"CRC-{width}/{variant.replace('_', '-')}")
    found = []
    for algorithm, (name, *aliases) in names_of.items():
        aliases = [alias for alias in aliases if name_key(alias) not in _DISPUTED]
        found.append(Entry(name, (*_MORE_ALIASES.get(name, ()), *aliases), algorithm))
    return tuple(found)


def find_entry(name: str) -> Entry:
    """The CRC with this name or alias. The part after the slash will do where it is unique."""
    candidates = _candidates(name_key(name))
    if len(candidates) == 1:
        return candidates[0]
    if candidates:
        choices = alternatives(
            f"{entry.name} (0x{entry.algorithm().compute(b'123456789'):X})" for entry in candidates
        )
        raise InputError(
            f"{quote(name)} is used for several CRCs. Choose by the check value, "
            f"the CRC of the text 123456789: {choices}"
        )
    known = [known for entry in entries() for known in (entry.name, *entry.aliases)]
    raise InputError(
        f"there is no CRC called {quote(name)}. {suggestion(name, known)}"
        "'hdlcodes list crcs' shows the catalogue; for any other, give its model: "
        '"crc:width=16 poly=0x1021 init=0xffff refin=false refout=false xorout=0"'
    )


def is_crc_name(name: str) -> bool:
    """Say whether any CRC goes by this name."""
    return bool(_candidates(name_key(name)))


def _candidates(key: str) -> list[Entry]:
    if key in _DISPUTED:
        return [find_entry(name) for name in _DISPUTED[key]]
    if f"crc{key}" in _DISPUTED:
        return _candidates(f"crc{key}")
    exact: list[Entry] = []
    partial: list[Entry] = []
    for entry in entries():
        names = (entry.name, *entry.aliases)
        if {key, f"crc{key}"} & {name_key(name) for name in names}:
            exact.append(entry)
        parts = {name_key(part) for name in names for part in name.split("/")}
        if {key, f"crc{key}"} & parts:
            partial.append(entry)
    return exact or partial


def _fame(entry: Entry) -> tuple[bool, int]:
    """Of CRCs that share a polynomial, the one with the most names is the best known."""
    return entry.name in _CCITT, len(entry.aliases)


def misread_hex_hint(value: int) -> str | None:
    """Say so if `value`, taken as a whole polynomial, is a known CRC's with one bit left out."""
    for form in ("normal", "reversed", "Koopman"):
        for entry in sorted(entries(), key=_fame, reverse=True):
            width, normal = entry.algorithm.crc_width, entry.algorithm.polynomial
            whole = 1 << width | normal
            written = {
                "normal": normal,
                "reversed": reflected(normal, width),
                "Koopman": whole >> 1,
            }
            # Short values are the textbook's polynomials far more often than a CRC's other forms.
            if value == written[form] and width >= (8 if form == "normal" else 15):
                return (
                    f"0x{value:X} was read as the whole polynomial, of degree "
                    f"{value.bit_length() - 1}. It is also the {form} form of the polynomial of "
                    f"{entry.name}, which has one more bit: for that one, write 0x{whole:X}"
                )
    return None
