"""Help for those who write exercises."""
