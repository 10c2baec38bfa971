"""Question pools as a QTI 1.2 quiz for Canvas.

A Canvas question takes one number, and each group draws on its own. So every number or choice of an exercise
is a group, whose items each state the whole problem.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from xml.etree.ElementTree import Element

from grader.assignment.folder import Assignment
from grader.errors import RadgraderError
from grader.files.atomic import write_atomically
from grader.lms.archives import zip_bytes
from grader.lms.canvas.qti_items import Option, add_choice_item, add_number_item, power_needed
from grader.lms.pools.drawing import (
    Interval,
    QuestionPool,
    draw_pools,
    option_hints,
    pool_notes,
    right_letters,
)
from grader.lms.pools.markup import Page, add, plain_name, xml_bytes
from grader.model.drawing.candidates import hashed
from grader.model.parts import ChoicePart, CurvePart, Part, Slot, TablePart
from grader.model.sheet import Question
from grader.sheets.views import QuestionView, tolerance_rules

_QUIZ_FILE = "quiz.xml"
_MOST_CHARACTERS = 16_000  # Canvas drops a question's text above 16,384, after it has lengthened the links


@dataclass(frozen=True)
class _Group:
    key: str  # such as "cupola.Q" or "wedge.F[1,2]"
    part: Part
    points: float
    slot: Slot | None = None
    cell: tuple[str, ...] = ()  # its row and column in a table
    power: int = 0  # of ten, by which students multiply their answer


def export_qti(assignment: Assignment, out: Path, variants: int) -> list[str]:
    pools, settings = draw_pools(assignment, variants), assignment.settings
    # Canvas overwrites what has the same identifier, so another assignment must get others.
    quiz_id = _identifier(settings.secret, settings.title, *settings.all_exercises)
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    quiz = add(root, "assessment", ident=quiz_id, title=plain_name(settings.title) or "Problem set")
    top = add(quiz, "section", ident="root_section")
    images: dict[str, bytes] = {}
    scaled: list[str] = []
    too_long: dict[str, Element] = {}
    for pool in pools:
        groups = list(_groups(pool))
        scaled += [f"{group.key} (by 1e{group.power})" for group in groups if group.power]
        sections = [_add_section(top, quiz_id, pool, group) for group in groups]
        for number, question in enumerate(pool.questions, 1):
            prefix = f"figures/{_identifier(quiz_id, pool.exercise.name, number)}-"
            page = Page(assignment.templates, prefix)
            for group, section in zip(groups, sections, strict=True):
                ident = _identifier(quiz_id, group.key, number)
                item = add(section, "item", ident=ident, title=f"{group.key} {number:03}")
                if _fill_item(item, page, question, group) > _MOST_CHARACTERS:
                    too_long[group.key] = section
            images.update((page.address(name), image) for name, image in page.images.items())
    for section in too_long.values():
        top.remove(section)
    cause = f"Canvas drops a question of more than about {_MOST_CHARACTERS:,} characters of HTML"
    if not len(top):
        raise RadgraderError(f"{cause}, and every one here is longer. Shorten the wording or its tables.")
    files = {"imsmanifest.xml": _manifest(quiz_id, list(images)), _QUIZ_FILE: xml_bytes(root), **images}
    write_atomically(out, zip_bytes(files))
    notes = [
        *pool_notes(assignment, pools, variants, "Canvas"),
        "A Canvas question takes one number, so each part and table cell is a question group, and a student "
        "may meet other givens in each. Named mistakes are lost: Canvas would give them full marks.",
    ]
    if too_long:
        notes.append(f"{cause}, so these are left out with their points: {', '.join(too_long)}.")
    if scaled:
        notes.append(f"Canvas keeps four decimals, so students are told to multiply {', '.join(scaled)}.")
    return notes


def _groups(pool: QuestionPool) -> Iterator[_Group]:
    name = pool.exercise.name
    for part in pool.parts:
        if not (slots := list(part.slots())):
            yield _Group(f"{name}.{part.name}", part, part.points)
            continue
        cells = [(r, c) for r in part.rows for c in part.columns] if isinstance(part, TablePart) else [()]
        # One power for the whole part, so that it tells nothing about a cell or a variant.
        power = max(power_needed(Interval.right(q, slot)) for q in pool.questions for slot in slots)
        for slot, cell in zip(slots, cells, strict=True):
            yield _Group(f"{name}.{slot.name}", part, part.points / len(slots), slot, cell, power)


def _add_section(top: Element, quiz_id: str, pool: QuestionPool, group: _Group) -> Element:
    title = f"{plain_name(pool.exercise.title)} ({group.key})"
    section = add(top, "section", ident=_identifier(quiz_id, group.key), title=title)
    selection = add(section, "selection_ordering/selection")
    add(selection, "selection_number", "1")
    add(selection, "selection_extension/points_per_item", f"{group.points:.10g}")
    return section


def _fill_item(item: Element, page: Page, question: Question, group: _Group) -> int:
    """Returns the length of its text."""
    view, part = QuestionView(question, "web"), group.part
    shown = view.parts[question.parts.index(part)]
    text = page.call("item", view, shown)
    if group.slot:
        text += page.call("entry", shown, group.cell, group.power, tolerance_rules([shown]))
        add_number_item(item, text, group.points, Interval.right(question, group.slot), group.power)
    elif isinstance(part, ChoicePart | CurvePart):
        labels = [page.inline(shown.options.get(letter, f"Sketch {letter}")) for letter in shown.letters]
        right, hints = right_letters(question, part), option_hints(question, part)
        options = [
            Option(page.with_pictures(label), page.inline(hint), letter in right)
            for letter, label, hint in zip(shown.letters, labels, hints, strict=True)
        ]
        add_choice_item(item, text, group.points, options, is_many=shown.is_many)
    return len(text)


def _manifest(quiz_id: str, images: list[str]) -> bytes:
    namespace = "http://www.imsglobal.org/xsd/imscp_v1p1"
    manifest = Element("manifest", xmlns=namespace, identifier=_identifier(quiz_id, "manifest"))
    add(manifest, "organizations")
    resources = add(manifest, "resources")
    add(add(resources, "resource", identifier=quiz_id, type="imsqti_xmlv1p2"), "file", href=_QUIZ_FILE)
    for path in images:
        resource = add(resources, "resource", identifier=_identifier(path), type="webcontent", href=path)
        add(resource, "file", href=path)
    return xml_bytes(manifest)


def _identifier(*labels: object) -> str:
    return f"rg{hashed('qti', *labels):016x}"
