"""The code that names one student's sheet, such as RG1-7K3F-9QXA. The 1 is the handout's format version."""

import hashlib
import hmac
import re

HANDOUT_FORMAT = 1
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # no I, L, O or U, which are misread on paper
# With a word boundary in front, the search takes ten times as long.
_CODE = re.compile(rf"RG(?<!\wRG)\d+-[{_ALPHABET}]{{4}}-[{_ALPHABET}]{{4}}\b")


def make_sheet_code(secret: str, *labels: str) -> str:
    digest = hmac.digest(secret.encode(), "\0".join(("sheet", *labels)).encode(), hashlib.sha256)
    letters = "".join(_ALPHABET[byte % 32] for byte in digest[:8])
    return f"RG{HANDOUT_FORMAT}-{letters[:4]}-{letters[4:]}"


def find_sheet_codes(text: str) -> list[str]:
    """Each distinct code in the text, in order of appearance."""
    return list(dict.fromkeys(_CODE.findall(text)))
