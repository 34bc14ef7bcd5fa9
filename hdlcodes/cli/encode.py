"""``hdlcodes encode``"""

import dataclasses
import json

import click

from hdlcodes import progress
from hdlcodes.algebra.bits import to_text
from hdlcodes.cli.code_options import code_and_words, json_option, load
from hdlcodes.cli.word_options import deliver, given_words, require_one_source, word_options
from hdlcodes.codes.crc import CrcModel
from hdlcodes.codes.request import CodeRequest
from hdlcodes.errors import InputError, located
from hdlcodes.readers import format_memory_image, read_memory_image
from hdlcodes.readers.files import origin_of, read_bytes
from hdlcodes.readers.words import read_bit_string, read_hex_bytes


@click.command("encode")
@code_and_words
@word_options
@click.option("--text", metavar="TEXT", help="For a CRC: the message, as UTF-8 text.")
@click.option("--hex", "hex_bytes", metavar="BYTES", help="For a CRC: the message, in hex.")
@json_option
def command(
    request: CodeRequest,
    words: tuple[str, ...],
    input_file: str | None,
    image_file: str | None,
    output: str | None,
    text: str | None,
    hex_bytes: str | None,
    as_json: bool,
) -> None:
    """Encode messages with the reference model, and print one codeword a line.

    For a CRC, print its value in hex. BITS are then in the order sent, and a file is raw bytes.

    \b
    Examples:
      hdlcodes encode hamming:7,4 1101 0010
      hdlcodes encode --poly "p^3+p+1" --input messages.txt
      hdlcodes encode secded:32 --memh data.hex -o ecc.hex
      hdlcodes encode crc:CRC-32 --text 123456789
    """
    code = load(request)
    sources = {"BITS": words, "--input": input_file}
    if isinstance(code, CrcModel):
        if image_file is not None:
            raise InputError("--memh is for block codes. A CRC takes --text, --hex or --input")
        require_one_source(sources | {"--text": text, "--hex": hex_bytes})
        if words:
            crcs = [code.compute_words(_bits(word), 1) for word in words]
        else:
            data = _message_bytes(text, hex_bytes, input_file or "-")
            with progress.step("computing the CRC"):
                crcs = [code.compute(data)]
        lines = [code.hex(crc) for crc in crcs]
    else:
        if text is not None or hex_bytes is not None:
            raise InputError(
                "--text and --hex are for a CRC. Give this code's message as bits, "
                f"or as hex with its width: {code.dimension}'h1"
            )
        require_one_source(sources | {"--memh": image_file})
        if image_file is not None:
            if as_json:
                raise InputError("--memh writes a memory image, so it cannot go with --json")
            image = read_memory_image(image_file, code.dimension)
            encoded = dataclasses.replace(image, words=code.encode(image.words))
            deliver(format_memory_image(encoded), output)
            return
        messages = given_words(words, input_file, code.dimension)
        lines = [to_text(codeword) for codeword in code.encode(messages)]
    deliver((json.dumps(lines, indent=2) if as_json else "\n".join(lines)) + "\n", output)


def _bits(word: str) -> list[int]:
    try:
        return [int(digit) for digit in read_bit_string(word)]
    except InputError as error:
        raise InputError(f"{error}. For bytes, use --text, --hex or --input") from None


def _message_bytes(text: str | None, hex_bytes: str | None, path: str) -> bytes:
    if text is not None:
        return text.encode(errors="surrogateescape")
    if hex_bytes is not None:
        return read_hex_bytes(hex_bytes)
    with located(origin_of(path)):
        return read_bytes(path)
