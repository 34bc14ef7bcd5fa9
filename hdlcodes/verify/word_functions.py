"""What each word block computes, from the code's definition: for given words, and as forms."""

import random
from abc import ABC, abstractmethod
from collections.abc import Mapping
from itertools import chain, combinations, islice

import numpy as np

from hdlcodes.algebra.bits import Bits, ints_to_rows
from hdlcodes.algebra.matrix import multiply, row_reduce
from hdlcodes.blocks import stimulus
from hdlcodes.blocks.words import promise
from hdlcodes.codes.correction import Correction
from hdlcodes.codes.linear import LinearCode
from hdlcodes.verify.contract import Claim
from hdlcodes.verify.forms import Algebra, Forms, Table, TooLargeError, differences

Words = dict[str, Bits]

_MOST_TABLE_BITS = 1 << 27
_BITS_AT_ONCE = 1 << 22
# What the reference model does in a step of a budget.
_BITS_A_STEP = 16
_STEPS_A_DECODED_WORD = 4


class WordFunction(ABC):
    """`inputs` and `outputs` have the widths of the ports, and `proved` describes a proof."""

    inputs: dict[str, int]
    outputs: dict[str, int]
    proved: str

    def __init__(self, claim: Claim) -> None:
        assert isinstance(claim.code, LinearCode)
        self.code = claim.code

    @abstractmethod
    def results(self, words: Words) -> Words:
        """The reference model's outputs, with a row for each row of `words`."""

    @abstractmethod
    def forms(self, algebra: Algebra, inputs: Mapping[str, Forms]) -> dict[str, Forms]:
        """The outputs for all inputs."""

    @abstractmethod
    def samples(self, count: int) -> Words:
        """So many inputs, most of them near what the block must treat differently."""

    def _check(self, algebra: Algebra, matrix: Bits, word: Forms) -> Forms:
        """`matrix` times the word without its mask."""
        return algebra.affine(matrix, word, multiply(self.code.mask, matrix.T))


class Encoding(WordFunction):
    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self.inputs, self.outputs = {"message": self.code.dimension}, {"codeword": self.code.length}
        self.proved = f"all 2^{self.code.dimension} messages, by linear algebra"

    def results(self, words: Words) -> Words:
        return {"codeword": self.code.encode(words["message"])}

    def forms(self, algebra: Algebra, inputs: Mapping[str, Forms]) -> dict[str, Forms]:
        code = self.code
        if code.dimension * code.length > _MOST_TABLE_BITS:
            raise TooLargeError("the code is too long")
        return {"codeword": algebra.affine(code.generator_matrix.T, inputs["message"], code.mask)}

    def samples(self, count: int) -> Words:
        return {"message": stimulus.random_words(random.Random(1), count, self.code.dimension)}


class Checking(WordFunction):
    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        self.inputs = {"received": self.code.length}
        self.outputs = {"syndrome": self.code.syndrome_width, "error": 1}
        self.proved = f"all 2^{self.code.length} words, by linear algebra"

    def results(self, words: Words) -> Words:
        syndromes = self.code.syndrome(words["received"])
        return {"syndrome": syndromes, "error": syndromes.max(axis=1, keepdims=True)}

    def forms(self, algebra: Algebra, inputs: Mapping[str, Forms]) -> dict[str, Forms]:
        if self.code.syndrome_width * self.code.length > _MOST_TABLE_BITS:
            raise TooLargeError("the code is too long")
        syndrome = self._check(algebra, self.code.check_matrix, inputs["received"])
        return {"syndrome": syndrome, "error": [~algebra.every(~bit for bit in syndrome)]}

    def samples(self, count: int) -> Words:
        return {"received": damaged_words(self.code, Correction(1), count)}


class Correcting(WordFunction):
    """The reference model's decision depends on the syndrome, and on the erasures if any."""

    def __init__(self, claim: Claim) -> None:
        super().__init__(claim)
        length, size = self.code.length, self.code.dimension
        self._correction, self._erasures = claim.correction(), claim.options.erasures
        self._table: Table | None = None
        self.inputs = {"received": length} | ({"erased": length} if self._erasures else {})
        self.outputs = {"message": size, "codeword": length, "syndrome": self.code.syndrome_width}
        self.outputs |= {"corrected": 1, "uncorrectable": 1}
        marks = " with any erasures" * self._erasures
        self.proved = f"all 2^{length} words{marks}, by their 2^{length - size} syndromes"

    def results(self, words: Words) -> Words:
        received = words["received"]
        decoded = self.code.decode(
            received, erased=words.get("erased"), **promise(self._correction)
        )
        rows = {name: getattr(decoded, name).astype(np.uint8) for name in self.outputs}
        return {name: bits.reshape(len(received), -1) for name, bits in rows.items()}

    def forms(self, algebra: Algebra, inputs: Mapping[str, Forms]) -> dict[str, Forms]:
        code, received = self.code, inputs["received"]
        bits = code.length - code.dimension + code.length * self._erasures
        if code.length << bits > _MOST_TABLE_BITS:
            cases = "pairs of a syndrome and erasures" if self._erasures else "syndromes"
            raise TooLargeError(f"2^{bits} {cases} are too many to try")
        checks, pivots = row_reduce(code.check_matrix)
        if self._table is None:
            algebra.budget.spend(_STEPS_A_DECODED_WORD + code.length // _BITS_A_STEP << bits)
            self._table = self._decisions(list(pivots), bits)
        address = [*self._check(algebra, checks, received), *inputs.get("erased", ())]
        *flips, corrected, uncorrectable = (
            algebra.look_up(self._table, address, place) for place in range(code.length + 2)
        )
        codeword = differences(received, flips[::-1])
        return {
            "message": self._check(algebra, code.message_matrix, codeword),
            "codeword": codeword,
            "syndrome": self._check(algebra, code.check_matrix, received),
            "corrected": [corrected],
            "uncorrectable": [uncorrectable],
        }

    def _decisions(self, pivots: list[int], bits: int) -> Table:
        """The flips and both flags, from decoding one word of each coset.

        An address has the erasures above the syndrome, which is taken with H row-reduced.
        """
        code = self.code
        columns = np.empty((code.length + 2, 1 << bits), dtype=np.uint8)
        batch = max(1, _BITS_AT_ONCE // code.length)
        for first in range(0, 1 << bits, batch):
            numbers = np.arange(first, min(first + batch, 1 << bits))
            addresses = (numbers[:, None] >> np.arange(bits)[::-1] & 1).astype(np.uint8)
            received = np.tile(code.mask, (len(numbers), 1))
            received[:, pivots] ^= addresses[:, -len(pivots) :]
            marks = {"erased": addresses[:, : code.length]} if self._erasures else {}
            found = self.results({"received": received, **marks})
            decided = [found["codeword"] ^ received, found["corrected"], found["uncorrectable"]]
            columns[:, first : first + batch] = np.hstack(decided).T
        return Table(columns)

    def samples(self, count: int) -> Words:
        code, generator = self.code, random.Random(2)
        received = damaged_words(code, self._correction, count)
        if not self._erasures:
            return {"received": received}
        most = min(code.distance_bounds[0] + 1, code.length)
        chosen = (
            generator.sample(range(code.length), generator.randint(0, most)) for _ in received
        )
        erased = ints_to_rows((sum(1 << place for place in each) for each in chosen), code.length)
        noise = stimulus.random_words(generator, len(erased), code.length)
        return {"received": received ^ erased & noise, "erased": erased}


def damaged_words(code: LinearCode, correction: Correction, count: int) -> Bits:
    """Random codewords: half with the lightest errors in turn, and half with random ones."""
    generator = random.Random(1)
    singles = [1 << place for place in range(code.length)]
    weights = range(correction.errors + 2)
    lightest = chain.from_iterable(map(sum, combinations(singles, weight)) for weight in weights)
    # With few words, the lightest errors would all be single ones at the end of the word.
    errors = list(islice(lightest, count // 2 if count > 2 * code.length else 0))
    errors += [
        stimulus.random_error(generator, code.length, correction)
        for _ in range(count - len(errors))
    ]
    generator.shuffle(errors)
    sent = code.encode(stimulus.random_words(generator, count, code.dimension))
    return sent ^ ints_to_rows(errors, code.length)
