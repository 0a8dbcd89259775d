"""Read an explorer's numbers at given settings, the others being at their defaults."""

import functools

from course import explorers

made = functools.cache(lambda name: explorers.CATALOG[name]())


def moved(name, **values):
    explorer = made(name)
    explorer.set(**explorer._defaults | values)
    return explorer


def readout(name, **values):
    return moved(name, **values).readout


def number(name, key, **values):
    return float(str(readout(name, **values)[key]).split()[0])
