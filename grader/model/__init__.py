"""Exercises, givens, parts, variants and units. No I/O."""
