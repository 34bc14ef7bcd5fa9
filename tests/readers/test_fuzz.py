"""Damaged input gives a result or a clean refusal. HDLCODES_FUZZ_ROUNDS makes the run longer."""

import os
import random

import numpy as np
import pytest

from hdlcodes import readers
from hdlcodes.errors import InputError
from hdlcodes.readers.equations import read_equations
from hdlcodes.readers.polynomial import NOTATIONS
from hdlcodes.readers.words import read_word
from tests.readers.forms import BINARY_FORMS, TEXT_FORMS

ROUNDS = int(os.environ.get("HDLCODES_FUZZ_ROUNDS", "2000"))
MATRIX = readers.read_matrix("1011100 1110010 0111001")
PIECES = [
    *"01012789 \t\n\r\0\v,;:.|&=+-*/^_'\"#%@$\\()[]{}<>xXpHGe²₁×⋮é٣\ufeff",
    *("...", "9" * 30, "9" * 5000, "0x", "0b", "'h", "H =", "/*", "\n\n", "Z(2)", "nan", "1e999"),
    *("Columns 1 through 2\n", "\\begin{array}", "\\\\", "3 7\n", "v0=", "[]", "null", "s1:"),
]
SAMPLES = {
    "matrix": [form(MATRIX) for form in TEXT_FORMS.values()],
    "polynomial": [
        *("g(x) = (x+1)^2(x^{3}+x+1)", "Poly(x^3 + x + 1, GF(2))", "x³ + x + 1", "[3 1 0]"),
        *("16'h1021", "0x8005", "0o13", "0b1011", "1 0 1 1", "13"),
    ],
    "equations": ["v0=u1+u2; v1=u0+u1", "c_4 = c_1 ^ c_2\nc_5 = c_4 ^ c_3", "p[1]=d[3]+d[5]"],
    "image": ["// image\n@1_0 7f 00 /* gap */ 2A\n@0 1"],
}


def damage(generator, sample, pieces):
    for _ in range(generator.choice([1, 1, 2, 3, 8])):
        start = generator.randrange(len(sample) + 1)
        end = start + generator.choice([0, 1, 1, 2, 10, 100])
        other = generator.randrange(len(sample) + 1)
        patch = generator.choice([generator.choice(pieces), sample[other : other + 9], sample[:0]])
        sample = sample[:start] + patch + sample[end:]
    return sample


def survives(read, source, content, *arguments, **options):
    try:
        result = read(source, *arguments, **options)
    except InputError as error:
        assert str(error).isprintable() and len(str(error)) < 1000, content
    except Exception as error:
        error.add_note(f"{read.__name__} was given {content!r} and {options}")
        raise
    else:
        if isinstance(result, np.ndarray):
            assert result.dtype == np.uint8 and result.size and result.max() <= 1, content


@pytest.mark.filterwarnings("ignore::hdlcodes.errors.InputWarning")
def test_damaged_text(tmp_path):
    generator, path = random.Random(ROUNDS), tmp_path / "input.txt"
    for _ in range(ROUNDS):
        text = {
            kind: damage(generator, generator.choice(SAMPLES[kind]), PIECES) for kind in SAMPLES
        }
        role, notation = generator.choice([None, "H"]), generator.choice([None, *NOTATIONS])
        path.write_text(text["matrix"], generator.choice(["utf-8", "utf-16", "cp1252"]), "replace")
        survives(readers.read_matrix, path, text["matrix"], role=role)
        survives(readers.read_words, path, text["matrix"], 7)
        survives(read_word, text["polynomial"], text["polynomial"], 16)
        path.write_text(text["image"], "utf-8")
        survives(readers.read_memory_image, path, text["image"], 7)
        if text["polynomial"] != "-":
            survives(readers.read_polynomial, *[text["polynomial"]] * 2, notation=notation)
        if text["equations"] != "-":
            survives(read_equations, *[text["equations"]] * 2)


def test_damaged_binary_files(tmp_path):
    generator, path = random.Random(ROUNDS), tmp_path / "input.mat"
    samples = [form(MATRIX) for form in BINARY_FORMS.values()]
    for _ in range(ROUNDS // 2):
        content = bytearray(generator.choice(samples))
        for _ in range(generator.choice([1, 2, 5])):
            byte = generator.choice([0, 1, 14, 127, 255, generator.randrange(256)])
            content[generator.randrange(len(content))] = byte
        if generator.random() < 0.2:
            content = damage(generator, content, [b"\xff" * 4, bytes(8)])
        path.write_bytes(content)
        survives(readers.read_matrix, path, content)
