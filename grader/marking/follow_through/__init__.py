"""Credit for what follows from a student's own earlier answers."""
