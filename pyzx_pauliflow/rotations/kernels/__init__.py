"""Loops over packed rotations, which are compiled once they have enough to do.

May import: support, gf2, circuits, rotations.
"""
