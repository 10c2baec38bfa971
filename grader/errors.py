"""The errors that carry a message meant for a person."""


class RadgraderError(Exception):
    """A wrong call or unusable input. The message names the cause."""


class ExerciseError(RadgraderError):
    """A fault in an exercise module."""


class UnreadableFile(RadgraderError):
    """A file that cannot be read. In a batch it is a listed problem, and the batch goes on."""
