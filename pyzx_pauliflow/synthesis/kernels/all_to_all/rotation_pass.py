"""The greedy pass over the rotations.

A rotation is in *front* when no waiting rotation nearer the outputs anticommutes with it, and one in front
that acts on a single qubit is emitted. Every gate lowers the weight of a lightest rotation in front, so the
pass ends; with a ``reach`` it may not, and needs a budget.

Only the first few words of rotations, those shallow enough to matter, are *active* and scored.
Words are counted from ``layout.first`` everywhere but in the columns ``x`` and ``z``.
"""

from __future__ import annotations

from ....gf2.bits import Words
from ....support.compiling.jit import implements
from ....support.compiling.marks import helper, inlined, lowest_one
from ....support.limits import MAX_QUBITS
from .. import connectivity
from ..cost import Cost, gate_price, note_gate
from ..pauli_letters import WORD, all_if, apply_gate, conjugated, has_bit, letter_at, packed, unpacked, without_lowest
from ..random_numbers import random_below, random_unit
from .rotation_cost import cell_letters, revalue, rotation_score, sum_letters, sum_pair
from .tableau_cost import column_weight, tableau_cost
from .workspace import (
    ACTIVE,
    DEPTH,
    GATES,
    MAX_DEPTH,
    NO_GATE,
    PAIR_SLOTS,
    SPREAD,
    STEP,
    WORK,
    Layout,
    Tuning,
    Workspace,
    record,
    tableau_end,
)

_NEGLIGIBLE = 0.005
_HEAVY = 1 << 30
_QUBIT_BITS = MAX_QUBITS.bit_length()


@helper
def _activate(space: Workspace, layout: Layout, word: int) -> None:
    """Work out the weights of a word of rotations, and which later ones they block."""
    x, z, words = space.x, space.z, layout.last - layout.first
    rows = space.waiting[word]
    while rows:
        row = WORD * word + lowest_one(rows)
        rows = without_lowest(rows)
        space.weight[row] = 0
        for w in range(word, words):
            space.blocks[row, w] = 0
    for qubit in range(layout.qubits):
        here_x, here_z = x[qubit, layout.first + word], z[qubit, layout.first + word]
        rows = (here_x | here_z) & space.waiting[word]
        while rows:
            bit = lowest_one(rows)
            rows = without_lowest(rows)
            row = WORD * word + bit
            has_x, has_z = all_if(has_bit(here_x, bit)), all_if(has_bit(here_z, bit))
            space.weight[row] += 1
            space.state[WORK] -= words - word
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
            rows = without_lowest(rows)
            row, depth = WORD * word + bit, deepest
            while depth >= 0 and not has_bit(blocked[depth, word], bit):
                depth -= 1
            depth = min(depth + 1, MAX_DEPTH)
            # A depth that is reached for the first time still holds bits from the last call.
            still_valid = all_if(depth <= deepest)
            deepest = max(deepest, depth)
            for w in range(word, high):
                blocked[depth, w] = (blocked[depth, w] & still_valid) | space.blocks[row, w]
            front |= (depth == 0) << bit
            space.worth[row] = space.decays[depth]
            greatest = max(greatest, space.decays[depth])
            revalue(space, row)
        space.front[word] = front
    space.state[DEPTH] = deepest
    space.state[WORK] -= WORD * (high - low) * (high - low + 8) // 2
    return greatest


@inlined
def _only_leg(x: Words, z: Words, word: int, bit: int) -> tuple[int, int]:
    """The qubit and letter of a row of weight 1."""
    qubit, letter = -1, 0
    while letter == 0:
        qubit += 1
        letter = letter_at(x[qubit, word], z[qubit, word], bit)
    return qubit, letter


@helper
def _emit_ready(space: Workspace, layout: Layout, low: int, high: int) -> int:
    """Emit the front rotations of weight 1, and mark the lightest others.

    Returns their weight, or 0 if the front may have grown.
    """
    least, since, unblocked = _HEAVY, low, 0
    for word in range(low, high):
        rows, lightest = space.front[word], 0
        while rows:
            bit = lowest_one(rows)
            rows = without_lowest(rows)
            row = WORD * word + bit
            if space.weight[row] == 1:
                qubit, letter = _only_leg(space.x, space.z, layout.first + word, bit)
                record(space.ops, space.state, packed(qubit, letter, WORD * layout.first + row, 0))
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
def _mark_up_to(space: Workspace, heaviest: int, low: int, high: int) -> None:
    """Let all rotations in front up to some weight count as lightest."""
    for word in range(low, high):
        rows = space.front[word]
        while rows:
            bit = lowest_one(rows)
            rows = without_lowest(rows)
            space.lightest[word] |= (space.weight[WORD * word + bit] <= heaviest) << bit


@inlined
def _tableau_worth(space: Workspace, layout: Layout, tuning: Tuning, high: int) -> float:
    """What a unit of tableau cost counts for: less the more scrambled the tableau is, and the further away."""
    mean_weight = max(1.0, space.state[SPREAD] / (2 * layout.qubits))
    depth = space.state[DEPTH] if layout.first + high == layout.tableau else MAX_DEPTH
    worth: float = tuning.tableau * mean_weight**-tuning.fade / (1.0 + depth) ** 0.5
    return worth


@inlined
def _list_support(x: Words, z: Words, qubits: int, word: int, bit: int, support: Words) -> int:
    size = 0
    for qubit in range(qubits):
        support[size] = qubit
        size += has_bit(x[qubit, word] | z[qubit, word], bit)
    return size


@inlined
def _first_visit(paired: Words, step: int, a: int, b: int) -> bool:
    """Whether a pair has not been scored in this step, as far as the hash table remembers."""
    slot, key = (37 * a + b) % PAIR_SLOTS, (step << _QUBIT_BITS | a) << _QUBIT_BITS | b
    fresh: bool = paired[slot] != key
    paired[slot] = key
    return fresh


@helper
def _best_gate(space: Workspace, cost: Cost, layout: Layout, tuning: Tuning, low: int, high: int) -> int:
    """The best of the gates that lighten a lightest rotation in front."""
    x, z, support = space.x, space.z, space.support
    space.state[STEP] += 1
    tableau_worth = _tableau_worth(space, layout, tuning, high)
    best, best_score, tried = 0, NO_GATE, 0
    offset = random_below(space.dice, high - low)
    for turn in range(high - low):
        word = low + (turn + offset) % (high - low)
        rows = space.lightest[word]
        while rows:
            size = _list_support(x, z, layout.qubits, layout.first + word, lowest_one(rows), support)
            rows = without_lowest(rows)
            space.state[WORK] -= 2 * layout.qubits
            for distance in range(1, size):
                for i in range(size - distance):
                    a, b = support[i], support[i + distance]
                    if not _first_visit(space.paired, space.state[STEP], a, b):
                        continue
                    sum_letters(space, layout, a, low, high)
                    sum_letters(space, layout, b, low, high)
                    useful = sum_pair(space, layout, a, b, low, high)
                    before = tableau_cost(x, z, layout, a, 0, b, 0)
                    while useful:
                        p, q = cell_letters(lowest_one(useful))
                        useful = without_lowest(useful)
                        extra = tuning.noise * random_unit(space.dice) + gate_price(cost, a, b)
                        score = rotation_score(space.letters, space.scores, a, p, b, q, extra)
                        score += tableau_worth * (tableau_cost(x, z, layout, a, p, b, q) - before)
                        if score < best_score:
                            best, best_score = packed(a, p, b, q), score
                    tried += 1
                    space.state[WORK] -= 16 * (layout.span + high - low)
                    if tried >= tuning.pairs:
                        return best
    return best


@helper
def _take_gate(space: Workspace, cost: Cost, layout: Layout, op: int, low: int, high: int) -> None:
    """Apply and record a gate. A row changes weight just if it starts or stops being on both of its qubits."""
    x, z = space.x, space.z
    a, p, b, q = unpacked(op)
    for word in range(low, high):
        w = layout.first + word
        on_both_before = (x[a, w] | z[a, w]) & (x[b, w] | z[b, w])
        xa, za, xb, zb = conjugated(x[a, w], z[a, w], x[b, w], z[b, w], p, q)
        on_both = (xa | za) & (xb | zb)
        rows = (on_both ^ on_both_before) & space.waiting[word]
        while rows:
            bit = lowest_one(rows)
            rows = without_lowest(rows)
            space.weight[WORD * word + bit] += 1 if has_bit(on_both, bit) else -1
            revalue(space, WORD * word + bit)
    space.state[SPREAD] -= column_weight(x, z, layout, a) + column_weight(x, z, layout, b)
    apply_gate(x, z, op, layout.first + low, tableau_end(layout))
    space.state[SPREAD] += column_weight(x, z, layout, a) + column_weight(x, z, layout, b)
    record(space.ops, space.state, op)
    note_gate(cost, a, b)


@implements(connectivity.emit_rotations, Workspace)
def _emit_rotations(space: Workspace, cost: Cost, layout: Layout, tuning: Tuning, budget: int) -> bool:
    """Record ops until no rotation is waiting. Stops short of passing ``budget`` gates, or to pause."""
    space.decays[0] = 1.0
    for depth in range(MAX_DEPTH):
        space.decays[depth + 1] = space.decays[depth] * tuning.decay * (depth + 1.5) / (depth + 2.5)
    for weight in range(1, layout.qubits + 1):
        space.slopes[weight] = float(weight) ** -tuning.power
    horizon = max(_NEGLIGIBLE, space.decays[MAX_DEPTH])  # Always below 1, the worth of the front.
    state, words, low, least = space.state, layout.last - layout.first, 0, 0
    if state[SPREAD] == 0:
        for qubit in range(layout.qubits):
            state[SPREAD] += column_weight(space.x, space.z, layout, qubit)
    while state[WORK] > 0:
        while low < words and space.waiting[low] == 0:
            low += 1
        if low == words:
            return True
        high = state[ACTIVE] = max(state[ACTIVE], low)
        if least == 0 and _measure_depths(space, low, high) > horizon and high < words:
            _activate(space, layout, high)
            state[ACTIVE] += 1
            continue
        least = _emit_ready(space, layout, low, high)
        if least:
            if state[GATES] + least - 1 > budget:
                return False
            if tuning.reach:
                _mark_up_to(space, least + tuning.reach, low, high)
            _take_gate(space, cost, layout, _best_gate(space, cost, layout, tuning, low, high), low, high)
    return False
