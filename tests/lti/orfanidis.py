"""Examples 1 to 4 of Orfanidis, Discretization Methods, with their closed-form solutions."""

from typing import NamedTuple

import numpy as np
from numpy import exp

from course import tf


class Example(NamedTuple):
    system: object
    x: object
    initial: tuple
    zero_input: object
    zero_state: object

    def errors(self, t, y, zero_state, zero_input):
        """Return the percentage errors of the total, zero-state and zero-input responses."""
        free, forced = self.zero_input(t), self.zero_state(t)
        pairs = (y, free + forced), (zero_state, forced), (zero_input, free)
        return [100 * np.linalg.norm(got - want) / np.linalg.norm(want) for got, want in pairs]


_BANDPASS = tf([1, 0], [1, 3, 2])
EXAMPLES = {
    1: Example(
        _BANDPASS,
        lambda t: 10 * exp(-3 * t),
        (0, -5),
        lambda t: -5 * exp(-t) + 5 * exp(-2 * t),
        lambda t: -5 * exp(-t) + 20 * exp(-2 * t) - 15 * exp(-3 * t),
    ),
    2: Example(
        _BANDPASS,
        lambda t: 10 * exp(-2 * t),
        (2, -7),
        lambda t: 5 * exp(-2 * t) - 3 * exp(-t),
        lambda t: (10 + 20 * t) * exp(-2 * t) - 10 * exp(-t),
    ),
    3: Example(
        _BANDPASS,
        lambda t: t**2 + 5 * t + 3,
        (2, 0),
        lambda t: 4 * exp(-t) - 2 * exp(-2 * t),
        lambda t: 1 + t - exp(-2 * t),
    ),
    4: Example(
        tf([2, 1, 1], [1, 4, 3]),
        lambda t: exp(-2 * t),
        (2, -4),
        lambda t: exp(-t) + exp(-3 * t),
        lambda t: exp(-t) + 8 * exp(-3 * t) - 7 * exp(-2 * t),
    ),
}

PRINTED_ERRORS = {
    (1, "tustin"): [1.4988, 2.2483, 2.0495],
    (1, "zoh"): [2.0645, 1.5151, 2.0464],
    (2, "backward_euler"): [0.6939, 2.4984, 2.8315],
    (2, "zoh"): [1.6926, 1.0084, 3.5500],
    (3, "forward_euler"): [0.1731, 0.1069, 1.3782],
    (3, "zoh"): [0.2680, 0.1390, 0.9006],
    (4, "tustin"): [1.8117, 2.2101, 1.3053],
    (4, "zoh"): [1.2384, 1.3025, 1.3051],
}
