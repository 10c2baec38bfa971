import re

import pypdfium2
import pytest

from grader.figures.typesetting import compile_typst
from grader.sheets.markup.html import markdown_html
from grader.sheets.markup.notebook import markdown_notebook
from grader.sheets.markup.typst import markdown_typst

NUMBERS = [str(70000 + i) for i in range(24)]
MATRIX = rf"\begin{{bmatrix}} {' & '.join(NUMBERS)} \end{{bmatrix}}"
CODE = "def flux(T):\n    return $a * T**4  # <b>"
WIDE = {
    "sum": f"$$q = {' + '.join(NUMBERS)}$$",
    "fraction": rf"$$q = \frac{{{' + '.join(NUMBERS)}}}{{2}}$$",
    "aligned": rf"$$\begin{{aligned}} q &= {' + '.join(NUMBERS)} \\ &= 1 \end{{aligned}}$$",
    "matrix": f"$${MATRIX} J = b$$",
    "matrix within a line": f"Take ${MATRIX}$ here.",
    "table": f"|{'|'.join(NUMBERS)}|\n{'|-' * 24}|\n{'|1' * 24}|",
    "code": f"```python\nq = [{', '.join(NUMBERS)}]\n```",
}


def page_text(markdown):
    """The text of a page 500 points wide, with margins of 50, and the box of each digit."""
    source = f"#set page(width: 500pt, height: auto, margin: 50pt)\n{markdown_typst(markdown)}"
    page = pypdfium2.PdfDocument(compile_typst(source, "pdf"))[0].get_textpage()
    digits = [page.get_charbox(i) for i in range(page.count_chars()) if page.get_text_range(i, 1).isdigit()]
    return page.get_text_range(), digits


@pytest.mark.parametrize("name", WIDE)
def test_nothing_runs_into_the_margin(name):
    text, digits = page_text(WIDE[name])
    assert re.findall(r"700\d\d", "".join(text.split())) == NUMBERS
    assert min(box[0] for box in digits) >= 49 and max(box[2] for box in digits) <= 451


def test_a_long_sum_breaks_into_lines_and_keeps_its_size():
    def height(markdown):
        return next(top - bottom for _, bottom, _, top in page_text(markdown)[1])

    assert height(WIDE["sum"]) == pytest.approx(height("$$70000$$"))
    assert markdown_html(WIDE["sum"]).count("<wbr>") == 24


def test_fenced_python_is_code_in_every_format():
    fenced = f"```python\n{CODE}\n```"
    assert "return$a*T**4#<b>" in "".join(page_text(fenced)[0].split())
    assert markdown_notebook(fenced) == fenced
    assert re.search(
        r'<pre><code.*<span class="keyword">def</span>.*&lt;b&gt;', markdown_html(fenced), re.DOTALL
    )
