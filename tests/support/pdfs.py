"""Worksheets filled in for tests."""

from grader.sheets.form_filling import fill_form


def fill_pdf(data, answers):
    """The worksheet with these answers typed in, by key such as "cupola.Q" or "wedge.F[1,2]"."""
    return fill_form(data, {key: str(value) for key, value in answers.items()})
