"""What all merged forms of one circuit agree on.

They differ in the order of commuting rotations, and in how many quarter turns of each angle have moved into the
Clifford. In the *canonical* form each angle is less than a quarter turn, and rotations go by depth and then by string.
"""

from __future__ import annotations

from itertools import groupby, starmap
from typing import NamedTuple

import numpy as np

from ...gf2.bits import Words
from ...support.angles import is_symbolic
from ...support.packed_angles import PackedAngles
from ..form import RotationForm
from ..kernels.clashes import depths_of
from ..packed import unpack_strings
from ..paulis import Frame, hermitian, is_negative


class CanonicalOrder(NamedTuple):
    """The indices of a form's rotations in the canonical ``order``, and the Clifford ``excess`` of each one's angle."""

    order: Words
    excess: PackedAngles


def canonical_order(form: RotationForm) -> CanonicalOrder:
    """How a merged form differs from the canonical one."""
    depth, frame = depths_of(form.rotations.strings).tolist(), Frame(form.qubits)
    strings, angles = list(starmap(hermitian, unpack_strings(form.rotations.strings))), form.rotations.angles.tolist()
    order, excess = [], PackedAngles.zeros(len(depth))
    for _, layer in groupby(sorted(range(len(depth)), key=depth.__getitem__), depth.__getitem__):
        for axis, i in sorted((frame.image(strings[i]), i) for i in layer):
            order.append(i)
            if is_symbolic(angle := angles[i]):
                continue
            if turns := (2 * angle.numerator // angle.denominator + is_negative(axis)) % 4:
                frame.rotate(strings[i], turns)
                excess.eighths[i] = 2 * turns
    return CanonicalOrder(np.array(order, np.int64), excess)
