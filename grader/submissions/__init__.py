"""Handed-in file to answers, as inert data."""
