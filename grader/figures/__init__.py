"""Figures, sketches and charts."""
