"""The answer form, which a student's sheet and a practice exercise share."""

from collections.abc import Mapping

from flask import Response, abort, request

from grader.portal.limits import MAX_TYPED_CHARACTERS
from grader.portal.site import page
from grader.portal.typed_answers import Field, preview, typed_in


def posted_answers(fields: Mapping[str, Field]) -> dict[str, str]:
    answers = typed_in(request.form, fields)
    for key, text in answers.items():
        if len(text) > MAX_TYPED_CHARACTERS:
            abort(413, f"The answer to {key} is over {MAX_TYPED_CHARACTERS} characters. Go back and cut it.")
    return answers


def preview_fragment(fields: Mapping[str, Field]) -> Response:
    """How one field is read, for the script to show while the student types."""
    shown = next((preview(fields[key], text) for key, text in posted_answers(fields).items()), None)
    return page("preview", preview=shown)
