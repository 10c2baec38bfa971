"""Marking each kind of part."""
