"""What an exercise's module says, and the faults that its author is told of."""
