"""Units, dimensions and the printing of numbers."""
