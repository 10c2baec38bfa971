"""Locating the one slip that explains a wrong answer."""
