"""A register that takes a linear function of itself and of a data word: CRCs and dividers."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from amaranth.hdl import Cat, Const, Module, Signal, Value

from hdlcodes.algebra.bits import Bits, ints_to_rows, to_bits, to_int
from hdlcodes.algebra.matrix import identity, inverse, multiply, row_reduce
from hdlcodes.gateware.block import Cost
from hdlcodes.gateware.linear import add_constant, apply_matrix
from hdlcodes.gateware.lowering import add_logic, cost_of
from hdlcodes.logic import FALSE, Bit, Circuit, Latency, Netlist, Tuning, invert
from hdlcodes.logic.tuning import require_latency

_BASIS_TRIES = 32


@dataclass(frozen=True)
class System:
    """x' = `feedback` x + `drive` data, from x = `initial`, seen as `view` x + `offset`.

    The first row and column of a matrix stand for the top bit, and so does a vector's first entry.
    """

    feedback: Bits
    drive: Bits
    initial: Bits
    view: Bits
    offset: Bits

    def in_basis(self, basis: Bits) -> "System":
        """The same behaviour from a state z, where x = `basis` z."""
        back = inverse(basis)
        return System(
            multiply(multiply(back, self.feedback), basis),
            multiply(back, self.drive),
            multiply(self.initial, back.T),
            multiply(self.view, basis),
            self.offset,
        )


def matrix_of(columns: Sequence[int], height: int) -> Bits:
    """The matrix that takes input bit `i` to ``columns[i]``."""
    return ints_to_rows(reversed(columns), height).T


# Adds a block's outputs to a circuit, given what its system shows.
Readout = Callable[[Circuit, list[Bit]], None]


class Recurrence:
    """The logic of a `System`, whose results show `latency` clocks after the data.

    At a latency of 1 the state is stored as it is seen, so the view must be a permutation. With
    more, only the feedback has to close in a clock. The state is then kept in a basis where each
    bit feeds back from about two others (Derby's transform), between pipelines for the data and
    for the way back to the usual basis.
    """

    def __init__(self, system: System, readout: Readout, latency: Latency, tuning: Tuning) -> None:
        self._front: Netlist | None = None
        if require_latency(latency, least=1) == 1:
            system = system.in_basis(inverse(system.view))
            stored_offset = system.offset
            self._back = _back_end(system, stored_offset, readout, tuning)
        else:
            system = _with_shallow_feedback(system)
            stored_offset = np.zeros_like(system.initial)
            self._front, self._back = _share_latency(
                _front_end(system, tuning),
                _back_end(system, stored_offset, readout, tuning),
                latency,
            )
            system = replace(system, drive=identity(len(system.initial)))
        self._loop = _loop(system, stored_offset, tuning)
        self._initial = Const(to_int(system.initial ^ stored_offset), len(system.initial))

    @property
    def latency(self) -> int:
        return 1 + sum(netlist.latency for netlist in (self._front, self._back) if netlist)

    def cost(self) -> Cost:
        netlists = [netlist for netlist in (self._front, self._loop, self._back) if netlist]
        return cost_of(*netlists, registers=len(self._initial))

    def add_to(self, m: Module, start: Value, valid: Value, data: Value) -> dict[str, Value]:
        """Add the logic to `m`, and return the outputs that the readout made."""
        strobes = {"start": start, "valid": valid, "data": data}
        if self._front:
            strobes = add_logic(m, "data", self._front, strobes)
        state = Signal(len(self._initial), init=self._initial.value)
        step = add_logic(m, "step", self._loop, {"state": state, **strobes})
        # Written as a reset and an enable, which flip-flops have pins for.
        with m.If(strobes.get("clear", Cat(start, ~valid).all())):
            m.d.sync += state.eq(self._initial)
        with m.Elif(strobes["valid"]):
            m.d.sync += state.eq(step["state"])
        return add_logic(m, "result", self._back, {"state": state})


def _loop(system: System, stored_offset: Bits, tuning: Tuning) -> Netlist:
    circuit = Circuit(tuning)
    size, width = system.drive.shape
    state = add_constant(circuit.input("state", size), stored_offset)
    data = circuit.input("data", width)
    (start,) = circuit.input("start", 1)
    initial = add_constant([FALSE] * size, system.initial)
    source = [circuit.mux(start, *pair) for pair in zip(initial, state, strict=True)]
    both = np.hstack([system.drive, system.feedback])
    following = apply_matrix(circuit, both, source + data, gated=(1 << size) - 1)
    circuit.output("state", add_constant(following, stored_offset))
    return Netlist(circuit)


def _front_end(system: System, tuning: Tuning) -> Netlist:
    circuit = Circuit(tuning)
    data = circuit.input("data", system.drive.shape[1])
    (start,), (valid,) = circuit.input("start", 1), circuit.input("valid", 1)
    circuit.output("data", apply_matrix(circuit, system.drive, data))
    circuit.output("start", [start])
    circuit.output("valid", [valid])
    circuit.output("clear", [circuit.all_of([start, invert(valid)])])
    return Netlist(circuit)


def _back_end(system: System, stored_offset: Bits, readout: Readout, tuning: Tuning) -> Netlist:
    circuit = Circuit(tuning)
    resting = to_int(system.initial ^ stored_offset)
    state = add_constant(
        circuit.input("state", len(system.initial), resting=resting), stored_offset
    )
    readout(circuit, add_constant(apply_matrix(circuit, system.view, state), system.offset))
    return Netlist(circuit)


def _share_latency(front: Netlist, back: Netlist, latency: Latency) -> tuple[Netlist, Netlist]:
    """Give each end its registers, so that the longest run of levels is as short as it can be."""
    spare = front.depth + back.depth if latency == "max" else latency - 1
    ahead = min(
        range(1, spare + 1),
        key=lambda ahead: (
            max(-(-front.depth // ahead), -(-back.depth // (spare - ahead + 1))),
            max(ahead - front.depth, 0),
            -ahead,
        ),
    )
    return front.pipelined(ahead, registered=True), back.pipelined(spare - ahead)


def _with_shallow_feedback(system: System) -> System:
    generator = random.Random(0)
    size = len(system.initial)
    seeds = [1, *(generator.getrandbits(size) for _ in range(_BASIS_TRIES * 32 // max(size, 32)))]
    bases = (_chain_basis(system.feedback, to_bits(seed, size)) for seed in seeds)

    def price(option: System) -> tuple[int, int]:
        terms = int(option.feedback.sum(axis=1).max())
        return max(terms, 2), int(option.drive.sum()) + int(option.view.sum())

    return min([system, *map(system.in_basis, bases)], key=price)


def _chain_basis(feedback: Bits, seed: Bits) -> Bits:
    """A basis of chains v, Av, A^2 v, ..., in which A is a shift but for each chain's end."""
    fed = feedback.any(axis=0)
    units = identity(len(seed))
    chosen = units[~fed]
    for vector in (seed & fed, *units[fed]):
        if len(chosen) == len(seed):
            break
        chain = [vector]
        for _ in range(len(seed) - len(chosen) - 1):
            chain.append(multiply(chain[-1], feedback.T))
        candidates = np.vstack([chosen, *chain])
        chosen = candidates[list(row_reduce(candidates.T)[1])]
    return chosen.T
