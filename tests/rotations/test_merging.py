"""The kernels on packed rotations, against slow ways that work on words of I, X, Y and Z."""

import random
from fractions import Fraction
from functools import partial
from itertools import chain, repeat

import numpy as np
import pytest
from pyzx.symbolic import new_var

from pyzx_pauliflow.circuits.gates import GateList, cnot, cz, flip, hadamard, phase
from pyzx_pauliflow.circuits.packed_gates import pack_gates
from pyzx_pauliflow.rotations.form import History, RotationForm
from pyzx_pauliflow.rotations.from_gates import rotations_from_gates
from pyzx_pauliflow.rotations.kernels import clashes, merge
from pyzx_pauliflow.rotations.kernels.clashes import depths_of
from pyzx_pauliflow.rotations.merging import merge_gates, merge_rotations
from pyzx_pauliflow.rotations.packed import PackedRotations, Rotation, pack_strings

from ..either_way import both_ways, running

#: Qubits on each side of a word's sign bit and of its end.
SPREAD = {3: [0, 1, 2], 64: [0, 62, 63], 130: [0, 63, 64, 127, 129]}
ANGLES = [Fraction(k, 4) for k in (1, 3, 5, 7, 1, 7, 2, 4)] + [Fraction(k, 8) for k in (1, 15, 3)]


def word(x, z, used):
    return "".join("IXZY"[(x >> q & 1) + 2 * (z >> q & 1)] for q in used)


def clash(p, q):
    return sum("I" not in pair and pair[0] != pair[1] for pair in zip(p, q)) % 2


def product(p, q):
    """The word of the product, and its factor."""
    letters, factor = "", 1
    for a, b in zip(p, q):
        letters += "IXZY"["IXZY".index(a) ^ "IXZY".index(b)]
        factor *= 1j if a + b in "XYZX" else -1j if b + a in "XYZX" else 1
    return letters, factor


def after_turns(axis, turns, string, sign):
    for _ in range(turns if clash(axis, string) else 0):
        string, factor = product(axis, string)
        sign *= round((-1j * factor).real)
    return string, sign


def signed_words(form, used):
    images = form.x_images + form.z_images + form.stabilisers
    return [(word(x, z, used), round((1j ** (k - (x & z).bit_count())).real)) for x, z, k in images]


def slowly_merged(form, used):
    """Each rotation looks back for its like, and a Clifford conjugates everything still to come at once."""
    angles = [angle for _, _, angle in form.rotations]
    coming = [(word(x, z, used), 1) for x, z, _ in form.rotations] + signed_words(form, used)
    kept = []
    for source, angle in enumerate(angles):
        axis, sign = coming.pop(0)
        if set(axis) == {"I"}:
            continue
        angle = sign * angle % 2
        if angle.denominator > 2:
            stop = next((entry for entry in reversed(kept) if entry[1] == axis or clash(entry[1], axis)), None)
            if stop is None or stop[1] != axis:
                kept.append([source, axis, angle])
                continue
            stop[2] = angle = (stop[2] + angle) % 2
            if angle.denominator > 2:
                continue
            kept.remove(stop)
        coming = [after_turns(axis, int(2 * angle), *string) for string in coming]
    return kept, coming


def random_circuit(seed, qubits, length):
    draw, used, gates = random.Random(seed), SPREAD[qubits], []
    rare = draw.choice([0.01, 0.1, 0.3])
    for _ in range(length):
        a, b = draw.sample(used, 2)
        if draw.random() < rare:
            gates.append(hadamard(a))
        gates.append(draw.choice([cnot(a, b), cz(a, b), flip(a), *[phase(a, draw.choice(ANGLES))] * 4]))
    return GateList(qubits, qubits - seed % 2, gates)


@both_ways
@pytest.mark.parametrize("qubits", SPREAD)
def test_gates_and_rotations_merge_as_the_slow_way_does(qubits, compiled):
    used, saved = SPREAD[qubits], 0
    for seed in range(12 if compiled else 3):
        circuit = random_circuit(seed, qubits, 400)
        unmerged = rotations_from_gates(circuit)
        kept, images = slowly_merged(unmerged, used)
        with running(compiled, merge.merge):
            found = merge_gates(pack_gates(circuit)), merge_rotations(unmerged)
        for merged in found:
            rotations = zip(merged.sources, merged.form.rotations)
            assert [[source, word(x, z, used), angle] for source, (x, z, angle) in rotations] == kept
            assert signed_words(merged.form, used) == images
        saved += len(unmerged.rotations) - len(kept)
    assert saved > 100


@both_ways
def test_clifford_and_identity_rotations_are_taken_out(compiled):
    for seed in range(40):
        draw = random.Random(seed)
        rotations = [Rotation(draw.getrandbits(2), draw.getrandbits(2), draw.choice(ANGLES)) for _ in range(30)]
        form = RotationForm.of(2, rotations, [(1, 0, 0)], [(0, 1, 2)], [(2, 2, 1)])
        with running(compiled, merge.merge):
            merged = merge_rotations(form).form
        kept, images = slowly_merged(form, [0, 1])
        assert [[word(x, z, [0, 1]), angle] for x, z, angle in merged.rotations] == [entry[1:] for entry in kept]
        assert signed_words(merged, [0, 1]) == images


def sources_kept(strings, compiled, eighths=None):
    rotations = [Rotation(x, z, Fraction(k, 4)) for (x, z), k in zip(strings, eighths or repeat(1))]
    with running(compiled, merge.merge):
        return merge_rotations(RotationForm.of(10, rotations, [], [], [])).sources


@both_ways
@pytest.mark.parametrize("place", [1, 63, 64, 127, 200])
def test_one_rotation_anywhere_among_hundreds_keeps_two_apart(place, compiled):
    strings = [(0, 1), *((0, 2 * k) for k in range(1, 220)), (0, 1)]
    assert sources_kept(strings, compiled) == list(range(1, 220))
    strings[place] = (1, 0)
    assert sources_kept(strings, compiled) == list(range(221))


@both_ways
def test_nested_pairs_cancel_from_the_inside_out(compiled):
    z, x = (0, 1), (1, 0)
    assert sources_kept([z, x, z, z, x, z], compiled, [1, 1, 1, 7, 7, 7]) == []


@both_ways
def test_a_long_chain_counts_from_behind_many_shallow_strings(compiled):
    strings = [(1, 0, 0), (0, 1, 0)] * 5 + [(0, 2, 0)] * 150 + [(3, 0, 0)]
    with running(compiled, clashes._depths):
        assert depths_of(pack_strings(strings, 2)).tolist() == [*range(10), *[0] * 150, 10]


@pytest.mark.parametrize("qubits", SPREAD)
def test_a_pass_may_pause_after_any_step_and_go_on_compiled(qubits, monkeypatch):
    circuit = pack_gates(random_circuit(0, qubits, 300))
    with running(True, merge.merge):
        whole = merge_gates(circuit).form
    monkeypatch.setattr(merge, "WORK_PER_CALL", 0)
    ways = chain([merge.merge._function] * 150, repeat(merge.merge.compiled))
    monkeypatch.setattr(merge.merge, "call", lambda run: next(ways)(run))
    with np.errstate(over="ignore"):
        assert merge_gates(circuit).form == whole
    assert next(ways) is merge.merge.compiled


@both_ways
def test_variables_add_up_with_their_signs_and_are_left_as_given(compiled):
    a, b = new_var("a", False), new_var("b", False)
    gates = [phase(0, a), flip(0), phase(0, b), flip(0), phase(0, Fraction(1, 4)), phase(0, b), phase(0, a)]
    with running(compiled, merge.merge):
        ((x, z, angle),) = merge_gates(pack_gates(GateList(1, 1, gates))).form.rotations
    assert (x, z) == (0, 1) and angle == 2 * a + Fraction(1, 4)
    assert (str(a), str(b)) == ("a", "b")


def test_merging_leaves_its_argument_alone():
    form = rotations_from_gates(random_circuit(5, 3, 400))
    strings, angles = form.rotations.strings.copy(), form.rotations.angles.tolist()
    merged = merge_rotations(RotationForm(3, form.rotations, form.x_images, form.z_images, form.stabilisers, History()))
    assert merged.form.history.cliffords and merged.form.history.phases
    assert np.array_equal(form.rotations.strings, strings) and form.rotations.angles.tolist() == angles


@both_ways
@pytest.mark.parametrize("qubits", SPREAD)
def test_depths_are_the_longest_chains(qubits, compiled, monkeypatch):
    monkeypatch.setattr(clashes, "WORK_PER_CALL", clashes.WORK_PER_CALL if compiled else 50)
    draw, used = random.Random(qubits), SPREAD[qubits]
    for chance in (0.01, 0.5):
        strings = [(*(sum((draw.random() < p) << q for q in used) for p in (chance, 0.4)), 0) for _ in range(200)]
        words, expected = [word(x, z, used) for x, z, _ in strings], []
        for own in words:
            expected.append(max((d + 1 for d, other in zip(expected, words) if clash(own, other)), default=0))
        with running(compiled, clashes._depths):
            assert depths_of(pack_strings(strings, qubits)).tolist() == expected


def test_merging_is_right_where_numpys_default_integer_has_32_bits(monkeypatch):
    """As with NumPy 1 on Windows."""
    circuit = pack_gates(random_circuit(0, 130, 100))
    expected = merge_gates(circuit).form
    monkeypatch.setattr(np, "arange", partial(np.arange, dtype=np.int32))
    assert merge_gates(circuit).form == expected


def test_packing_loses_nothing():
    angles = [*ANGLES, Fraction(10**30 + 1, 10**30), new_var("a", False) + Fraction(1, 4)]
    rotations = [Rotation(1 << 129 | k, 1 << 63, angle) for k, angle in enumerate(angles)]
    packed = PackedRotations.of(rotations, 130)
    assert list(packed) == rotations == list(packed.inverse().inverse())
    circuit = random_circuit(0, 130, 50)
    assert pack_gates(circuit).unpacked() == circuit


def test_what_compiled_code_would_misread_is_refused():
    for gate in (hadamard(2), cnot(0, 2), cz(0, -2), flip(-1)):
        with pytest.raises(IndexError, match="outside"):
            pack_gates(GateList(2, 2, [gate]))
    with pytest.raises(ValueError, match="not packed for 65"):
        RotationForm(65, PackedRotations.of([], 64), [], [], [])
