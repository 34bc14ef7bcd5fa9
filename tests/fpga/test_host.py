"""``hdlcodes board``, over a pseudo-terminal."""

import sys

import pytest

from hdlcodes import lookup
from tests.command import hdlcodes, json_output, output, refusal
from tests.fpga.devices import SimulatedCore, break_corrector, port_of

CODE = "repetition:3,1"
# The simulated design is far slower than a board.
PATIENT = ("--timeout", 120)


@pytest.fixture(scope="module")
def design():
    return SimulatedCore(lookup(CODE))


@pytest.fixture
def port(design):
    with port_of(design) as name:
        yield name


def recording(design):
    """A device that greets as the design does, but at once."""
    greeting = design(b"\x15\ri\r")
    return lambda typed: greeting if typed.endswith(b"i\r") else b""


def test_a_good_board_passes_whatever_was_left_half_typed(design, port):
    design(b"i")
    assert output("board", CODE, "--port", port, "--messages", 4, *PATIENT) == (
        "self-test: pass\n"
        "encoder, corrector and divider: 12 replies about 4 messages, all the same as the model's\n"
    )


def test_a_crc_is_sent_words_of_the_width_that_it_reports():
    with port_of(SimulatedCore(lookup("crc:CRC-4/G-704"), width=3)) as port:
        result = json_output("board", "crc:CRC-4/G-704", "--port", port, "--messages", 6, *PATIENT)
    assert result == {"blocks": ["crc"], "messages": 6, "lines": 6}


def test_a_faulty_board_is_a_mismatch_that_shows_the_word(monkeypatch):
    break_corrector(monkeypatch, 1)
    with port_of(SimulatedCore(lookup(CODE), ["corrector"])) as port:
        result = hdlcodes("board", CODE, "--port", port, *PATIENT)
        # The first message has no error, so only the self-test has seen the fault.
        brief = hdlcodes("board", CODE, "--port", port, "--messages", 1, *PATIENT)
    assert (result.status, result.stdout) == (brief.status, brief.stdout) == (1, "")
    assert "the board answers 'syndrome 10 codeword" in result.stderr
    assert "failed its self-test" in brief.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["hamming:7,4"], "holds another code: repetition_3_1"),
        ([CODE, "--mask", "001"], "holds another code"),
        (["crc:CRC-32"], "holds another code"),
        ([CODE, "--correct", 0], "was built with --correct 1"),
    ],
)
def test_another_design_is_refused(port, arguments, message):
    assert message in refusal("board", *arguments, "--port", port, *PATIENT)


@pytest.mark.parametrize(
    ("device", "message"),
    [
        (lambda typed: b"", "sent nothing in 1 s at 115,200 baud"),
        (lambda typed: typed, "is no console"),
        (lambda typed: b"$GPGGA,,,,,,0*66\r\n", 'it sent "$GPGGA'),
        (lambda typed: b"\x00\xf8\x1b" * 9, "is no console"),
        (lambda typed: b"hdlcodes console=10 id=0\r\n", "is no console of this hdlcodes"),
    ],
)
def test_a_silent_or_wrong_device_is_refused(device, message):
    with port_of(device, unasked=True) as port:
        error = refusal("board", CODE, "--port", port, "--timeout", 1)
    assert message in error


def test_a_board_that_falls_silent_is_reported(design):
    with port_of(recording(design)) as port:
        assert "stopped answering" in refusal("board", CODE, "--port", port, "--timeout", 2)


def test_a_bad_link_is_not_blamed_on_the_circuit(design):
    with port_of(lambda typed: design(typed).replace(b"e ", b"a ")) as port:
        assert "garbles text" in refusal("board", CODE, "--port", port, *PATIENT)


def test_what_is_no_port_is_refused(tmp_path):
    path = tmp_path / "port"
    assert "No such file" in refusal("board", CODE, "--port", path)
    path.write_text("kept")
    assert "as a serial port" in refusal("board", CODE, "--port", path)
    assert path.read_text() == "kept"


@pytest.mark.parametrize(
    "option", [("--timeout", 0), ("--timeout", "nan"), ("--messages", 0), ("--baud", 0)]
)
def test_bad_numbers_are_refused(tmp_path, option):
    assert f"{option[0]} must be" in refusal("board", CODE, "--port", tmp_path / "port", *option)


def test_a_missing_extra_gives_the_install_line(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "serial", None)
    assert 'pip install ".[fpga]"' in refusal("board", CODE, "--port", tmp_path / "port")
