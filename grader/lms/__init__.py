"""Learning platforms, in and out."""
