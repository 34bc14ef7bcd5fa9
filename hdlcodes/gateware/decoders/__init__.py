"""The decoders that a corrector can use. Of two that are equally cheap, the earlier is taken."""

from hdlcodes.gateware.decoders.bch import BCH
from hdlcodes.gateware.decoders.burst import BURST
from hdlcodes.gateware.decoders.golay import GOLAY
from hdlcodes.gateware.decoders.majority import MAJORITY
from hdlcodes.gateware.decoders.rom import ROM
from hdlcodes.gateware.decoders.table import TABLE
from hdlcodes.gateware.decoders.trapping import TRAPPING

DECODERS = {
    decoder.name: decoder for decoder in (TABLE, BCH, GOLAY, MAJORITY, TRAPPING, BURST, ROM)
}
