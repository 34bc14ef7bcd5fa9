"""Every block, in the order in which they are written."""

from hdlcodes.blocks.code_streams import STREAM_CORRECTOR, STREAM_ENCODER
from hdlcodes.blocks.crc_streams import CRC_APPEND, CRC_CHECK, CRC_FRAME
from hdlcodes.blocks.kind import BlockKind
from hdlcodes.blocks.registers import CRC, DIVIDER
from hdlcodes.blocks.words import CORRECTOR, ENCODER, SYNDROME

BLOCKS: dict[str, BlockKind] = {
    kind.name: kind
    for kind in (
        ENCODER,
        SYNDROME,
        CORRECTOR,
        DIVIDER,
        CRC,
        STREAM_ENCODER,
        STREAM_CORRECTOR,
        CRC_FRAME,
        CRC_APPEND,
        CRC_CHECK,
    )
}
