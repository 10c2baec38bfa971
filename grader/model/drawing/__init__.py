"""A student's numbers: physical, fair, and the same on every computer."""
