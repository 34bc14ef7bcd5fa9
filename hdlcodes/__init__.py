"""Error-control circuits from any binary code."""
