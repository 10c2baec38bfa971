"""An author's SymPy expressions: evaluated, rearranged and printed."""
