"""Gates, circuits to and from PyZX, devices, and cutting a circuit at what is not unitary.

May import: support, gf2, flow, diagram.
"""

# Pickles of loaded circuits may name a gate as a member of this package.
from .extra_gates import Barrier, Conditional, Delay, Test

__all__ = ["Barrier", "Conditional", "Delay", "Test"]
