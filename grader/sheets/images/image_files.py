"""A question's figures and pictures as files in a folder, for a Markdown page beside that folder."""

import re
from pathlib import Path
from urllib.parse import quote

from grader.model.sheet import Question
from grader.sheets.images.own_pictures import picture_at
from grader.sheets.images.pictures import draw

_PPI = 110


class QuestionImages:
    def __init__(self, question: Question, folder: Path) -> None:
        self._question, self._folder = question, folder
        self.files: dict[Path, bytes] = {}

    def figures(self) -> list[str]:
        """The Markdown that shows each figure of the question."""
        shown = (each for each in self._question.exercise.illustrations if not each.in_solution)
        links = {self._link("png", draw(self._question, each).png(_PPI)): each.alt for each in shown}
        return ["![{}]({})".format(re.sub(r"[\[\]]", r"\\\g<0>", alt), link) for link, alt in links.items()]

    def linked(self, wording: str) -> str:
        """A view's wording, with each picture's file in place of its key."""

        def link(key: re.Match[str]) -> str:
            placed = picture_at(key[0])
            return self._link(*placed.file.encoded(placed.width, _PPI)) if placed else ""

        return re.sub(r"(?<=\]\()picture:\w+", link, wording)

    def _link(self, kind: str, content: bytes) -> str:
        number = f"-{len(self.files) + 1}" if self.files else ""
        name = f"{self._question.exercise.name}{number}.{kind}"
        self.files[self._folder / name] = content
        return f"{quote(self._folder.name)}/{name}"
