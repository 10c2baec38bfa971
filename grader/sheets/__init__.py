"""Variant to notebook, PDF and HTML."""
