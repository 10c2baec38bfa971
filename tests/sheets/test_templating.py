import subprocess
import sys

import pytest
from support.pdfs import page_texts, sample_sheet

from grader.errors import RadgraderError
from grader.files.resources import TEMPLATES
from grader.sheets.markup.html import markdown_html, math_html
from grader.sheets.notebook import notebook_bytes
from grader.sheets.solution import solution_pdf
from grader.sheets.templating import Templates
from grader.sheets.worksheet import worksheet_pdf


def overriding(folder, name, text, encoding="utf-8"):
    (folder / name).write_text(text, encoding=encoding)
    return Templates(folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_override_replaces_one_file_however_it_was_saved(tmp_path, encoding):
    style = (TEMPLATES / "style.typ.j2").read_text(encoding="utf-8").replace("[Page ", "[Blätter ")
    templates = overriding(tmp_path, "style.typ.j2", style, encoding)
    assert "Blätter 1 of 1" in page_texts(worksheet_pdf(sample_sheet(), templates))[0]


def test_html_is_escaped_and_has_the_filters(tmp_path):
    templates = overriding(tmp_path, "a.html.j2", "{{ name }} {{ name | markdown_inline }} {{ 'x' | math }}")
    page = templates.render("a.html.j2", name="<i>*a*")
    assert page.startswith("&lt;i&gt;*a* &lt;i&gt;<em>a</em> <math")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("\n{% if %}", "line 2: Expected an expression"),
        ("\n\n{{ nobody }}", "line 3: 'nobody' is undefined"),
        ("\n{{ 1 // heading.due | length }}", "line 2: ZeroDivisionError"),
        ("{% include 'gone.j2' %}", "line 1: there is no template gone.j2"),
        ("#nosuch()", "unknown variable: nosuch"),
    ],
)
def test_a_faulty_override_is_named(tmp_path, text, cause):
    with pytest.raises(RadgraderError, match=cause) as caught:
        solution_pdf(sample_sheet(), overriding(tmp_path, "solution.typ.j2", text))
    assert str(tmp_path / "solution.typ.j2") in str(caught.value)


def test_an_override_cannot_make_a_sheet_that_cannot_be_marked(tmp_path):
    with pytest.raises(RadgraderError, match=r"one box for wedge\.F\[1,1\], not 0"):
        worksheet_pdf(sample_sheet("wedge"), overriding(tmp_path, "worksheet.typ.j2", "No boxes."))
    with pytest.raises(RadgraderError, match="sheet code"):
        notebook_bytes(sample_sheet(), overriding(tmp_path, "notebook.ipynb.j2", "No cells."))


def test_pages_render_without_the_heavy_libraries(tmp_path):
    (tmp_path / "a.html.j2").write_text("{{ '$x$' | markdown }}", encoding="utf-8")
    script = """if True:
        import pathlib, sys
        from grader.sheets.templating import Templates
        Templates(pathlib.Path(sys.argv[1])).render("a.html.j2")
        print({"sympy", "typst", "pint", "numpy"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", script, tmp_path]).strip() == b"set()"


def test_markup_lets_nothing_live_through():
    page = markdown_html(
        r"<script>a</script> [b](javascript:c) ![d](e.png) $\text{<img src=x>} \href{javascript:f}{g}$"
        r" $\style{color:red}{h}$ $\frac{<b>$"
        "\n\n| i |\n|--:|\n| j |"
    )
    assert not [live for live in ("<script", "<img", "<b>", '="javascript', " style=") if live in page]
    assert '<td class="right">j</td>' in page


def test_units_and_subscripts_are_upright():
    page = math_html(r"T_{\mathrm{S}} = 20\,{}^{\circ}\mathrm{C}")
    assert all(piece in page for piece in ("<mi>T</mi>", '"normal">S<', ">°</mo>", '"normal">C<'))
    assert 'display="block"' in math_html("x", display=True)
