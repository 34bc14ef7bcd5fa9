"""Simulated annealing on a draft. Every move keeps the outputs' values and the depth bound.

Since x ^ x = 0, each move is a toggle of operands, and cancellation needs no special handling.
The loops here are the hot ones, so a move is priced from bit masks before anything is built.
"""

import math
import random

from hdlcodes.xor.draft import Draft
from hdlcodes.xor.graph import Graph
from hdlcodes.xor.problem import Problem, set_bits

# Energy is counted in pins. Most of a sum's energy is that of its whole gates; the rest follows
# its operands, so that freeing a pin is a step downhill even before it frees a gate.
WHOLE_GATE_SHARE = 0.8
FIRST_TEMPERATURE = 0.36
LAST_TEMPERATURE = 0.26
STAGES = 16
# A short search cannot win back what heat undoes, so it runs colder.
STEPS_PER_GATE_FOR_FULL_HEAT = 300
RESUB = 0.3
KICKS = 2


def anneal(problem: Problem, max_depth: int, draft: Draft, steps: int, seed: int) -> Draft:
    """The best draft seen in `steps` rounds of moves, starting from `draft`."""
    bound = problem.gate_bound
    graph = Graph(problem, max_depth, draft)
    moves = _Moves(graph, seed)
    heat = min(1.0, steps / draft.gate_count / STEPS_PER_GATE_FOR_FULL_HEAT) ** 0.25
    best = graph.draft()
    for stage in range(STAGES):
        cooled = (FIRST_TEMPERATURE - LAST_TEMPERATURE) * stage / (STAGES - 1)
        moves.temperature = heat * (FIRST_TEMPERATURE - cooled)
        for _ in range(steps // STAGES):
            moves.step()
            if graph.gate_count < best.gate_count:
                best = graph.draft()
            if best.gate_count <= bound:
                return best
    return best


class _Energies(dict[int, float]):
    """The energy of a sum, by its width."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def __missing__(self, width: int) -> float:
        plain = self.problem.fan_in - 1
        whole, exact = plain * self.problem.gate_count(width), max(0, width / plain - 1)
        self[width] = WHOLE_GATE_SHARE * whole + (1 - WHOLE_GATE_SHARE) * exact
        return self[width]


class _Moves:
    def __init__(self, graph: Graph, seed: int) -> None:
        self.graph = graph
        self.width = graph.problem.width
        self.plain = graph.problem.fan_in - 1
        self.energies = _Energies(graph.problem)
        self.random = random.Random(seed).random  # the one method whose stream never changes
        self.temperature = 0.0
        self.allowance = 0.0  # the rise in energy that this step may accept

    def step(self) -> None:
        """Try to loosen one sum at each end, and to tighten the network around one edge."""
        graph, random = self.graph, self.random
        sums = graph.sums
        for _ in range(KICKS):
            self.allowance = -self.temperature * math.log(1 - random())
            node = sums[int(random() * len(sums))]
            if readers := graph.readers[node]:
                if random() < 0.5 and graph.inner[node]:
                    operands = graph.operands[node]
                    self.move_operand(node, operands[int(random() * len(operands))])
                else:
                    self.use_sum(readers[int(random() * len(readers))], node)
        signal = int(random() * len(graph.readers))
        readers = graph.readers[signal]
        if len(readers) > 1:
            node = readers[int(random() * len(readers))]
            if random() < 0.5:
                self.share_with_sibling(node, signal)
            else:
                self.share_with_partner(node, signal)
        if self.plain == 1 and random() < RESUB:
            self.resubstitute(sums[int(random() * len(sums))])

    def share_with_sibling(self, node: int, signal: int) -> None:
        """Look for another reader of `signal` that has more operands in common with `node`."""
        graph = self.graph
        masks, operands = graph.operand_masks, graph.operands
        mask, size = masks[node], len(operands[node])
        for sibling in self._from_anywhere(graph.readers[signal]):
            common = (mask & masks[sibling]).bit_count()
            if common < 2 or sibling == node:
                continue
            other_size = len(operands[sibling])
            if 2 * common >= other_size and self.use_sum(node, sibling):
                return
            if 2 * common >= size and self.use_sum(sibling, node):
                return
            if 2 < common < min(size, other_size) and self.extract(mask & masks[sibling]):
                return

    def share_with_partner(self, node: int, signal: int) -> None:
        """Look for another operand of `node` that has more readers in common with `signal`."""
        graph = self.graph
        masks, readers, inner = graph.reader_masks, graph.readers, graph.inner
        mask, size = masks[signal], len(readers[signal])
        for partner in self._from_anywhere(graph.operands[node]):
            common = (mask & masks[partner]).bit_count()
            if common < 2 or partner == signal:
                continue
            if (
                inner[partner]
                and 2 * common >= len(readers[partner])
                and self.move_operand(partner, signal)
            ):
                return
            if inner[signal] and 2 * common >= size and self.move_operand(signal, partner):
                return
            if (common > 2 or self.random() < PAIR) and self.extract(1 << signal | 1 << partner):
                return

    def use_sum(self, node: int, other: int) -> bool:
        """Make `node` read `other` in place of its operands, or the reverse."""
        graph, energies = self.graph, self.energies
        masks, widths = graph.operand_masks, graph.widths
        rise = energies[self.width(masks[node] ^ masks[other] ^ 1 << other)]
        rise -= energies[widths[node]]
        readers = graph.readers[other]
        if len(readers) == 2 and graph.inner[other] and node in readers:
            last = widths[readers[0] ^ readers[1] ^ node]  # the reader that `other` dissolves into
            rise += energies[last + widths[other] - self.plain]
            rise -= energies[last] + energies[widths[other]]
        if rise > self.allowance or masks[other] >> node & 1:
            return False
        return graph.apply([(node, [*graph.operands[other], other])])

    def move_operand(self, node: int, signal: int) -> bool:
        """Move `signal` into `node` from all its readers, or the reverse."""
        graph, energies = self.graph, self.energies
        widths, holders, change = graph.widths, graph.readers[signal], graph.operand_widths[signal]
        changed = [node, *graph.readers[node]]
        rise = 0.0
        for each in changed:
            width = widths[each]
            rise += energies[width - change if each in holders else width + change]
            rise -= energies[width]
        if rise > self.allowance or signal in changed:
            return False
        return graph.apply([(each, [signal]) for each in changed])

    def extract(self, common: int) -> bool:
        """Make a gate of the signals in `common`, for every sum that has them all."""
        graph, energies = self.graph, self.energies
        signals = set_bits(common)
        width = self.width(common)
        while width > graph.capacities[1]:
            width -= graph.operand_widths[signals.pop(int(self.random() * len(signals)))]
        mask = -1
        for signal in signals:
            mask &= graph.reader_masks[signal]
        users = set_bits(mask)
        rise = energies[width]
        for user in users:
            rise += energies[graph.widths[user] - width + self.plain] - energies[graph.widths[user]]
        if rise > self.allowance:
            return False
        node = graph.new_sum()
        return graph.apply([(node, signals), *((user, [*signals, node]) for user in users)])

    def resubstitute(self, node: int) -> None:
        """Swap two or three operands for one or two signals, from anywhere, of the same XOR."""
        graph = self.graph
        old = self._from_anywhere(graph.operands[node])[: 2 + (self.random() < 0.5)]
        wanted = 0
        for signal in old:
            wanted ^= graph.values[signal]
        signals = {value: signal for signal, value in enumerate(graph.values) if signal != node}
        signals.pop(0, None)
        if wanted in signals:
            new = [signals[wanted]]
        else:
            halves = [v for v in signals if v ^ wanted in signals and signals[v] not in old]
            if not halves:
                return
            half = halves[int(self.random() * len(halves))]
            new = [signals[half], signals[half ^ wanted]]
        graph.apply([(node, old + new)])

    def _from_anywhere(self, items: list[int]) -> list[int]:
        start = int(self.random() * len(items))
        return items[start:] + items[:start]
PAIR=0.3
