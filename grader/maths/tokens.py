"""LaTeX as a stream of commands and single characters."""

import re
from collections import deque
from typing import Protocol

from grader.errors import RadgraderError
from grader.maths.tree import Node, Row

TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
UNPAIRED_BRACES = r"its braces do not pair up. Close each { with a }, and write \{ for one that is to show"


class LatexError(RadgraderError):
    """What is wrong with a formula, and how to mend it."""


class Tokens:
    def __init__(self, tex: str) -> None:
        self._waiting = deque(TOKEN.findall(tex))

    def peek(self) -> str:
        """The next token that is no blank, or "" at the end."""
        while self._waiting and self._waiting[0].isspace():
            self._waiting.popleft()
        return self.peek_any()

    def take(self) -> str:
        return self.peek() and self._waiting.popleft()

    def peek_any(self) -> str:
        return self._waiting[0] if self._waiting else ""

    def take_any(self) -> str:
        """The next token, even if it is a blank."""
        return self._waiting.popleft() if self._waiting else ""

    def takes(self, token: str) -> bool:
        return self.peek() == token and bool(self.take())

    def argument(self, command: str) -> str:
        """What stands in the next pair of braces, or else the next token."""
        if self.takes("{"):
            return self._until("}", UNPAIRED_BRACES)
        if self.peek() in ("", "}", "&", "^", "_", "\\\\"):
            raise lacking_argument(command)
        return self.take()

    def option(self, *, adjoining: bool = False) -> str:
        """What stands in the square brackets that follow, if any do."""
        follows = self.peek_any() if adjoining else self.peek()
        return self._until("]", "a [ is not closed. Add its ]") if follows == "[" and self.take() else ""

    def _until(self, end: str, complaint: str) -> str:
        inside, depth = "", 0
        while (token := self.take_any()) != end or depth:
            depth += {"{": 1, "}": -1}.get(token, 0)
            if not token or depth < 0:
                raise LatexError(complaint)
            inside += token
        return inside


class Reader(Protocol):
    """What commands and environments ask of the parser."""

    tokens: Tokens

    def row(self) -> Row: ...
    def argument(self, command: str, font: str | None = None) -> Node: ...
    def apart(self, tex: str) -> Node: ...


def lacking_argument(command: str) -> LatexError:
    return LatexError(f"{command} lacks an argument. Put it in braces after it, as in {command}{{…}}")
