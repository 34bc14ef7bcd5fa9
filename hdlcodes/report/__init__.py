"""Datasheets, circuit diagrams and comparisons. Pictures need the ``report`` extra."""

from hdlcodes.report.comparison import Compared, compare
from hdlcodes.report.diagrams import draw
from hdlcodes.report.page import datasheet

__all__ = ["Compared", "compare", "datasheet", "draw"]
