"""What the stream blocks have in common: `amaranth.lib.stream` ports under AXI4-Stream names."""

from collections.abc import Iterator
from typing import Any, Literal

from amaranth.hdl import Value
from amaranth.lib import data, stream

from hdlcodes.gateware.block import Block, Port

_HANDSHAKE = {
    "s_axis_tvalid": "a beat is offered",
    "s_axis_tready": "the offered beat is taken on this clock",
    "m_axis_tvalid": "a beat is offered, and holds until it is taken",
    "m_axis_tready": "takes the offered beat",
    "s_axis_tlast": "marks the last beat of a frame",
    "m_axis_tlast": "marks the last beat of a frame",
}


def beats(**fields: Any) -> stream.Signature:
    """A stream whose payload has `fields` (of `data`, `keep` and `user`) and then `last`."""
    return stream.Signature(data.StructLayout({**fields, "last": 1}))


class StreamBlock(Block):
    """A block with an input stream `i`, and perhaps an output stream `o`.

    The payload's field ``x`` is ``s_axis_tx`` or ``m_axis_tx`` in Verilog.
    """

    @property
    def clocked(self) -> bool:
        return True

    def ports(self) -> list[Port]:
        meanings = {**_HANDSHAKE, **self._meanings}
        return [Port(name, way, value, meanings[name]) for name, way, value in self._pins()]

    def _pins(self) -> Iterator[tuple[str, Literal["input", "output"], Value]]:
        for name in self.signature.members:
            member = getattr(self, name)
            if name not in ("i", "o"):
                yield name, "output", member
                continue
            prefix = "s_axis_t" if name == "i" else "m_axis_t"
            for field, _ in member.payload.shape():
                value = Value.cast(member.payload[field])
                yield prefix + field, "input" if name == "i" else "output", value
            yield prefix + "valid", "input" if name == "i" else "output", member.valid
            yield prefix + "ready", "output" if name == "i" else "input", member.ready
