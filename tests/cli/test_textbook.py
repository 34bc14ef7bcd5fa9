import pytest

from tests.command import json_output, output
from tests.textbook import CASES


@pytest.mark.parametrize("case", CASES, ids=str)
def test_worked_examples(case):
    info = json_output("info", *case.flags)
    assert (info["n"], info["k"], info["d"]) == case.nkd
    assert info["t"] == (case.nkd[2] - 1) // 2
    for key, rows in (("G", case.generator), ("H", case.check)):
        assert rows is None or info[key] == rows.split()
    if case.weights:
        assert info["weights"] == {str(weight): count for weight, count in case.weights.items()}
    for message, codeword in case.encode.items():
        assert output("encode", *case.flags, message) == f"{codeword}\n"
    for word, answer in case.decode.items():
        (result,) = json_output("decode", *case.flags, word)
        assert (result["syndrome"], result["codeword"], result["status"]) == (*answer, "corrected")
        assert output("encode", *case.flags, result["message"]).strip() == result["codeword"]
