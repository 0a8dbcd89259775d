"""Read an explorer's numbers at given settings, the others being at their defaults."""

import functools

from course import explorers

made = functools.cache(lambda name: explorers.CATALOG[name]())


def readout(name, **values):
    explorer = made(name)
    explorer.set(**explorer._defaults | values)
    return explorer.readout


def number(name, key, **values):
    return float(str(readout(name, **values)[key]).split()[0])
