"""How a refusal says where it is, and what it saw."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from hdlcodes.errors import InputError

LONGEST_LIST = 12


def printable(text: str) -> str:
    """Escape control characters, so that a message stays one line of plain text."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)


def quote(text: str) -> str:
    """Show a piece of the input, shortened to fit in a message."""
    text = text.strip()
    return f'"{printable(text if len(text) <= 60 else text[:57] + "...")}"'


def listing(items: Iterable[str]) -> str:
    """Join the first few items with commas."""
    shown = list(items)
    return printable(", ".join(shown[:LONGEST_LIST])) + ", ..." * (len(shown) > LONGEST_LIST)


def plural(count: int, noun: str) -> str:
    """Write "1 bit" or "7 bits"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


@contextmanager
def located(origin: str | None) -> Iterator[None]:
    """Put a file's name, or a line's number, before any refusal raised inside."""
    try:
        yield
    except InputError as error:
        if origin is None:
            raise
        joint = ", " if str(error).startswith(("line ", "row ", "sheet ")) else ": "
        raise InputError(f"{printable(origin)}{joint}{error}") from None
