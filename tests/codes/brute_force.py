"""Small codes worked out word by word with plain integers, as an oracle."""

import random

import numpy as np

from hdlcodes.codes.cyclic import CyclicCode
from hdlcodes.codes.families import FAMILIES
from hdlcodes.codes.linear import LinearCode
from hdlcodes.errors import InputError


def named(name, **options):
    family, numbers = name.split(":")
    return FAMILIES[family].build(*map(int, numbers.split(",")), **options)


def texts(rows):
    return ["".join(map(str, row)) for row in np.asarray(rows).tolist()]


def numbers(rows):
    return [int(text, 2) for text in texts(rows)]


def words_of(values, length):
    return np.array([list(map(int, f"{value:0{length}b}")) for value in values], dtype=np.uint8)


def codewords(code):
    """Entry m is the codeword of message m, before the mask."""
    sums = [0]
    for row in numbers(code.generator_matrix)[::-1]:
        sums += [word ^ row for word in sums]
    return sums


def distance(code):
    return min(word.bit_count() for word in codewords(code)[1:])


def burst_length(pattern):
    return len(f"{pattern:b}".strip("0"))


def with_errors(words, counts, generator):
    damaged = np.array(words)
    for word, count in zip(damaged, counts, strict=True):
        word[generator.choice(len(word), count, replace=False)] ^= 1
    return damaged


def odd_code(seed, longest=10):
    """A seeded code: perhaps non-systematic, with zero or repeated columns or dependent checks."""
    generator = random.Random(seed)
    while True:
        length = generator.randint(2, longest)
        rows = generator.choice([1, length - 1, generator.randint(1, length - 1), length // 2])
        matrix = words_of([generator.getrandbits(length) for _ in range(rows)], length)
        if generator.random() < 0.3:
            matrix[:, generator.randrange(length)] = matrix[:, 0] * generator.randint(0, 1)
        try:
            if seed % 4 == 0:
                code = LinearCode(matrix)
            elif seed % 4 == 1:
                code = LinearCode(check=matrix)
            elif seed % 4 == 2:
                code = LinearCode(check=np.vstack([matrix[0] ^ matrix[-1], matrix]))
            else:
                polynomial = 1 << rows | generator.getrandbits(rows) | 1
                code = CyclicCode(polynomial, length, systematic=generator.random() < 0.5)
        except InputError:
            continue
        if generator.random() < 0.3:
            code = code.extend()
        if generator.random() < 0.3:
            code = code.masked(f"{generator.getrandbits(code.length):0{code.length}b}")
        return code
