"""Faults in what an author wrote, found before anything is typeset, each with its file and line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path

from grader.bank import read_source
from grader.errors import ExerciseError
from grader.maths.parser import is_known, parse_latex
from grader.maths.tokens import LatexError
from grader.model.declaring.wording import place_of, remarks, wording
from grader.model.sheet import Question, Sheet
from grader.sheets.images.own_pictures import illustrated, logo_wording, picture_at, picture_faults
from grader.sheets.images.picture_paths import folders_of
from grader.sheets.images.pictures import draw, written_appendix
from grader.sheets.markup.markdown import parse

_COMMAND = re.compile(r"\\[A-Za-z]{2,}")
_AFTER_A_DOLLAR = re.compile(r"\$[A-Za-z]\w*[_^]\S*")
_OTHER_PICTURE = re.compile(r"<img\b|\\includegraphics")
_CODE_OR_MATHS = re.compile(r"(`+).*?\1|\$\$?[^$]+\$", re.DOTALL)
_OTHER_DELIMITERS = re.compile(
    r"\\\([^\n]*?[\\^_=][^\n]*?\\\)|\\\[[^\]]*?[\\^_=].*?\\\]|\\begin\b", re.DOTALL
)


def check_question(question: Question, file: Path) -> None:
    exercise = question.exercise
    quantities = exercise.solver.quantities.values()
    named = (text for quantity in quantities for text in (f"${quantity.tex}$", quantity.meaning))
    check_texts([exercise.title, *named, *remarks(exercise)], file)
    check_texts([*wording(exercise), written_appendix(question)], file, folders_of(file))


def check_wording_and_figures(question: Question) -> None:
    check_question(question, question.exercise.file)
    for illustration in question.exercise.illustrations:
        draw(question, illustration)


def check_sheet(sheet: Sheet) -> None:
    for question in sheet.questions:
        check_question(question, question.exercise.file)


def check_heading(logo: str, texts: Iterable[str], settings: Path) -> None:
    """The logo's name and the Markdown of an assignment's settings."""
    check_texts([logo_wording(logo), *texts], settings, [settings.absolute().parent])


def check_texts(texts: Iterable[str], file: Path, folders: Sequence[Path] = ()) -> None:
    """Markdown that stands in this file. It may show the pictures in these folders."""
    for text in texts:
        for fragments, cause in chain(_picture_faults(text, folders), _known_faults(text)):
            source = read_source(file)
            places = (place_of(fragment, source, file) for fragment in fragments)
            raise ExerciseError(f"{next((p for p in places if p != str(file)), file)}: {cause}")


def _picture_faults(text: str, folders: Sequence[Path]) -> Iterator[tuple[list[str], str]]:
    if "![" not in text and not _OTHER_PICTURE.search(text):
        return
    if folders:
        yield from (([name], cause) for name, cause in picture_faults(text, folders))
        text = illustrated(text, folders)
    for node in parse(text).walk():
        if node.type == "image" and not picture_at(node.attrs["src"]):
            remedy = "write a picture as ![what it shows](file.png)"
            misplaced = "a title, meaning, feedback or rubric cannot show a picture. Move it to a reasoning"
            yield [f"![{node.content}]"], remedy if folders else misplaced
        elif node.type == "text" and (tag := _OTHER_PICTURE.search(node.content)):
            yield [tag[0]], f"{tag[0]} shows no picture here. Write ![what it shows](file.png)"


@lru_cache(maxsize=4096)
def _known_faults(text: str) -> list[tuple[list[str], str]]:
    return list(_faults(text))


def _faults(text: str) -> Iterator[tuple[list[str], str]]:
    """Each with the fragments by which to find its line, the most telling first."""
    if other := _OTHER_DELIMITERS.search(_CODE_OR_MATHS.sub("", text)):
        signs = "$" if other[0].startswith(r"\(") else "$$"
        yield (
            [other[0]],
            f"{' '.join(other[0].split())} stands outside mathematics. Put it between {signs} and {signs}",
        )
    for node in parse(text).walk():
        if node.type.startswith("math_"):
            try:
                parse_latex(node.content)
            except LatexError as error:
                lines = node.content.strip().splitlines()
                culprit = re.search(r"(\\[A-Za-z]+) is not known", str(error))
                telling = [line for line in lines if culprit and culprit[1] in line] if lines[1:] else []
                stem = node.content.partition("_")[0]  # of a symbol that the notation gives
                yield [*telling, f"${lines[0]}", lines[0], stem], str(error)
        elif node.type == "text":
            commands = filter(is_known, _COMMAND.findall(node.content))
            for stray in (*commands, *_AFTER_A_DOLLAR.findall(node.content)):
                yield [stray], f"{stray} stands outside mathematics. Is a dollar sign missing?"
