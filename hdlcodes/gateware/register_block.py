"""What the blocks that take a word piece by piece have in common."""

from collections.abc import Mapping
from typing import Any, ClassVar

from amaranth.hdl import Module
from amaranth.lib.wiring import In, Out

from hdlcodes.gateware.block import Block, Cost
from hdlcodes.gateware.recurrence import Recurrence


class RegisterBlock(Block):
    """A block with `start`, `valid` and `data`, around one `Recurrence`."""

    _meanings: ClassVar[Mapping[str, str]] = {
        "start": "begins a new word, alone or together with its first valid",
        "valid": "data is taken on this clock",
    }

    def __init__(self, recurrence: Recurrence, width: int, outputs: Mapping[str, int]) -> None:
        self._recurrence = recurrence
        self._latency = recurrence.latency
        results = {name: Out(size) for name, size in outputs.items()}
        super().__init__({"start": In(1), "valid": In(1), "data": In(width), **results})

    def cost(self) -> Cost:
        return self._recurrence.cost()

    def notes(self) -> list[str]:
        return [
            f"The outputs show the effect of start and valid {self.latency} "
            f"clock{'s' * (self.latency > 1)} later, and hold until the next. "
            "rst has the effect of a start, at once."
        ]

    def elaborate(self, platform: Any) -> Module:
        m = Module()
        for name, value in self._recurrence.add_to(m, self.start, self.valid, self.data).items():
            m.d.comb += getattr(self, name).eq(value)
        return m
