"""Reading a handed-in notebook without running it."""

from grader.submissions.notebook_cells import Notebook
from grader.submissions.notebook_file import parse_notebook
from grader.submissions.notebook_saved import read_saved

__all__ = ["Notebook", "parse_notebook", "read_saved"]
