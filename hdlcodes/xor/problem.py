"""What a search is asked for, and the rules that its answer must meet."""

from dataclasses import dataclass

from hdlcodes.errors import MismatchError
from hdlcodes.xor.network import Network, signal_values


@dataclass(frozen=True)
class Problem:
    """A matrix, and the cell to build it from. `build_network` describes the fields."""

    rows: tuple[int, ...]
    input_count: int
    fan_in: int
    gated: int

    def pins(self, plain: int, gated: int) -> int:
        """The pins that inputs take up: each gate that reads gated ones gives one to the control."""
        return plain + gated + -(-gated // (self.fan_in - 1))

    def row_pins(self, row: int) -> int:
        return self.pins((row & ~self.gated).bit_count(), (row & self.gated).bit_count())

    @property
    def least_depth(self) -> int:
        pins = max(map(self.row_pins, self.rows), default=0)
        depth = 0
        while self.fan_in**depth < pins:
            depth += 1
        return depth

    def check(self, network: Network, max_depth: int) -> None:
        """Raise MismatchError unless `network` computes the matrix, and fits the cell and depth."""
        for index, operands in enumerate(network.gates):
            control = any(self.gated >> signal & 1 for signal in operands)
            if not 0 < len(operands) <= self.fan_in - control:
                raise MismatchError(f"XOR gate {index} does not fit a {self.fan_in}-input cell")
        values = signal_values(network)
        for index, (row, signal) in enumerate(zip(self.rows, network.outputs, strict=True)):
            if wrong := row ^ (0 if signal is None else values[signal]):
                raise MismatchError(
                    f"XOR network output {index} is wrong when only input "
                    f"{wrong.bit_length() - 1} is set"
                )
            if signal is not None and self.gated >> signal & 1:
                raise MismatchError(f"XOR network output {index} bypasses its control")
        if network.depth > max_depth:
            raise MismatchError(f"the XOR network has {network.depth} levels, not {max_depth}")


def set_bits(mask: int) -> list[int]:
    """The positions of the ones in `mask`, lowest first."""
    positions = []
    while mask:
        lowest = mask & -mask
        positions.append(lowest.bit_length() - 1)
        mask ^= lowest
    return positions
