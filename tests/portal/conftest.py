import pytest

from grader.assignment.folder import Assignment
from grader.sheets.templating import Templates

_TEMPLATES = Templates()


@pytest.fixture(autouse=True, scope="module")
def templates_compiled_once():
    """Each folder and each edit of its settings would compile them again, which is most of a test's time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Assignment, "templates", _TEMPLATES)
        yield
