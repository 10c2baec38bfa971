"""Reading one line of handwriting with PaddleOCR's PP-OCRv6 model, which the `handwriting` extra brings."""

import re
import string
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageOps

from grader.submissions.scans.findings import Alphabet
from grader.submissions.scans.ink import Inked, Shades
from grader.submissions.scans.shapes import Line, line_of, loops_in, without_dust

SURE = {"digits": 0.85, "letters": 0.97}  # a misread letter hits the key far more often than a misread number
_HEIGHT = 48  # of the model's input
_WIDEST = 1200
_NARROWER = 0.9  # the model's time grows with the width, and it reads as well so
_POINTS, _MINUS = ".,·'，。、", "-−–—一_"
# What each sign may be taken for, where nothing else can be meant.
_LOOKS: dict[Alphabet, dict[str, str]] = {
    "digits": {digit: digit for digit in string.digits}
    | {"0": "0Oo", "1": "1lI|", "2": "2zZ", "5": "5S", "9": "9gq"},
    "letters": {letter: letter + letter.lower() for letter in "ABCDEFGHIJKL"},
}
_WELL_FORMED = re.compile(r"-?(0|[1-9]\d*)(\.\d+)?")
_LOOPS = dict.fromkeys("02469AD", 1) | dict.fromkeys("8B", 2)
_LEAST_SHARE = 0.6
_NO_POINT, _SURE_POINT = 0.05, 0.8

Chances = NDArray[np.float32]  # for each slice of the line, of each character; the first column is for none


class Recogniser:
    def __init__(self, model: Path) -> None:
        import onnxruntime

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = 1, 3
        options.enable_cpu_mem_arena = options.enable_mem_pattern = False  # both grow with each new width
        self._session = onnxruntime.InferenceSession(model, options, ["CPUExecutionProvider"])
        characters = self._session.get_modelmeta().custom_metadata_map["character"].splitlines()
        self._column = {character: i for i, character in enumerate(["", *characters, " "])}

    def read(self, inked: Inked, key: str, alphabet: Alphabet) -> tuple[str, bool]:
        """The best guess, and whether both the model and the shapes leave no doubt about it."""
        blots = without_dust(inked.blots[key])
        chances = self._chances(alone := inked.alone(blots))
        looks, line = _LOOKS[alphabet], line_of(blots, inked.boxes[key])
        held = self._merged(chances, " " + _POINTS + _MINUS, looks)
        if alphabet == "digits":  # a digit that looks a little like a Chinese sign is no less sure for that
            held /= np.maximum(held.sum(axis=1, keepdims=True), _LEAST_SHARE)
        signs, chance = _likeliest(held, list(looks))
        guess = self._guess(chances, alphabet)
        if line is None or not signs or not line.may_hold(len(signs)):
            return guess, False
        # A stroke through a single sign joins nothing, but it closes loops.
        if len(signs) == 1 and loops_in(alone) > _LOOPS.get(signs, 0):
            return guess, False
        if alphabet == "letters":
            is_plain = len(line.signs) == len(signs) and not line.has_minus
            return ", ".join(signs), is_plain and chance >= SURE[alphabet]
        point = float(self._merged(chances, "", {".": _POINTS})[:, 1].max())
        number = _number(signs, guess.replace(" ", ""), point, line, inked)
        return (number, chance >= SURE[alphabet]) if number else (guess, False)

    def _chances(self, shades: Shades) -> Chances:
        darkest = max(0.1, float(np.percentile(shades[shades > 0], 80)))
        line = Image.fromarray((255 * (1 - np.minimum(shades / darkest, 1))).astype(np.uint8))
        line = ImageOps.expand(line, (line.height // 8, line.height // 5), 255)
        width = min(max(_HEIGHT // 2, round(_NARROWER * line.width * _HEIGHT / line.height)), _WIDEST)
        pixels = np.asarray(line.resize((width, _HEIGHT), Image.Resampling.BILINEAR), np.float32) / 127.5 - 1
        chances: Chances = self._session.run(None, {"x": np.tile(pixels, (1, 3, 1, 1))})[0][0]
        return chances

    def _merged(self, chances: Chances, ignored: str, looks: dict[str, str]) -> Chances:
        """What is neither ignored nor among the looks is left out, so it lowers every reading's chance."""
        groups = [["", *ignored], *map(list, looks.values())]
        columns = ([self._column[each] for each in group if each in self._column] for group in groups)
        return np.stack([chances[:, group].sum(axis=1) for group in columns], axis=1)

    def _guess(self, chances: Chances, alphabet: Alphabet) -> str:
        looks = _LOOKS[alphabet] | {".": _POINTS, "-": _MINUS}
        if alphabet == "digits":  # for a unit or a power of ten
            taken = "".join(looks.values())
            looks |= {each: each for each in string.ascii_letters + "/%°×^+ " if each not in taken}
        text = _likeliest(self._merged(chances, "", looks), list(looks))[0].strip()
        return text if alphabet == "digits" else ", ".join(filter(str.isalpha, text))


def _number(digits: str, guess: str, point: float, line: Line, inked: Inked) -> str:
    """If the model's `guess` and the shapes agree on sign and point. `point` is its chance of a point."""
    sign = "-" * line.has_minus
    whole, seen, _ = guess.removeprefix("-").partition(".")
    dots = [dot for dot in line.dots if inked.is_solid(dot)] if seen and line.dots[1:] else line.dots
    if guess.replace(".", "") not in (digits, sign + digits) or len(dots) > 1:
        return ""
    if dots:
        middle = (dots[0].area[0] + dots[0].area[2]) / 2
        before = sum(area[0] + area[2] < 2 * middle for area in line.signs)
        touching = len(digits) - len(line.signs)
        if seen:
            is_agreed = before <= len(whole) <= before + touching
        else:
            whole, is_agreed = digits[:before], not touching and inked.is_solid(dots[0])
        text = f"{whole}.{digits[len(whole) :]}"
    elif seen:  # it touches a digit
        text, is_agreed = guess.removeprefix("-"), point > _SURE_POINT
    else:
        text, is_agreed = digits, len(digits) == 1 or (point < _NO_POINT and not line.is_on_the_frame)
    return sign + text if is_agreed and _WELL_FORMED.fullmatch(text) else ""


def _likeliest(chances: Chances, characters: list[str]) -> tuple[str, float]:
    """The text of the likeliest path, and its chance over all paths, by the forward algorithm of CTC."""
    path = chances.argmax(axis=1)
    columns = [int(c) for i, c in enumerate(path) if c and (i == 0 or c != path[i - 1])]
    states = np.zeros(2 * len(columns) + 1, int)
    states[1::2] = columns
    may_skip = states[2:] != states[:-2]
    reached = np.zeros(len(states))
    reached[0] = 1
    for row in chances:
        before = reached.copy()
        reached[1:] += before[:-1]
        reached[2:] += before[:-2] * may_skip
        reached *= row[states]
    return "".join(characters[column - 1] for column in columns), float(reached[-2:].sum())
