"""Checking whether one rewrite, or each step of a proof, keeps flow.

May import: support, gf2, flow, diagram, rotations, pipelines, files.
"""
