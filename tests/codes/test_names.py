import pytest

from hdlcodes import CodeRequest, InputError, InputWarning, lookup
from tests.codes.brute_force import texts


@pytest.mark.parametrize(
    "spelling", ["BCH:15,7", "bch(15,7)", "Bch (15, 7)", "bch[15,7]", "bch_15_7", " bch: 15 7 "]
)
def test_spellings_of_a_family(spelling):
    assert lookup(spelling).name == "bch:15,7"


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("Reed-Muller(1,4)", "rm:1,4"),
        ("SEC-DED:64", "secded:64"),
        ("QR format", "qr-format"),
        ("RDS-C'", "rds-c-prime"),
        ("crc32c", "CRC-32/ISCSI"),
        ("crc:modbus", "CRC-16/MODBUS"),
        ("CRC16_CCITT_FALSE", "CRC-16/IBM-3740"),
    ],
)
def test_other_spellings(spelling, name):
    assert lookup(spelling).name == name


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("hammign:7,4", "Did you mean hamming:7,4"),
        ("pocsac", "Did you mean pocsag"),
        ("rds", "rds-a, rds-b"),
        ("modbus", "Did you mean crc:modbus"),
        ("golay", "as in golay:24,12"),
        ("bch:15,-7", "needs its numbers"),
        ("bch:15," + "7" * 5000, "needs its numbers"),
        ("h.txt", "goes after -G or -H"),
        ("p^3+p+1", "goes after --poly"),
        (7, "is text"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_near_miss_gets_advice(name, advice):
    with pytest.raises(InputError, match=advice):
        lookup(name)


def test_changes_come_in_the_stated_order():
    request = CodeRequest(
        name="hamming:15,11", mask="0x1", extend=True, puncture="0", shorten=1, dual=True,
        systematic=True,
    )  # fmt: skip
    code = lookup("hamming:15,11").dual().systematic().shorten(1).puncture([0]).extend()
    assert texts(request.build().generator_matrix) == texts(code.generator_matrix)
    assert texts([request.build().mask]) == ["0" * 13 + "1"]


def test_arguments_name_files_without_their_folders(tmp_path):
    request = CodeRequest(check=str(tmp_path / "h.txt"), shorten=0, mask="auto", correct=0)
    assert request.arguments() == ["-H", "h.txt", "--shorten", "0", "--mask", "auto"]


def test_a_mask_that_replaces_a_standard_s_own_warns():
    with pytest.warns(InputWarning, match="replaces this code's own mask, 63'h7F"):
        assert not CodeRequest(name="ccsds-tc", mask="0x0").build().mask.any()


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "no code is named"),
        ({"name": "pocsag", "polynomial": "0xB"}, '"pocsag" and --poly each name a code'),
        ({"name": "hamming:7,4", "length": 7}, "-n has a meaning only with --poly"),
        ({"generator": "110 011", "cyclic": True}, "only with --codewords"),
        ({"name": "pocsag", "field": "0x25"}, "no choice of field"),
        ({"name": "crc:CRC-32", "extend": True}, "--poly 0x104C11DB7 -n LENGTH"),
        ({"name": "secded:8", "non_systematic": True}, "needs an unmasked polynomial code"),
        ({"polynomial": "0xB", "systematic": True, "non_systematic": True}, "contradict"),
        ({"polynomial": "0xB", "puncture": "0000010"}, "positions such as"),
        ({"polynomial": "0xB", "puncture": "7"}, "no position 7"),
        ({"polynomial": "0xB", "puncture": "1-2,2"}, "position 2 twice"),
        ({"polynomial": "0xB", "mask": "101"}, "--mask: .* 3 bits"),
    ],
)
def test_a_request_with_no_one_meaning_is_refused(fields, cause):
    with pytest.raises(InputError, match=cause):
        CodeRequest(**fields).build()
