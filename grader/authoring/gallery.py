"""A Markdown page that shows the bank."""

import re
from pathlib import Path

from grader.authoring.trying import make_question
from grader.bank import SYLLABUS, in_teaching_order, list_exercises
from grader.errors import RadgraderError
from grader.files.atomic import write_atomically
from grader.model.sheet import Question
from grader.sheets.images.image_files import QuestionImages
from grader.sheets.templating import Templates
from grader.sheets.views import QuestionView

_FIRST_LINE = b"# Gallery"
_PICTURE = re.compile(r"!\[.*?\]\(.+?\)")


def write_gallery(path: Path) -> None:
    """Write the page, and its figures into a folder beside it that has the page's name."""
    if path.suffix.lower() != ".md":
        raise RadgraderError(f"The gallery is a Markdown page, so end its name in .md, unlike {path.name!r}.")
    if path.is_file() and not path.read_bytes().startswith(_FIRST_LINE):
        raise RadgraderError(f"{path} exists and is no gallery, so it is left as it is.")
    entries = []
    for exercise in in_teaching_order(list_exercises()):
        question = make_question(exercise)
        images = QuestionImages(question, path.with_suffix(""))
        entries.append(_entry(question, images))
        for file, content in images.files.items():
            write_atomically(file, content)
    page = Templates().render("gallery.md.j2", exercises=entries)
    write_atomically(path, page.encode())


def _entry(question: Question, images: QuestionImages) -> dict[str, object]:
    exercise, view = question.exercise, QuestionView(question, "notebook")
    return {
        "name": exercise.name,
        "chapter": next((title for title, names in SYLLABUS.items() if exercise.name in names), "Others"),
        "title": exercise.title,
        "stars": "★" * exercise.stars,
        "topics": ", ".join(exercise.topics),
        "points": view.points,
        "pictures": [*images.figures(), *_PICTURE.findall(images.linked(view.statement))],
        "parts": [f"`{p.name}`" + ("" if p.kind == "number" else f" ({p.kind})") for p in view.parts],
    }
