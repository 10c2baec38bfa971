"""A sample class, with simulated submissions that are graded for real."""
