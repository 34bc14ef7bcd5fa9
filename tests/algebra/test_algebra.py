import random
from functools import reduce
from itertools import combinations, islice

import komm
import numpy as np
import pytest

from hdlcodes.algebra import bits, matrix, polynomial, subsets
from hdlcodes.algebra.field import Field, default_field
from hdlcodes.errors import InputError


@pytest.mark.parametrize("width", [1, 7, 8, 9, 64, 65, 200])
def test_the_leftmost_bit_is_the_most_significant(width):
    values = [1, 1 << (width - 1), random.Random(width).getrandbits(width)]
    rows = bits.ints_to_rows(values, width)
    assert [bits.to_text(row) for row in rows] == [f"{value:0{width}b}" for value in values]
    assert bits.rows_to_ints(rows) == values
    assert not rows.flags.writeable
    with pytest.raises(OverflowError):
        bits.to_bits(1 << width, width)


@pytest.mark.parametrize("shape", [(1, 1, 1), (5, 9, 3), (70, 131, 67), (3, 2001, 130)])
def test_products_equal_integer_products_mod_2(shape):
    generator = np.random.default_rng(0)
    left, right = generator.integers(2, size=(2, *shape[:2])), generator.integers(2, size=shape[1:])
    assert np.array_equal(matrix.multiply(left, right), left @ right % 2)


@pytest.mark.parametrize("seed", range(30))
def test_row_reduction_keeps_the_span_and_is_reduced(seed):
    generator = np.random.default_rng(seed)
    given = (generator.random((generator.integers(1, 9), generator.integers(1, 140))) < 0.1) * 1

    def spanned(rows):
        return reduce(lambda sums, row: sums | {row ^ each for each in sums}, rows, {0})

    reduced, pivots = matrix.row_reduce(given)
    assert spanned(bits.rows_to_ints(reduced)) == spanned(bits.rows_to_ints(given))
    assert np.array_equal(reduced[:, pivots], np.eye(len(pivots)))
    assert list(pivots) == sorted(row.argmax() for row in reduced)
    null = matrix.null_space(given)
    assert matrix.rank(null) == given.shape[1] - len(pivots)
    assert not (given @ null.T % 2).any()


def test_inverse():
    noise = np.random.default_rng(0).integers(2, size=(90, 90))
    unit = np.eye(90, dtype=int)
    square = (np.tril(noise, -1) + unit) @ (np.triu(noise, 1) + unit) % 2
    assert np.array_equal(square @ matrix.inverse(square) % 2, unit)
    with pytest.raises(ValueError, match="no inverse"):
        matrix.inverse([[1, 1], [1, 1]])


@pytest.mark.parametrize("seed", range(20))
def test_polynomial_arithmetic_agrees_with_komm(seed):
    generator = random.Random(seed)
    left, right = generator.getrandbits(40), generator.getrandbits(12) | 2
    theirs = komm.BinaryPolynomial(left), komm.BinaryPolynomial(right)
    assert polynomial.multiply(left, right) == int(theirs[0] * theirs[1])
    assert polynomial.divide(left, right) == tuple(map(int, divmod(*theirs)))
    assert polynomial.gcd(left, right) == int(komm.BinaryPolynomial.gcd(*theirs))
    assert polynomial.power_mod(left, seed, right) == int(theirs[0] ** seed % theirs[1])
    factors = polynomial.factor(left)
    assert reduce(polynomial.multiply, factors) == left
    assert all(komm.BinaryPolynomial(each).is_irreducible() for each in factors)


def test_periods():
    assert polynomial.period(0xC75, 100) == 23
    assert polynomial.period(0x11021, 65_535) == 32_767
    assert polynomial.period(0x11021, 32_766) is None
    assert polynomial.period(0b110, 100) is None


@pytest.mark.parametrize("degree", [2, 4, 7, 13])
def test_fields_agree_with_komm(degree):
    field = default_field(degree)
    theirs = komm.FiniteBifield(degree, field.polynomial)
    generator = random.Random(degree)
    for _ in range(8):
        left, right = (generator.randint(1, field.order) for _ in range(2))
        assert field.multiply(left, right) == int(theirs(left) * theirs(right))
        assert field.inverse(left) == int(theirs(left).inverse())
        assert field.power(left, 5) == int(theirs(left) ** 5)
        assert field.minimal_polynomial(field.log(left)) == int(theirs(left).minimal_polynomial())


def test_an_irreducible_polynomial_that_is_not_primitive_is_refused():
    with pytest.raises(InputError, match=r"not primitive.*0x13"):
        Field(0b11111)


@pytest.mark.parametrize("size", [1, 2, 3, 6])
def test_subset_sums_cover_each_subset_once(size):
    sums = next(islice(subsets.subset_sums(1 << np.arange(6, dtype=np.uint64)), size, None))
    members = subsets.subset_members(np.arange(len(sums)), size, 6)
    assert sorted(map(tuple, members.tolist())) == list(combinations(range(6), size))
    assert (1 << members).sum(axis=1).tolist() == sums.tolist()
