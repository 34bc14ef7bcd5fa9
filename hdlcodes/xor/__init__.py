"""Matrix in, XOR network out: the search that every linear part of every block goes through."""

from hdlcodes.xor.build import build_network
from hdlcodes.xor.network import Network

__all__ = ["Network", "build_network"]
