"""The radgrader command. A command's module is imported only when it runs, so that help is instant."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from grader.cli.arguments import parse_arguments
from grader.errors import RadgraderError

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # an old console or a pipe may not have ★ or ²
            stream.reconfigure(errors="replace")
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    try:
        status: int | None = getattr(import_module(f"grader.cli.{arguments.module}"), arguments.command)(
            arguments
        )
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (RadgraderError, OSError) as error:
        print(f"radgrader: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("radgrader: interrupted. Run it again to carry on.", file=sys.stderr)
        return _INTERRUPTED
    return status or 0
