"""The divider, against long division by hand."""

import random

import pytest

from hdlcodes import InputError, LinearCode
from hdlcodes.gateware import Divider
from hdlcodes.verify.runs import simulate
from tests.command import json_output


def long_division(dividend, divisor):
    """Quotient and remainder of two strings of bits, the quotient as long as the dividend."""
    rest, quotient = [0] * (len(divisor) - 1), ""
    for bit in dividend:
        top, *rest = *rest, int(bit)
        rest = [own ^ top & int(tap) for own, tap in zip(rest, divisor[1:], strict=True)]
        quotient += str(top)
    return quotient, "".join(map(str, rest))


@pytest.mark.parametrize("seed", range(24))
def test_random_divisors_widths_and_latencies(seed):
    generator = random.Random(seed)
    size, width = generator.randint(1, 14), generator.randint(1, 20)
    divisor = 1 << size | generator.getrandbits(size) | 1
    lengths = [width * generator.randint(1, 2 + 30 // width) for _ in range(5)]
    dividends = [f"{generator.getrandbits(length):0{length}b}" for length in lengths]
    (run,) = simulate(
        divisor,
        dividends,
        width=width,
        latency=[1, 2, "max"][seed % 3],
        target=["generic", "lut4", "lut6", "gates"][seed % 4],
        effort="low",
    )
    assert [(row["quotient"], row["remainder"]) for row in run.results] == [
        long_division(dividend, f"{divisor:b}") for dividend in dividends
    ]


def test_the_trace_shows_the_register_clock_by_clock():
    arguments = ["--poly", "p^3+p+1", "--block", "divider", "1101000", "--trace"]
    cycles = json_output("simulate", *arguments)["divider"]["cycles"]
    expected = [long_division("1101000"[:count], "1011")[1] for count in range(1, 8)]
    assert [cycle["remainder"] for cycle in cycles[-7:]] == expected
    assert expected[-1] == "001"


def test_a_matrix_code_has_no_divider():
    with pytest.raises(InputError, match="not a polynomial code"):
        Divider(LinearCode(generator=["1101", "0011"]))
