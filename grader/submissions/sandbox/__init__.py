"""Running students' notebooks. docs/security.md says what holds where."""

from grader.submissions.sandbox.modules import wanted_modules
from grader.submissions.sandbox.probe import Confinement, confinement
from grader.submissions.sandbox.request import RunRequest
from grader.submissions.sandbox.runner import Sandbox

__all__ = ["Confinement", "RunRequest", "Sandbox", "confinement", "wanted_modules"]
