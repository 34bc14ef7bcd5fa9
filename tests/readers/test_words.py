import dataclasses
import io

import numpy as np
import pytest

from hdlcodes.errors import InputError
from hdlcodes.readers import format_memory_image, read_memory_image, read_words
from hdlcodes.readers.words import read_word
from tests.readers.forms import bit_strings
from tests.tools import run

WORDS = ["010110", "111000"]


@pytest.mark.parametrize(
    "source",
    [
        *("010110", "010 110", "0,1,0,1,1,0", "[0. 1. 0. 1. 1. 0.]", "010_110", "(0 1 0|1 1 0)"),
        *("6'h16", "6'b010110", "0x16", "0b010110", "{2'b01, 4'h6}", "０１０１１０\u00a0"),
        [0, 1, 0, 1, 1, 0],
        np.array([0, 1, 0, 1, 1, 0], dtype=bool),
    ],
)
def test_one_word(source):
    assert read_word(source, 6).tolist() == [0, 1, 0, 1, 1, 0]
    assert bit_strings(read_words(source, 6)) == ["010110"]


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("01011", "has 5 bits, but a word here has 6"),
        ("8'h16", "has 8 bits"),
        ("0x40", "needs 7 bits"),
        ("0 1 2 1 1 0", 'the entry "2"'),
        ("01O110", "not a word"),
        ("010110111000", "has 12 bits"),
        ("010110 111000", "one word"),
        ("", "one word"),
        (22, "06b"),
    ],
)
def test_bad_words(source, cause):
    with pytest.raises(InputError, match=cause):
        read_word(source, 6)


@pytest.mark.parametrize(
    "text",
    [
        "# two words\n010110\n\n111000\n",
        "010110 111000",
        "0 1 0 1 1 0; 1 1 1 0 0 0",
        "message\n010110\n111000",
        "0x16\n6'o70",
        "[[0, 1, 0, 1, 1, 0], [1, 1, 1, 0, 0, 0]]",
        "array([[0, 1, 0, 1, 1, 0],\n       [1, 1, 1, 0, 0, 0]])",
        ",0,1,2,3,4,5\n0,0,1,0,1,1,0\n1,1,1,1,0,0,0",
    ],
)
def test_files_and_standard_input(tmp_path, monkeypatch, text):
    path = tmp_path / "words.txt"
    path.write_text(text, "utf-16")
    monkeypatch.setattr("sys.stdin", io.StringIO(text))
    assert bit_strings(read_words([str(path), "000001", "-"], 6)) == [*WORDS, "000001", *WORDS]


def test_arguments():
    assert bit_strings(read_words(["1", "0", "1"], 3)) == ["101"]
    assert bit_strings(read_words(["1", "0", "1"], 1)) == ["1", "0", "1"]
    assert read_words(np.ones((70_000, 2)), 2).shape == (70_000, 2)
    assert read_word("1" * 65_535, 65_535).all()


@pytest.mark.parametrize("text", ["010110\n11100\n", "010110\nnothing\n", "title\n01O110\n111000"])
def test_no_line_of_a_file_is_lost(tmp_path, text):
    (tmp_path / "words.txt").write_text(text)
    with pytest.raises(InputError, match=r"words\.txt, line 2"):
        read_words(tmp_path / "words.txt", 6)


IMAGE = "// boot\n3_FF 1 /* a\ngap */ @10 2a\r\n00B // end\n@4 155"


def test_an_image_keeps_its_addresses(tmp_path):
    (tmp_path / "in.hex").write_text(IMAGE)
    image = read_memory_image(tmp_path / "in.hex", 10)
    assert image.addresses == (0, 1, 16, 17, 4)
    assert format_memory_image(image) == "3ff\n001\n@10\n02a\n00b\n@4\n155\n"
    with pytest.raises(InputError, match="addresses"):
        dataclasses.replace(image, words=image.words[1:])


def test_icarus_reads_the_same_memory_from_both_images(tmp_path):
    (tmp_path / "in.hex").write_text(IMAGE)
    (tmp_path / "out.hex").write_text(
        format_memory_image(read_memory_image(tmp_path / "in.hex", 10))
    )
    (tmp_path / "top.v").write_text(
        'module top; reg [9:0] a [0:19], b [0:19]; integer i; initial begin $readmemh("in.hex", a);'
        '$readmemh("out.hex", b); for (i = 0; i < 20; i = i + 1) $display("=%h %h", a[i], b[i]);'
        "end endmodule"
    )
    run("iverilog", "-o", "top", "top.v", cwd=tmp_path)
    lines = run("vvp", "top", cwd=tmp_path).stdout.splitlines()
    original, written = zip(*(line[1:].split() for line in lines if line[0] == "="), strict=True)
    assert original == written
    assert written[15:17] == ("xxx", "02a")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("00\n1x", "line 2: .* unknown"),
        ("0x12", "Remove 0x"),
        ("400", "needs 11 bits"),
        ("@ 1", "not a hex number"),
        ("// none", "no words"),
    ],
)
def test_bad_images(tmp_path, text, cause):
    (tmp_path / "in.hex").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_memory_image(tmp_path / "in.hex", 10)
