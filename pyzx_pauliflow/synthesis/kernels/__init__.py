"""The compiled inner loops of the searches. Importing any of them imports numba.

No index into an array may be negative here, as it would not count from the end.

May import: support, gf2, synthesis.
"""
