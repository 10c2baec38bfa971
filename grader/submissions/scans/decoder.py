"""The decoding process. It is given files and blank worksheets, and never an answer."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

from grader.errors import UnreadableFile
from grader.sheets.pdf.corner_codes import PageName
from grader.submissions.scans.findings import Printed
from grader.submissions.scans.messages import printed_from, receive, send


def serve(memory: int, seconds: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    if sys.platform == "win32":
        from grader.sandbox.inside.windows import enter_job

        with suppress(OSError):
            enter_job(memory)
    else:
        import resource

        with suppress(ValueError, OSError):  # a lower limit holds already
            resource.setrlimit(resource.RLIMIT_DATA, (memory, memory))
    from grader.submissions.scans.decoding import PdfPages, PicturePages, open_pages
    from grader.submissions.scans.looking import look_at

    def printed_as(name: PageName) -> Printed | None:
        send(replies, "which", name)
        _, content, worksheet = receive(orders)
        return printed_from(content, worksheet) if content else None

    pages: PdfPages | PicturePages | None = None
    with suppress(EOFError, BrokenPipeError):
        while True:
            _, (position, path, without_typed), _ = receive(orders)
            if not path:  # the end of a file
                if pages is not None:
                    pages.close()
                pages = None
                send(replies, "done", "")
                continue
            _end_after(2 * seconds)
            try:
                if pages is None:
                    pages = open_pages(Path(path), without_typed)
                if not position:
                    send(replies, "count", len(pages))
                for finding in look_at(pages[position - 1], position, printed_as) if position else ():
                    send(replies, "page", vars(finding) | {"picture": None}, finding.picture)
                fault = ""
            except UnreadableFile as error:
                fault = str(error)
            except MemoryError:
                fault = "It needs more memory than the limit allows. Scan it again at 200 or 300 dpi."
            except Exception:  # decoders raise many kinds on a damaged file
                fault = "It is damaged or cut off, and cannot be decoded. Scan or send it again."
            _end_after(0)
            send(replies, "done", fault)


def _end_after(seconds: int) -> None:
    """The parent keeps the time. This is for when it has been killed."""
    if sys.platform != "win32":
        signal.alarm(seconds)
