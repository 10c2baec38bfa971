"""The radgrader command. A command's module is imported only when it runs, so that help is instant."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from grader.cli.arguments import parse_arguments
from grader.cli.windows_shell import expand_wildcards, is_closed_pipe, prepare_streams
from grader.errors import RadgraderError
from grader.files.long_paths import length_fault
from grader.workers.garbage import collect_rarely

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    prepare_streams()
    arguments = parse_arguments(sys.argv[1:] if argv is None else argv)
    collect_rarely()
    if sys.platform == "win32":
        expand_wildcards(arguments)
    try:
        status: int | None = getattr(import_module(f"grader.cli.{arguments.module}"), arguments.command)(
            arguments
        )
        sys.stdout.flush()
    except (RadgraderError, OSError) as error:
        if is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        too_long = isinstance(error, OSError) and length_fault(error)
        print(f"radgrader: {error}" + (f": {too_long}." if too_long else ""), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("radgrader: interrupted. Run it again to carry on.", file=sys.stderr)
        return _INTERRUPTED
    return status or 0
