"""The compiled greedy pass over the rotations.

A rotation is in *front* when no waiting rotation nearer the outputs anticommutes with it, and one in front
that acts on a single qubit is emitted. Every gate lowers the weight of a lightest rotation in front, so the
pass ends. Only the first few words of rotations, those shallow enough to matter, are *active* and scored.
Words are counted from ``layout.first`` everywhere but in the columns ``x`` and ``z``.
"""

from __future__ import annotations

from ..support.jit import count_ones, helper, inlined, lowest_one
from .clifford_kernel import tableau_cost
from .workspace import (
    DEPTH,
    GATES,
    MAX_DEPTH,
    PAIR_SLOTS,
    STEP,
    Layout,
    Tuning,
    Workspace,
    apply_gate,
    conjugated,
    letter_at,
    packed,
    random_below,
    random_unit,
    record,
    unpacked,
)

_NEGLIGIBLE = 0.005
_HEAVY = 1 << 30
# Where `_score_pair` leaves its sums in `scores`, after the 16 cells for the pairs of letters.
_LEFT, _RIGHT = 16, 20


@inlined
def _revalue(space: Workspace, row: int) -> None:
    space.gain[row] = space.worth[row] * space.slopes[space.weight[row]]
    space.loss[row] = space.worth[row] * space.slopes[space.weight[row] - 1]


@helper
def _activate(space: Workspace, layout: Layout, word: int) -> None:
    """Work out the weights of a word of rotations, and which later ones they block."""
    x, z, words = space.x, space.z, layout.last - layout.first
    rows = space.waiting[word]
    while rows:
        row = 64 * word + lowest_one(rows)
        rows &= rows - 1
        space.weight[row] = 0
        for w in range(word, words):
            space.blocks[row, w] = 0
    for qubit in range(layout.qubits):
        here_x, here_z = x[qubit, layout.first + word], z[qubit, layout.first + word]
        rows = (here_x | here_z) & space.waiting[word]
        while rows:
            bit = lowest_one(rows)
            rows &= rows - 1
            row, has_x, has_z = 64 * word + bit, -(here_x >> bit & 1), -(here_z >> bit & 1)
            space.weight[row] += 1
            for w in range(word, words):
                space.blocks[row, w] ^= (x[qubit, layout.first + w] & has_z) ^ (z[qubit, layout.first + w] & has_x)


@helper
def _measure_depths(space: Workspace, low: int, high: int) -> float:
    """Find the front and every active rotation's worth. Returns the greatest worth in the last word."""
    blocked, deepest, greatest = space.blocked, -1, 1.0
    for word in range(low, high):
        rows, front = space.waiting[word], 0
        greatest = 0.0 if rows else greatest
        while rows:
            bit = lowest_one(rows)
            rows &= rows - 1
            row, depth = 64 * word + bit, deepest
            while depth >= 0 and not blocked[depth, word] >> bit & 1:
                depth -= 1
            depth = min(depth + 1, MAX_DEPTH)
            kept = -1 if depth <= deepest else 0
            deepest = max(deepest, depth)
            for w in range(word, high):
                blocked[depth, w] = blocked[depth, w] & kept | space.blocks[row, w]
            front |= (depth == 0) << bit
            space.worth[row] = space.decays[depth]
            greatest = max(greatest, space.decays[depth])
            _revalue(space, row)
        space.front[word] = front
    space.state[DEPTH] = deepest
    return greatest


@helper
def _emit_ready(space: Workspace, layout: Layout, low: int, high: int) -> int:
    """Emit the front rotations of weight 1, and mark the lightest others. Returns 0 if the front may grow."""
    least, since, unblocked = _HEAVY, low, 0
    for word in range(low, high):
        rows, lightest = space.front[word], 0
        while rows:
            bit = lowest_one(rows)
            rows &= rows - 1
            row = 64 * word + bit
            if space.weight[row] == 1:
                qubit, letter = -1, 0
                while letter == 0:
                    qubit += 1
                    letter = letter_at(space.x[qubit, layout.first + word], space.z[qubit, layout.first + word], bit)
                record(space.ops, space.state, packed(qubit, letter, 64 * layout.first + row, 0))
                space.waiting[word] ^= 1 << bit
                space.front[word] ^= 1 << bit
                for w in range(word, high):
                    unblocked |= space.blocks[row, w] & space.waiting[w]
            elif space.weight[row] < least:
                least, since, lightest = space.weight[row], word, 1 << bit
            elif space.weight[row] == least:
                lightest |= 1 << bit
        space.lightest[word] = lightest
    for word in range(low, since):
        space.lightest[word] = 0
    return 0 if unblocked or least == _HEAVY else least


@inlined
def _sum_letters(space: Workspace, layout: Layout, qubit: int, low: int, high: int) -> None:
    if space.counted[qubit] != space.state[STEP]:
        space.counted[qubit] = space.state[STEP]
        letters = space.letters[qubit]
        letters[1] = letters[2] = letters[3] = 0.0
        for word in range(low, high):
            x, z = space.x[qubit, layout.first + word], space.z[qubit, layout.first + word]
            rows = (x | z) & space.waiting[word]
            while rows:
                bit = lowest_one(rows)
                rows &= rows - 1
                letters[letter_at(x, z, bit)] += space.gain[64 * word + bit]
        letters[0] = letters[1] + letters[2] + letters[3]


@inlined
def _score_pair(space: Workspace, layout: Layout, a: int, b: int, low: int, high: int) -> int:
    """Sum what scores all nine gates on a pair. Returns those that lighten a lightest rotation, as bits 4P + Q.

    Under C(P, Q) a row with letters (A, I) gains a qubit unless A = P, and one with letters (A, B) loses a
    qubit if exactly one of A = P and B = Q holds. So only the rows on both qubits need a visit here.
    """
    scores, useful = space.scores, 0
    for cell in range(24):
        scores[cell] = 0.0
    for word in range(low, high):
        w = layout.first + word
        xa, za, xb, zb = space.x[a, w], space.z[a, w], space.x[b, w], space.z[b, w]
        rows = (xa | za) & (xb | zb) & space.waiting[word]
        while rows:
            bit = lowest_one(rows)
            rows &= rows - 1
            left, right = letter_at(xa, za, bit), letter_at(xb, zb, bit)
            gain, loss = space.gain[64 * word + bit], space.loss[64 * word + bit]
            scores[0] += gain
            scores[4 * left + right] += loss
            scores[_LEFT + left] += loss - gain
            scores[_RIGHT + right] += loss - gain
            useful |= (0xE << 4 * left ^ 0x1110 << right) & -(space.lightest[word] >> bit & 1)
    return useful


@helper
def _best_gate(space: Workspace, layout: Layout, tuning: Tuning, low: int, high: int) -> int:
    x, z, support, scores, letters = space.x, space.z, space.support, space.scores, space.letters
    space.state[STEP] += 1
    spread = 0
    for qubit in range(layout.qubits):
        for w in range(layout.tableau, layout.tableau + 2 * layout.span):
            spread += count_ones(x[qubit, w] | z[qubit, w])
    depth = space.state[DEPTH] if layout.first + high == layout.tableau else MAX_DEPTH
    tableau_worth = tuning.tableau * max(1.0, spread / (2 * layout.qubits)) ** -tuning.fade / (1.0 + depth) ** 0.5
    best, best_score, tried, offset = 0, 1e300, 0, random_below(space.state, high - low)
    for turn in range(high - low):
        word = low + (turn + offset) % (high - low)
        rows = space.lightest[word]
        while rows:
            row, size = rows & -rows, 0
            rows ^= row
            for qubit in range(layout.qubits):
                support[size] = qubit
                size += (x[qubit, layout.first + word] | z[qubit, layout.first + word]) & row != 0
            for distance in range(1, size):
                for i in range(size - distance):
                    a, b = support[i], support[i + distance]
                    slot, key = (37 * a + b) % PAIR_SLOTS, space.state[STEP] << 28 | a << 14 | b
                    if space.paired[slot] == key:
                        continue
                    space.paired[slot] = key
                    _sum_letters(space, layout, a, low, high)
                    _sum_letters(space, layout, b, low, high)
                    useful = _score_pair(space, layout, a, b, low, high)
                    base = letters[a, 0] + letters[b, 0] - 2 * scores[0]
                    before = tableau_cost(x, z, layout, a, 0, b, 0)
                    while useful:
                        cell = lowest_one(useful)
                        useful &= useful - 1
                        p, q = cell >> 2, cell & 3
                        score = base - letters[a, p] - letters[b, q] - scores[_LEFT + p] - scores[_RIGHT + q]
                        score += 2 * scores[cell] + tuning.noise * random_unit(space.state)
                        score += tableau_worth * (tableau_cost(x, z, layout, a, p, b, q) - before)
                        if score < best_score:
                            best, best_score = packed(a, p, b, q), score
                    tried += 1
                    if tried >= tuning.pairs:
                        return best
    return best


@helper
def _take_gate(space: Workspace, layout: Layout, op: int, low: int, high: int) -> None:
    x, z = space.x, space.z
    a, p, b, q = unpacked(op)
    for word in range(low, high):
        w = layout.first + word
        xa, za, xb, zb = conjugated(x[a, w], z[a, w], x[b, w], z[b, w], p, q)
        on_both = (xa | za) & (xb | zb)
        rows = (on_both ^ (x[a, w] | z[a, w]) & (x[b, w] | z[b, w])) & space.waiting[word]
        while rows:
            bit = lowest_one(rows)
            rows &= rows - 1
            space.weight[64 * word + bit] += 2 * (on_both >> bit & 1) - 1
            _revalue(space, 64 * word + bit)
    apply_gate(x, z, op, layout.first + low, layout.tableau + 2 * layout.span)
    record(space.ops, space.state, op)


@helper
def emit_rotations(space: Workspace, layout: Layout, tuning: Tuning, budget: int) -> bool:
    """Record ops until no rotation is waiting, unless that takes the number of gates past ``budget``."""
    space.decays[0] = 1.0
    for depth in range(MAX_DEPTH):
        space.decays[depth + 1] = space.decays[depth] * tuning.decay * (depth + 1.5) / (depth + 2.5)
    for weight in range(1, layout.qubits + 1):
        space.slopes[weight] = float(weight) ** -tuning.power
    horizon = max(_NEGLIGIBLE, space.decays[MAX_DEPTH])  # Always below 1, the worth of the front.
    words, low, high, least = layout.last - layout.first, 0, 0, 0
    while True:
        while low < words and space.waiting[low] == 0:
            low += 1
        if low == words:
            return True
        high = max(high, low)
        while least == 0 and _measure_depths(space, low, high) > horizon and high < words:
            _activate(space, layout, high)
            high += 1
        least = _emit_ready(space, layout, low, high)
        if least:
            if space.state[GATES] + least - 1 > budget:
                return False
            _take_gate(space, layout, _best_gate(space, layout, tuning, low, high), low, high)
