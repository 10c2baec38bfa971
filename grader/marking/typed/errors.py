"""Why an answer could not be read, in one sentence for the student."""


class Unreadable(Exception):
    """The message is plain text and may quote the student, so escape it before rendering."""


class WrongDimension(Unreadable):
    """A readable unit that measures something other than what is asked for."""


def quote(text: str) -> str:
    excerpt = "".join(sign if sign.isprintable() else "?" for sign in text[:30])
    return f"“{excerpt}{'…' if len(text) > 30 else ''}”"
