"""Worked examples from coding-theory courses: the flags that name each code, and its answers."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Case:
    """`encode` maps a message to its codeword; `decode`, a word to (syndrome, codeword)."""

    name: str
    flags: tuple[str, ...]
    nkd: tuple[int, int, int]
    generator: str | None = None
    check: str | None = None
    weights: dict[int, int] | None = None
    encode: dict[str, str] = field(default_factory=dict)
    decode: dict[str, tuple[str, str]] = field(default_factory=dict)

    def __str__(self):
        return self.name


CASES = [
    Case(
        "repetition",
        ("-H", "101 011"),
        (3, 1, 3),
        generator="111",
        decode={"001": ("11", "000"), "011": ("10", "111"), "101": ("01", "111")},
    ),
    Case(
        "message-right",
        ("-G", "011100 101010 110001"),
        (6, 3, 3),
        check="100011 010101 001110",
        decode={"101011": ("110", "101010")},
    ),
    Case(
        "message-left",
        ("-G", "100110 010011 001101"),
        (6, 3, 3),
        check="101100 110010 011001",
        decode={"111001": ("001", "111000")},
    ),
    Case("5-2", ("-G", "11110 10101"), (5, 2, 3), encode={"11": "01011"}),
    Case(
        "hamming-7-4",
        ("-G", "1000110 0100011 0010111 0001101"),
        (7, 4, 3),
        check="1011100 1110010 0111001",
        decode={"1101011": ("011", "1001011")},
    ),
    Case(
        "both-matrices",
        ("-G", "1101000 0110100 0011010 0001101", "-H", "1001011 0101110 0010111"),
        (7, 4, 3),
        decode={"1000101": ("010", "1100101")},
    ),
    Case(
        "hamming-15-11",
        ("-H", "100000101101111 010001010111101 001010011011011 000111100010111"),
        (15, 11, 3),
        decode={"011111001011011": ("0110", "011111011011011")},
    ),
    Case("7-3", ("-G", "1001011 0101110 0010111"), (7, 3, 4), weights={0: 1, 4: 7}),
    Case(
        "equations",
        ("--equations", "v0=u1+u2+u3; v1=u0+u1+u2; v2=u0+u1+u3; v3=u0+u2+u3"),
        (8, 4, 4),
        generator="01111000 11100100 11010010 10110001",
        check="10000111 01001110 00101101 00011011",
        weights={0: 1, 4: 14, 8: 1},
    ),
    Case("cyclic-7-4", ("--poly", "p^3+p^2+1", "-n", "7"), (7, 4, 3), encode={"1111": "1111111"}),
    Case(
        "non-systematic",
        ("--poly", "p^4+p^3+p^2+1", "-n", "7", "--non-systematic"),
        (7, 3, 4),
        encode={"100": "1110100", "001": "0011101"},
    ),
    Case("cyclic-6-2", ("--poly", "p^4+p^2+1"), (6, 2, 3), generator="101010 010101"),
    Case("cyclic-10-2", ("--poly", "p^8+p^6+p^4+p^2+1"), (10, 2, 5)),
    Case("parity", ("--poly", "p+1", "-n", "5"), (5, 4, 2), check="11111"),
    Case(
        "shortened-bch",
        ("--poly", "0o721", "--shorten", "3"),
        (12, 4, 5),
        generator="100000011101 010011100110 001001110011 000111010001",
    ),
    Case("one-codeword", ("--codewords", "1010001", "--cyclic"), (7, 4, 3)),
    Case("reed-muller", ("rm:1,4",), (16, 5, 8), weights={0: 1, 8: 30, 16: 1}),
    Case("simplex", ("simplex:15,4",), (15, 4, 8), weights={0: 1, 8: 15}),
]
