"""A first draft: again and again, build the gate that saves the most pins over all rows."""

import heapq
from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hdlcodes.algebra.bits import ints_to_rows, rows_to_ints
from hdlcodes.xor.draft import Draft
from hdlcodes.xor.problem import Problem, set_bits

# Partners are sought among this many 64-bit words of columns at a time, to keep the time linear.
TILE_WORDS = 1_100
SMALLEST_TILE = 64

# A partner scores for each row that it shares, and loses a little for each level of difference
# and each row that it is in: of two equal partners, the one with fewer other uses is the cheaper.
ROW_SCORE = 512
LEVEL_PENALTY = 64
BARRED = 1 << 28


class _Choice(NamedTuple):
    saving: int
    operands: list[int]
    rows: int


def greedy_draft(problem: Problem, max_depth: int, *, bands: int, tries: int) -> Draft:
    """Share gates between rows, with no cancellation.

    The rows are first cut into `bands`, and columns that are equal within a band are joined.
    Then each signal is tried with its `tries` best partners, and the best gate of all is built.
    With `tries` 0, each gate is built as soon as it is found.
    """
    table = _Table(problem, max_depth)
    row_count = len(table.slack)
    for band in range(bands):
        table.join_equal((1 << row_count * (band + 1) // bands) - (1 << row_count * band // bands))
    shared = [signal for signal, column in enumerate(table.columns) if column.bit_count() > 1]
    tile_count = -(-len(shared) // max(SMALLEST_TILE, TILE_WORDS // table.word_count))
    for tile in range(tile_count):
        start, stop = (len(shared) * edge // tile_count for edge in (tile, tile + 1))
        _Tile(table, shared[start:stop]).share(tries)
    return table.draft()


class _Table:
    """For each signal, its column: the mask of the rows that have yet to add it in."""

    def __init__(self, problem: Problem, max_depth: int) -> None:
        targets = problem.targets
        self.problem = problem
        self.word_count = -(-len(targets) // 64)
        self.columns = rows_to_ints(ints_to_rows(targets[::-1], problem.input_count).T)[::-1]
        self.widths = problem.input_widths()
        self.loads = self.widths.copy()
        self.levels = [0] * problem.input_count
        self.slack = np.array([problem.capacity(max_depth) - problem.width(row) for row in targets])
        self.sums: list[list[int]] = []

    def _level_and_waste(self, operands: list[int]) -> tuple[int, int]:
        load = sum(self.loads[signal] for signal in operands)
        level = self.problem.level(load)
        return level, self.problem.capacity(level) - load

    def weigh(self, operands: list[int], rows: int) -> _Choice:
        """What one gate would save in those of `rows` that have the depth to spare for it."""
        _, waste = self._level_and_waste(operands)
        if waste:
            rows &= int.from_bytes(np.packbits(self.slack >= waste, bitorder="little").data, "little")
        plain = self.problem.fan_in - 1
        width = sum(self.widths[signal] for signal in operands)
        return _Choice(rows.bit_count() * (width - plain) - plain**2, operands, rows)

    def build(self, choice: _Choice) -> int:
        level, waste = self._level_and_waste(choice.operands)
        if waste:
            self.slack[set_bits(choice.rows)] -= waste
        for signal in choice.operands:
            self.columns[signal] ^= choice.rows
        self.sums.append(choice.operands)
        self.columns.append(choice.rows)
        self.widths.append(self.problem.capacity(0))
        self.loads.append(self.problem.capacity(level))
        self.levels.append(level)
        return len(self.columns) - 1

    def join_equal(self, band: int) -> None:
        groups: dict[int, deque[int]] = {}
        for signal, column in enumerate(self.columns):
            groups.setdefault(column & band, deque()).append(signal)
        for rows, waiting in groups.items():
            while len(waiting) > 1:
                operands, room = [], self.problem.capacity(1)
                while waiting and self.widths[waiting[0]] <= room:
                    room -= self.widths[waiting[0]]
                    operands.append(waiting.popleft())
                choice = self.weigh(operands, rows)
                if choice.saving > 0 and choice.rows == rows:
                    waiting.append(self.build(choice))

    def draft(self) -> Draft:
        rows: list[list[int]] = [[] for _ in self.slack]
        for signal, column in enumerate(self.columns):
            for row in set_bits(column):
                rows[row].append(signal)
        sums = self.sums + rows
        widths = (sum(self.widths[signal] for signal in operands) for operands in sums)
        outputs = [len(self.columns) + row for row in range(len(rows))]
        return Draft(sums, outputs, sum(map(self.problem.gate_count, widths)))


class _Tile:
    """Some of a table's signals, in arrays, so that a partner is found in one pass."""

    def __init__(self, table: _Table, signals: list[int]) -> None:
        self.table = table
        self.signals: list[int] = []
        room = len(signals) + sum(table.columns[signal].bit_count() for signal in signals) // 2
        self.words = np.zeros((table.word_count, room), np.uint64)
        self.uses, self.levels, self.widths = np.zeros((3, room), np.int32)
        self.slots: dict[int, int] = {}
        for signal in signals:
            self._refresh(signal)

    def share(self, tries: int) -> None:
        # Savings only fall, so a stale one is a bound, and only the top of the heap is recounted.
        heap = sorted(self._unweighed(signal) for signal in self.signals)
        while heap:
            _, seed = heapq.heappop(heap)
            if self.table.columns[seed].bit_count() < 2:
                continue
            choice = max(self._grow(seed, skipped) for skipped in range(max(tries, 1)))
            if choice.saving <= 0:
                continue
            if not tries or not heap or choice.saving >= -heap[0][0]:
                gate = self.table.build(choice)
                for signal in (*choice.operands, gate):
                    self._refresh(signal)
                heapq.heappush(heap, self._unweighed(gate))
            heapq.heappush(heap, (-choice.saving, seed) if tries else self._unweighed(seed))

    def _unweighed(self, signal: int) -> tuple[int, int]:
        uses = self.table.columns[signal].bit_count()
        return -uses * self.table.problem.capacity(1), signal

    def _refresh(self, signal: int) -> None:
        slot = self.slots.setdefault(signal, len(self.signals))
        if slot == len(self.signals):
            self.signals.append(signal)
            self.levels[slot] = self.table.levels[signal]
            self.widths[slot] = self.table.widths[signal]
        self.words[:, slot] = self._split(self.table.columns[signal])
        self.uses[slot] = self.table.columns[signal].bit_count()

    def _split(self, column: int) -> NDArray[np.uint64]:
        return np.frombuffer(column.to_bytes(8 * len(self.words), "little"), "<u8")

    def _grow(self, seed: int, skipped: int) -> _Choice:
        """The best gate on `seed`, adding one partner at a time, bar the `skipped` best."""
        table, count = self.table, len(self.signals)
        plain = table.problem.capacity(0)
        penalty = abs(self.levels[:count] - table.levels[seed]) * LEVEL_PENALTY + self.uses[:count]
        penalty[self.slots[seed]] = BARRED
        operands, rows = [seed], table.columns[seed]
        room = table.problem.capacity(1) - table.widths[seed]
        best = _Choice(0, [], 0)
        while room >= plain:
            if room == plain and table.problem.gated:
                penalty[self.widths[:count] > plain] = BARRED
            shared = np.bitwise_count(self.words[:, :count] & self._split(rows)[:, None])
            scores = shared.sum(axis=0, dtype=np.int32) * ROW_SCORE - penalty
            for _ in range(skipped if len(operands) == 1 else 0):
                scores[scores.argmax()] = -BARRED
            slot = int(scores.argmax())
            partner = self.signals[slot]
            rows &= table.columns[partner]
            if penalty[slot] == BARRED or rows.bit_count() < 2:
                break
            penalty[slot] = BARRED
            operands = [*operands, partner]
            room -= table.widths[partner]
            choice = table.weigh(operands, rows)
            if choice.saving > best.saving and choice.rows.bit_count() > 1:
                best = choice
        return best
