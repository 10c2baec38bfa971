"""The assignment folder: settings, class list, record, building and grading."""
