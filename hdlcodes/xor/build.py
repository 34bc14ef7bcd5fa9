"""The way in: check a request, choose a depth, search, and check the answer."""

import operator
from collections.abc import Sequence
from typing import Literal

from hdlcodes.errors import InputError
from hdlcodes.xor.greedy import greedy_network
from hdlcodes.xor.network import Network
from hdlcodes.xor.problem import Problem


def build_network(
    rows: Sequence[int],
    input_count: int,
    *,
    fan_in: int = 4,
    max_depth: int | Literal["min"] | None = None,
    effort: Literal["low", "normal", "high"] = "normal",
    gated: int = 0,
) -> Network:
    """Find a small network of XOR gates in which output j is the XOR of the inputs in `rows[j]`."""
    problem = Problem(tuple(map(operator.index, rows)), input_count, fan_in, gated)
    least = problem.least_depth
    depth = max_depth if isinstance(max_depth, int) else least
    if depth < least:
        raise InputError(f"a depth of {depth} is too small: this matrix needs at least {least}")
    network = greedy_network(problem, depth)
    problem.check(network, depth)
    return network
