"""Where `encode` and `decode` take their words from, and where their results go."""

import sys
from collections.abc import Mapping
from pathlib import Path

import click
import numpy as np

from hdlcodes.algebra.bits import Bits
from hdlcodes.cli.code_options import Callback
from hdlcodes.codes.request import read_positions
from hdlcodes.errors import InputError
from hdlcodes.output import write_file
from hdlcodes.phrases import alternatives
from hdlcodes.readers import read_words
from hdlcodes.readers.words import read_word


def word_options(callback: Callback) -> Callback:
    """Add --input, --memh and -o. The command receives `input_file`, `image_file` and `output`."""
    callback = click.option(
        "-o", "--output", metavar="FILE", help="Write the result to a file, not to stdout."
    )(callback)
    callback = click.option(
        "--memh", "image_file", metavar="FILE", help="Read a $readmemh image, and write one."
    )(callback)
    return click.option(
        "--input", "input_file", metavar="FILE", help="Read the input from a file; - is stdin."
    )(callback)


def require_one_source(sources: Mapping[str, object]) -> None:
    """Refuse input from two places. With none, standard input must not be a terminal."""
    given = [label for label, value in sources.items() if value not in (None, ())]
    if len(given) > 1:
        raise InputError(f"{alternatives(given, 'and')} each give the input: use only one")
    if not given and (sys.stdin is None or sys.stdin.isatty()):
        raise InputError(f"there is no input. Give {alternatives(sources)}, or pipe it in")


def given_words(words: tuple[str, ...], input_file: str | None, length: int) -> Bits:
    """The words of the arguments, or else of the file, or else of standard input."""
    if words:
        return read_words(words, length)
    return read_words("-" if input_file in (None, "-") else Path(input_file), length)


def deliver(text: str, output: str | None) -> None:
    """Print the result, or put it in a file."""
    if output is None or output == "-":
        click.echo(text, nl=False)
    elif Path(output).is_char_device() or Path(output).is_fifo():
        Path(output).write_text(text)  # such as /dev/null, which must not be replaced
    else:
        write_file(Path(output), text)


erased_option = click.option(
    "--erased", metavar="POSITIONS", help="Unknown bits: as 0,3,5-7, or a word of marks."
)


def erasure_marks(text: str, length: int) -> Bits:
    """The word of marks that --erased gives."""
    if len(text) == length and not text.strip("01"):
        return read_word(text, length)
    marks = np.zeros(length, dtype=np.uint8)
    marks[read_positions(text, length, flag="--erased")] = 1
    return marks
