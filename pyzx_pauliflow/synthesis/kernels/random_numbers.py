"""Random numbers inside a kernel, from a linear congruential generator whose state is an array of one word."""

from __future__ import annotations

import numpy as np

from ...gf2.bits import Words
from ...support.compiling.marks import inlined

_MULTIPLIER, _INCREMENT = 6364136223846793005, 1442695040888963407
# Only the high bits of the state are random enough.
_BITS_USED = 31
_USED_MASK, _SCALE = (1 << _BITS_USED) - 1, 2.0**-_BITS_USED


def new_dice(seed: int) -> Words:
    """The state of a generator."""
    return np.array([seed | 1], np.int64)


@inlined
def random_unit(dice: Words) -> float:
    """The next number in [0, 1)."""
    dice[0] = dice[0] * _MULTIPLIER + _INCREMENT
    return float(dice[0] >> 64 - _BITS_USED & _USED_MASK) * _SCALE


@inlined
def random_below(dice: Words, bound: int) -> int:
    """A random integer from 0 up to the bound."""
    return int(random_unit(dice) * bound)


@inlined
def random_between(dice: Words, low: float, high: float) -> float:
    """A random number from ``low`` up to ``high``."""
    return low + (high - low) * random_unit(dice)
