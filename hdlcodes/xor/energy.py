"""What annealing minimises: the pins of whole gates, less a reward for those left free."""

from hdlcodes.xor.problem import Problem

LONE_PIN_SHARE = 0.6  # of the reward: one free pin is far less use than two


class Energies(dict[int, float]):
    """The energy of a sum, by its width.

    The `reward` makes freeing a pin a step downhill even before it frees a gate.
    """

    def __init__(self, problem: Problem, reward: float) -> None:
        self.problem = problem
        self.reward = reward

    def __missing__(self, width: int) -> float:
        plain, gates = self.problem.fan_in - 1, self.problem.gate_count(width)
        free = plain * gates - max(0, width / plain - 1)
        if free <= 1:
            free *= LONE_PIN_SHARE
        self[width] = plain * gates - self.reward * free
        return self[width]
