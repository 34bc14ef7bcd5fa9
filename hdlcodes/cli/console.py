"""Results go to stdout; notes and progress go to stderr.

Everything is printed as plain text: nothing is read as markup, wrapped or cut.
"""

import json
import re
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager

import click

QUIET_SECONDS = 2.0

_CONTROL_CHARACTER = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def _printable(text: str) -> str:
    """Spell out the characters that would steer a terminal, or that cannot be encoded."""
    return _CONTROL_CHARACTER.sub(lambda match: ascii(match[0])[1:-1], text)


def one_line(text: str) -> str:
    """Spell out line ends too, so that a user's text cannot pass for another line of output."""
    return _printable(text).replace("\n", "\\n")


def print_line(text: str = "") -> None:
    """Print one line of the result."""
    click.echo(_printable(text))


def print_heading(text: str) -> None:
    """Print a line that stands out on a terminal."""
    click.secho(_printable(text), bold=True)


def format_table(headers: Sequence[str] | None, rows: Iterable[Sequence[object]]) -> str:
    """Lay out aligned columns, as whole lines. A cell that is None shows as a dash."""
    table = [["-" if cell is None else one_line(str(cell)) for cell in row] for row in rows]
    if headers:
        table.insert(0, list(headers))
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in table)


def print_table(
    headers: Sequence[str] | None, rows: Iterable[Sequence[object]], *, title: str | None = None
) -> None:
    """Print the table that `format_table` lays out."""
    text = format_table(headers, rows)
    if title:
        print_heading(title)
    if headers:
        heading, _, text = text.partition("\n")
        print_heading(heading)
    click.echo(text, nl=False)


def print_json(value: object) -> None:
    """Print `value` as JSON."""
    click.echo(json.dumps(value, indent=2))


def note(text: str) -> None:
    """Print an echo, a warning or an error."""
    # In one piece, as the timers of slow steps write too.
    print(f"{_printable(text)}\n", end="", file=sys.stderr, flush=True)


class StepDisplay:
    """Shows each `hdlcodes.progress.step`: as a spinner on a terminal, else as one line."""

    def __init__(self) -> None:
        self._descriptions: list[str] = []

    def __call__(self, description: str) -> AbstractContextManager[None]:
        return self._spin(description) if sys.stderr.isatty() else _announce_if_slow(description)

    @contextmanager
    def _spin(self, description: str) -> Iterator[None]:
        self._descriptions.append(_printable(description))
        try:
            if len(self._descriptions) > 1:
                yield
            else:
                with self._spinner():
                    yield
        finally:
            self._descriptions.pop()

    def _spinner(self) -> AbstractContextManager[object]:
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        spinner = Spinner("dots")

        def innermost_step() -> Spinner:
            spinner.text = Text("".join(self._descriptions[-1:]))
            return spinner

        return Live(
            console=Console(stderr=True, soft_wrap=True),
            get_renderable=innermost_step,
            transient=True,
            redirect_stdout=False,
        )


@contextmanager
def _announce_if_slow(description: str) -> Iterator[None]:
    timer = threading.Timer(QUIET_SECONDS, note, [f"{description} ..."])
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
