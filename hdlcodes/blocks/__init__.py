"""The table of blocks: how each is built, and how the reference model tests it."""

from hdlcodes.blocks.design import Design, design_blocks
from hdlcodes.blocks.kind import BlockKind, Options, Subject, subject_of
from hdlcodes.blocks.table import BLOCKS

__all__ = ["BLOCKS", "BlockKind", "Design", "Options", "Subject", "design_blocks", "subject_of"]
