"""radgrader: personal worksheets and fair automatic marking."""
