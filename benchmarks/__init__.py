"""radgrader's speed against its targets. docs/performance.md gives the method."""
