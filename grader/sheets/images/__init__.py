"""Drawn figures and authors' own pictures."""
