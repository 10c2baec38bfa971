"""The pictures of an assignment's own: its logo, and those in its instructions."""

from dataclasses import replace
from pathlib import Path

from grader.model.sheet import Heading
from grader.sheets.images.own_pictures import illustrated, logo_wording


def with_pictures(heading: Heading, logo: str, folder: Path) -> Heading:
    """`logo` names a file. The heading holds it as Markdown, which every template can show."""
    folders = [folder.absolute()]
    shown = illustrated(logo_wording(logo), folders)
    return replace(
        heading,
        logo="" if shown.endswith("()") else shown,
        instructions=illustrated(heading.instructions, folders),
        exam=heading.exam and replace(heading.exam, aids=illustrated(heading.exam.aids, folders)),
    )
