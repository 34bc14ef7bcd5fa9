"""The decoders that a corrector can use."""

from hdlcodes.gateware.decoders.table import TABLE

DECODERS = {decoder.name: decoder for decoder in (TABLE,)}
