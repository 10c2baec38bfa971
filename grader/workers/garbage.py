"""How often radgrader's own processes collect garbage."""

import gc


def collect_rarely() -> None:
    """Loading and marking make many objects and little garbage, so most collections find nothing."""
    gc.set_threshold(50_000, 10, 10)
