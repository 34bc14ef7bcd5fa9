"""A first network: each row is its own tree."""

from hdlcodes.xor.network import Network
from hdlcodes.xor.problem import Problem, set_bits


def greedy_network(problem: Problem, max_depth: int) -> Network:
    """Level by level, share the sets of signals that rows have in common."""
    count, fan_in = problem.input_count, problem.fan_in
    gates: dict[tuple[int, ...], int] = {}
    outputs: list[int | None] = []
    for row in problem.rows:
        terms = set_bits(row & problem.gated) + set_bits(row & ~problem.gated)
        while len(terms) > 1 or (terms and problem.gated >> terms[0] & 1):
            merged = []
            while terms:
                control = problem.gated >> terms[0] & 1
                operands, terms = tuple(terms[: fan_in - control]), terms[fan_in - control :]
                if len(operands) == 1 and not control:
                    merged.append(operands[0])
                else:
                    merged.append(gates.setdefault(operands, count + len(gates)))
            terms = merged
        outputs.append(terms[0] if terms else None)
    return Network(count, tuple(gates), tuple(outputs))
