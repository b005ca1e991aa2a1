"""The compiled search for fewer columns with the same tensor: FastTODD (Vandaele, arXiv:2407.08695), randomised.

A move (z, y) adds z to each column in the set y, and appends z if y is odd. Write φ(c) for the bits of c and their
pairwise products, and B(z, w) for φ(z + w) + φ(z) + φ(w). The tensor is kept if the sum of φ over y is a sum of φ(z)
and some B(z, w). If z is the sum of two columns and just one of them is in y, the two become equal and cancel.

Everything is taken modulo the span of φ of the columns. A row holds what is left of a vector, and then the set y that
took the rest away. For each z the test is first made on a hash of one word, and 64 sets y are tried at once, as one
word for each column.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...gf2.bits import Words
from ...support.compiling.jit import Kernel
from ...support.compiling.marks import by_reference, helper, inlined, lowest_one

MOST_BITS, MOST_COLUMNS = 48, 640
_WORD = 64
_NONE = -1
#: Entries of ``Todd.state``: the random state, the number of columns, and the work done so far.
DICE, COUNT, WORK = range(3)
#: Its entries for the move in hand: the next z to try and how many there are, the nullity, and the best so far.
_TURN, _SUMS, _NULLITY, _BEST_Z, _BEST_GAIN, _BEST_SCORE, _ENTRIES = range(3, 10)
#: The kernel returns this after so much work, a tenth of a second or so, and the next call goes on with the same move.
UNFINISHED, _WORK_PER_CALL = -2, 15_000_000


@by_reference
class Todd(NamedTuple):
    """The memory of a search. Column ``count`` stands for the zero column, which is in y if y is odd."""

    columns: Words
    state: Words
    rows: Words  # For each column, its φ and itself as a set; then in echelon form.
    owner: Words  # For each entry of φ, the row that has its pivot there.
    units: Words  # For each entry of φ, the row of the vector with just that entry.
    salt: Words  # The hash is linear, and this is its value on each entry.
    unit_hash: Words
    edge_hash: Words  # For each column c and bit k, the hash of B(c, k).
    samples: Words  # For each column, in which of 64 sets y it is, whose φ sum to zero.
    slots: Words  # A hash table from z to its last pair; each pair links to the one before.
    pairs: Words
    heads: Words
    vectors: Words
    extras: Words  # Rows of the further sets y that serve the z in hand, and for each the samples it is added to.
    mixes: Words
    gains: Words
    chosen: Words


def new_todd(columns: list[int], bits: int, seed: int) -> Todd:
    """The memory for a search from these columns."""
    most, entries = len(columns) + 2, bits * (bits + 1) // 2
    words = (entries + _WORD - 1) // _WORD + (most + _WORD - 1) // _WORD

    def zeros(*shape: int) -> Words:
        return np.zeros(shape, np.int64)

    return Todd(
        columns=np.array([*columns, 0, 0], np.int64),
        state=np.array([seed | 1, len(columns), *[0] * (_ENTRIES - WORK)], np.int64),
        rows=zeros(most, words),
        owner=zeros(entries),
        units=zeros(entries, words),
        salt=np.random.default_rng(seed).integers(2**63, size=entries),
        unit_hash=zeros(entries),
        edge_hash=zeros(most, bits),
        samples=zeros(most),
        slots=zeros(1 << (most * most).bit_length()),
        pairs=zeros(most * most // 2, 3),
        heads=zeros(most * most // 2),
        vectors=zeros(bits + 1, 2),
        extras=zeros(bits + 1, words),
        mixes=zeros(bits + 1),
        gains=zeros(_WORD),
        chosen=zeros(most),
    )


@inlined
def random_word(state: Words) -> int:
    """The next 64 random bits."""
    state[DICE] = state[DICE] * 6364136223846793005 + 1442695040888963407
    mixed: int = (state[DICE] ^ state[DICE] >> 29 & (1 << 35) - 1) * 0x2545F4914F6CDD1D
    return mixed ^ mixed >> 32 & (1 << 32) - 1


@inlined
def _random_below(state: Words, bound: int) -> int:
    return (random_word(state) >> 1 & (1 << 62) - 1) % bound


@inlined
def _sparse_word(state: Words, sparsity: int) -> int:
    """A word with one bit set, and each other one with a chance of 2^−sparsity."""
    word = -1
    for _ in range(sparsity):
        word &= random_word(state)
    return word | 1 << _random_below(state, _WORD)


@inlined
def _entry(a: int, b: int) -> int:
    """Where φ has the product of two bits."""
    high = max(a, b)
    return high * (high + 1) // 2 + min(a, b)


@inlined
def _bit(row: Words, position: int) -> int:
    bit: int = row[position >> 6] >> (position & 63) & 1
    return bit


@inlined
def _flip(row: Words, position: int) -> None:
    row[position >> 6] ^= 1 << (position & 63)


@inlined
def _add(target: Words, source: Words) -> None:
    for word in range(len(target)):
        target[word] ^= source[word]


@inlined
def _first_set_bit(todd: Todd) -> int:
    """Where in a row the set y starts."""
    return (len(todd.owner) + _WORD - 1) // _WORD * _WORD


@inlined
def _lead(row: Words, end: int) -> int:
    for word in range(end // _WORD):
        if row[word]:
            return _WORD * word + int(lowest_one(row[word]))
    return _NONE


@helper
def _eliminate(todd: Todd, count: int, bits: int, sparsity: int) -> int:
    """Bring the rows to reduced echelon form, and draw the samples from those that vanish. Returns their number."""
    rows, start, nullity = todd.rows, _first_set_bit(todd), 0
    for j in range(count + 1):
        todd.samples[j] = 0
        for word in range(rows.shape[1]):
            rows[j, word] = 0
        for a in range(bits):
            for b in range(a + 1 if todd.columns[j] >> a & 1 else 0):
                if todd.columns[j] >> b & 1:
                    _flip(rows[j], _entry(a, b))
        _flip(rows[j], start + j)
        _flip(rows[j], start + count)
    for entry in range(len(todd.owner)):
        todd.owner[entry] = _NONE
    for j in range(count):
        lead = _lead(rows[j], start)
        if lead == _NONE:
            nullity, mix = nullity + 1, _sparse_word(todd.state, sparsity)
            for k in range(count + 1):
                todd.samples[k] ^= mix & -_bit(rows[j], start + k)
            continue
        todd.owner[lead] = j
        for k in range(count):
            if k != j and _bit(rows[k], lead):
                _add(rows[k], rows[j])
    return nullity


@helper
def _fill_hashes(todd: Todd, count: int, bits: int) -> None:
    units = todd.units
    for entry in range(len(todd.owner)):
        for word in range(units.shape[1]):
            units[entry, word] = 0 if todd.owner[entry] == _NONE else todd.rows[todd.owner[entry], word]
        _flip(units[entry], entry)
        todd.unit_hash[entry] = 0
        for word in range(_first_set_bit(todd) // _WORD):
            left = units[entry, word]
            while left:
                todd.unit_hash[entry] ^= todd.salt[_WORD * word + lowest_one(left)]
                left &= left - 1
    for j in range(count + 1):
        for k in range(bits):
            left, total = todd.columns[j] & ~(1 << k), 0
            while left:
                total ^= todd.unit_hash[_entry(lowest_one(left), k)]
                left &= left - 1
            todd.edge_hash[j, k] = total


@helper
def _group_pairs(todd: Todd, count: int) -> int:
    """Link the pairs of columns with the same sum. Returns the number of sums, whose slots are in ``heads``."""
    columns, slots, pairs, sums, made = todd.columns, todd.slots, todd.pairs, 0, 0
    size = 4
    while size < (count + 1) ** 2:
        size *= 2
    for slot in range(size):
        slots[slot] = _NONE
    for i in range(count + 1):
        for j in range(i):
            z = columns[i] ^ columns[j]
            slot = z * 0x2545F4914F6CDD1D >> 38 & size - 1
            while slots[slot] != _NONE and columns[pairs[slots[slot], 0]] ^ columns[pairs[slots[slot], 1]] != z:
                slot = slot + 1 & size - 1
            if slots[slot] == _NONE:
                todd.heads[sums] = slot
                sums += 1
            pairs[made, 0], pairs[made, 1], pairs[made, 2] = i, j, slots[slot]
            slots[slot] = made
            made += 1
    return sums


@inlined
def _find_extras(todd: Todd, i: int, j: int, bits: int) -> int:
    """Find the sets y that serve the sum of two columns and no other, as far as it takes to span them all.

    B(z, z) is zero, and φ(z) only adds the set that exchanges the two columns, so both are left out.
    """
    z, vectors, rank, found = todd.columns[i] ^ todd.columns[j], todd.vectors, 0, 0
    for k in range(bits):
        if k == lowest_one(z):
            continue
        value, w = todd.edge_hash[i, k] ^ todd.edge_hash[j, k], 1 << k
        for earlier in range(rank):
            wanted = -(value & vectors[earlier, 0] & -vectors[earlier, 0] != 0)
            value, w = value ^ vectors[earlier, 0] & wanted, w ^ vectors[earlier, 1] & wanted
        if value:
            vectors[rank, 0], vectors[rank, 1] = value, w
            rank += 1
            continue
        row = todd.extras[found]
        for word in range(len(row)):
            row[word] = 0
        while w:
            left = z & ~(w & -w)
            while left:
                _add(row, todd.units[_entry(lowest_one(left), lowest_one(w))])
                left &= left - 1
            w &= w - 1
        todd.state[WORK] += 8 * bits
        if _lead(row, _first_set_bit(todd)) == _NONE:
            todd.mixes[found] = _sparse_word(todd.state, 2)
            found += 1
    return found


@inlined
def _sampled(todd: Todd, column: int, extras: int) -> int:
    """In which of the 64 sets a column is."""
    word: int = todd.samples[column]
    for extra in range(extras):
        word ^= todd.mixes[extra] & -_bit(todd.extras[extra], _first_set_bit(todd) + column)
    return word


@inlined
def _best_sample(todd: Todd, pair: int, count: int, extras: int) -> tuple[int, int]:
    """For the sum of some pairs, the most columns that one of the sets saves, and which set that is."""
    gains, odd = todd.gains, _sampled(todd, count, extras)
    for sample in range(_WORD):
        gains[sample] = 0
    while pair != _NONE:
        i, j = todd.pairs[pair, 0], todd.pairs[pair, 1]
        apart = _sampled(todd, i, extras) ^ _sampled(todd, j, extras)
        # If z is a column itself, an odd set does not add one, and only one can go.
        odd, saved = (0, 1) if i == count else (odd, 2)
        for sample in range(_WORD if apart else 0):
            gains[sample] += saved * (apart >> sample & 1)
        pair = todd.pairs[pair, 2]
    best, best_gain = 0, -2
    for sample in range(_WORD):
        if gains[sample] - (odd >> sample & 1) > best_gain:
            best, best_gain = sample, gains[sample] - (odd >> sample & 1)
    return best_gain, best


@helper
def _apply(todd: Todd, z: int, count: int) -> None:
    """Make the move with the chosen set, and drop the columns that cancel."""
    columns, kept = todd.columns, 0
    for j in range(count + 1):
        column = columns[j] ^ z & -todd.chosen[j]
        twin = 0
        while twin < kept and columns[twin] != column:
            twin += 1
        if twin < kept:
            kept -= 1
            columns[twin] = columns[kept]
        elif column:
            columns[kept] = column
            kept += 1
    columns[kept], todd.state[COUNT] = 0, kept


@Kernel
def make_move(todd: Todd, bits: int, noise: int, thorough: int, sparsity: int) -> int:
    """Make the move that saves the most columns, up to some noise, or else one that keeps their number.

    Returns what it saves, −1 if there is no move, or ``UNFINISHED``. ``noise`` is in eighths of a column. Unless
    ``thorough``, sets that serve only one z are not looked for while there are any that serve all. A higher
    ``sparsity`` tries smaller sets, which leave more moves for later.
    """
    state = todd.state
    count, first = state[COUNT], state[_TURN]
    if first == 0:
        state[_NULLITY] = _eliminate(todd, count, bits, sparsity)
    nullity = state[_NULLITY]
    hard = thorough or nullity == 0
    if first == 0:
        if hard:
            _fill_hashes(todd, count, bits)
        state[_SUMS], state[_BEST_GAIN], state[_BEST_SCORE] = _group_pairs(todd, count), -1, -1
        state[WORK] += 16 * count * count
    pause = state[WORK] + _WORK_PER_CALL
    for turn in range(first, state[_SUMS]):
        if state[WORK] > pause:
            state[_TURN] = turn
            return UNFINISHED
        pair = todd.slots[todd.heads[turn]]
        i, j = todd.pairs[pair, 0], todd.pairs[pair, 1]
        extras = _find_extras(todd, i, j, bits) if hard else 0
        state[WORK] += bits * bits // 2 if hard else 50
        if extras or nullity:
            state[WORK] += 100
            gain, sample = _best_sample(todd, pair, count, extras)
            score = (8 * gain << 8) + _random_below(state, (noise if gain else 1) << 8)
            if gain >= 0 and score > state[_BEST_SCORE]:
                members = 0
                for column in range(count + 1):
                    members += _sampled(todd, column, extras) >> sample & 1
                for column in range(count + 1 if members else 0):
                    todd.chosen[column] = _sampled(todd, column, extras) >> sample & 1
                if members:
                    state[_BEST_Z] = todd.columns[i] ^ todd.columns[j]
                    state[_BEST_GAIN], state[_BEST_SCORE] = gain, score
    state[_TURN] = 0
    saved: int = state[_BEST_GAIN]
    if saved >= 0:
        _apply(todd, state[_BEST_Z], count)
    return saved
