"""A random walk on the flip graph of a sum of CCZ terms a∧b∧c (Khoruzhii, Gelß and Pokutta, arXiv:2602.15285).

Two terms that share a factor can be *flipped*: a∧b∧c + a∧b′∧c′ = a∧(b+b′)∧c + a∧b′∧(c+c′). Two that share two
factors add up to one. A walk that finds no such pair for long *splits* a term in two, which opens new flips.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...gf2.bits import Words
from ...support.compiling.jit import Kernel
from ...support.compiling.marks import helper, inlined
from .ccz_terms import Term
from .todd_kernel import DICE, random_word

#: Entries of ``Walk.state``, after the random state: the number of terms, the fewest so far, and the number of pairs.
_COUNT, _FEWEST, _PAIRS = range(DICE + 1, DICE + 4)
#: A pair is packed as the place of the shared factor and the two terms, with this many bits for a term.
_BITS = 10
_MASK = (1 << _BITS) - 1
#: A walk splits a term while it has fewer than so many more than its best, and goes back to that beyond so many.
_MARGIN, _LOST = 2, 4


class Walk(NamedTuple):
    """The memory of a walk. ``factors[place, term]`` is one factor, and so is ``best`` for the fewest terms so far."""

    factors: Words
    best: Words
    pairs: Words
    state: Words

    def best_terms(self) -> list[Term]:
        """The latest of the shortest sums that the walk has seen."""
        return list(zip(*self.best[:, : self.state[_FEWEST]].tolist()))


def new_walk(terms: list[Term], seed: int) -> Walk:
    """The memory for a walk from at least one term, and fewer than 1000."""
    room = len(terms) + _LOST + 2
    factors = np.zeros((3, room), np.int64)
    factors[:, : len(terms)] = np.array(terms, np.int64).T
    state = np.array([seed | 1, len(terms), len(terms), 0], np.int64)
    return Walk(factors, factors.copy(), np.zeros(3 * room * room // 2, np.int64), state)


@inlined
def _below(word: int, bound: int) -> int:
    """A number below the bound, from the lowest 20 bits of a random word."""
    return (word & (1 << 20) - 1) * bound >> 20


@inlined
def _copy(source: Words, target: Words, count: int) -> None:
    for place in range(3):
        for term in range(count):
            target[place, term] = source[place, term]


@helper
def _tidy(walk: Walk) -> None:
    """Drop the terms that are zero, note a new best, and list the pairs that share a factor."""
    factors, state = walk.factors, walk.state
    count, pairs = state[_COUNT], 0
    for term in range(count - 1, -1, -1):
        a, b, c = factors[0, term], factors[1, term], factors[2, term]
        if min(a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c) == 0:
            count -= 1
            for place in range(3):
                factors[place, term] = factors[place, count]
    if count <= state[_FEWEST]:
        state[_FEWEST] = count
        _copy(factors, walk.best, count)
    for place in range(3):
        for i in range(count):
            for j in range(i):
                if factors[place, i] == factors[place, j]:
                    walk.pairs[pairs] = (place << _BITS | i) << _BITS | j
                    pairs += 1
    state[_COUNT], state[_PAIRS] = count, pairs


@inlined
def _set_factor(walk: Walk, place: int, term: int, value: int) -> int:
    """Change a factor and mend the pairs. Returns another term that now shares this factor and one more, or −1."""
    factors, pairs, kept, twin = walk.factors, walk.pairs, 0, -1
    as_first, as_second = place << _BITS | term, place << 2 * _BITS | term
    for k in range(walk.state[_PAIRS]):
        pair = pairs[kept] = pairs[k]
        kept += (pair >> _BITS != as_first) & (pair & ~(_MASK << _BITS) != as_second)
    for other in range(walk.state[_COUNT]):
        if factors[place, other] == value:
            pairs[kept] = as_first << _BITS | other
            kept += 1
            for rest in range(3):
                if rest != place and factors[rest, other] == factors[rest, term]:
                    twin = other
    factors[place, term], walk.state[_PAIRS] = value, kept
    return twin


@inlined
def _add_up(factors: Words, term: int, other: int) -> bool:
    """Move a term into another, if they differ in at most one factor."""
    differing = odd_place = 0
    for place in range(3):
        if factors[place, term] != factors[place, other]:
            differing, odd_place = differing + 1, place
    if differing <= 1:
        factors[odd_place, other] ^= factors[odd_place, term]
        factors[odd_place, term] = 0
    return differing <= 1


@inlined
def _flip(walk: Walk, word: int) -> bool:
    """Flip a random pair. Returns whether that made a term zero."""
    factors, pair = walk.factors, walk.pairs[_below(word, walk.state[_PAIRS])]
    shared, i, j = pair >> 2 * _BITS, pair >> _BITS & _MASK, pair & _MASK
    if word >> 20 & 1:
        i, j = j, i
    second = (shared + 1 + (word >> 21 & 1)) % 3
    third = 3 - shared - second
    if factors[second, i] == factors[second, j] or factors[third, i] == factors[third, j]:
        return _add_up(factors, i, j)
    twin_of_i = _set_factor(walk, second, i, factors[second, i] ^ factors[second, j])
    twin_of_j = _set_factor(walk, third, j, factors[third, i] ^ factors[third, j])
    if twin_of_j >= 0:
        return _add_up(factors, j, twin_of_j)
    return twin_of_i >= 0 and _add_up(factors, i, twin_of_i)


@helper
def _shake(walk: Walk) -> None:
    """Split a term and flip its new half away. Also turn a term round, to meet a factor in another place."""
    factors, state = walk.factors, walk.state
    if state[_COUNT] > state[_FEWEST] + _LOST:
        state[_COUNT] = state[_FEWEST]
        _copy(walk.best, factors, state[_COUNT])
    count, word = state[_COUNT], random_word(state)
    i, j, first = _below(word, count), _below(word >> 20, count), _below(word >> 40, 3)
    second, third = (first + 1) % 3, (first + 2) % 3
    for other in range(count):
        if factors[first, i] == factors[second, other] or factors[second, i] == factors[first, other]:
            factors[first, i], factors[second, i] = factors[second, i], factors[first, i]
            break
    if (count < state[_FEWEST] + _MARGIN or state[_PAIRS] == 0) and factors[first, i] != factors[first, j]:
        factors[first, count], factors[third, count] = factors[first, j], factors[third, i]
        factors[second, count] = factors[second, i] ^ factors[second, j]
        factors[first, i] ^= factors[first, j]
        factors[third, j] ^= factors[third, count]
        state[_COUNT] += 1


@Kernel
def take_steps(walk: Walk, stretches: int, length: int) -> int:
    """Walk some stretches of up to ``length`` flips, with a split after each. Returns the fewest terms so far."""
    state = walk.state
    for _ in range(stretches):
        _tidy(walk)
        for _ in range(length):
            if state[_PAIRS] == 0:
                break
            if _flip(walk, random_word(state)):
                _tidy(walk)
        if state[_COUNT] > 1:
            _shake(walk)
    fewest: int = state[_FEWEST]
    return fewest
