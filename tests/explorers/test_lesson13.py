"""The numbers in lesson 13's folded answers."""

import math
import re

import pytest

from course import explorers


def test_word_length():
    explorer = explorers.word_length()

    def errors(**values):
        explorer.set(**values)
        found = [re.search(r"off by (\S+) dB", verdict) for verdict in explorer.readout.values()]
        return [float(match[1]) if match else math.inf for match in found]

    single, cascade = zip(*(errors(bits=bits) for bits in range(14, 41)), strict=True)
    assert [error < math.inf for error in single] == [bits >= 23 for bits in range(14, 41)]
    assert round(single[23 - 14], 1) == 2.4
    assert single[29 - 14] > 0.1 > max(single[30 - 14 :])
    assert cascade[0] > 0.1 > max(cascade[1:])
    assert errors(bits=26, corner=10) == errors(corner=20, order=8) == [math.inf, 0]
    assert len(set(errors(order=2, bits=10))) == 1


def test_overflow_oscillation():
    explorer = explorers.overflow_oscillation()

    def numbers(**values):
        explorer.set(**values)
        return [float(number) for number in explorer.readout.values()]

    assert numbers()[1] == pytest.approx(2 / 3.5625, abs=0.005)
    assert numbers(height=0.8) == pytest.approx([1.009, 2 / 3.5625], abs=0.005)
    assert numbers(height=0.75) == pytest.approx([0.946, 0], abs=0.01)
    assert numbers(height=0.85, overflow="saturate")[1] < 0.01


@pytest.mark.parametrize(
    ("values", "steps"),
    [
        ({}, 2),
        ({"bits": 10}, 2),
        ({"radius": 0.8}, 1),
        ({"radius": 0.6}, 0),
        ({"rounding": "toward_zero"}, 0),
    ],
)
def test_limit_cycle(values, steps):
    explorer = explorers.limit_cycle()
    explorer.set(**values)
    assert explorer.readout["in steps"] == steps
