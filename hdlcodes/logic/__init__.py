"""Feed-forward logic as a graph of LUT-sized cells: built, packed and pipelined as plain data."""

from hdlcodes.logic.circuit import FALSE, TRUE, Bit, Circuit, invert
from hdlcodes.logic.netlist import Netlist
from hdlcodes.logic.tuning import EFFORTS, TARGETS, Depth, Effort, Latency, Target, Tuning

__all__ = [
    "EFFORTS",
    "FALSE",
    "TARGETS",
    "TRUE",
    "Bit",
    "Circuit",
    "Depth",
    "Effort",
    "Latency",
    "Netlist",
    "Target",
    "Tuning",
    "invert",
]
