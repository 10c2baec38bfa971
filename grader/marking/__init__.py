"""Variant and answers to marks. No I/O."""
