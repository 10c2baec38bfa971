import io
from dataclasses import replace

import pypdfium2
import pytest
import sympy
from pypdf import PdfReader
from support.pdfs import (
    CODE,
    boxes,
    fill_pdf,
    page_texts,
    pages_with_ink_in_a_margin,
    rewritten,
    sample_sheet,
)

from grader import Exercise
from grader.errors import ExerciseError, RadgraderError
from grader.model.student import Student
from grader.sheets.pdf.fonts import needs_system_fonts, undrawable
from grader.sheets.pdf.print_file import write_print_file
from grader.sheets.solution import solution_pdf
from grader.sheets.templating import Templates
from grader.sheets.worksheet import worksheet_pdf

TEMPLATES = Templates()
HOSTILE = r'#panic("x") ]) $a$ \ *b* <c> @d // e /* "'


def lever(**wording):
    """No radiation, no figure and no constant."""
    ex = Exercise("lever", "A lever", **{"statement": "It carries {{ F }}."} | wording)
    F = ex.given("F", "force", 10, 90, 1, "N", example=20)
    arm = ex.given("l", "arm", 1, 9, 1, "m", example=2)
    M = ex.step("M", F * arm, "N m", "Force times arm.")
    ex.ask(M, "Find the moment.", points=2, tolerance=0.03)
    ex.ask_function("moment", M, "Write a function.", [F, arm], points=5)
    ex.ask_choice("kind", "Which?", right="Torque", wrong={"Work": "No."}, reasoning="It turns.")
    ex.ask_text("why", "Why?", rubric=["Leverage"])
    return ex


def test_a_worksheet_states_its_own_total_and_tolerances():
    (text,) = page_texts(worksheet_pdf(sample_sheet(lever()), TEMPLATES))
    assert "4 points" in text and "9 points" not in text and "Write a function" not in text
    assert "(2 points, within 3 %)" in text
    assert "within 1 %" in text and "0.001" in text and "kelvin" not in text
    assert "(c) Which?" in text  # the same letter as in the notebook


@pytest.mark.parametrize(("paper", "size"), [("a4", (595, 842)), ("letter", (612, 792))])
def test_each_page_names_its_student_and_each_answer_has_a_field(paper, size):
    sheet = sample_sheet("wedge", lever(), paper=paper)
    data = worksheet_pdf(sheet, TEMPLATES)
    assert data == worksheet_pdf(sheet, TEMPLATES)
    texts, reader = page_texts(data), PdfReader(io.BytesIO(data), strict=True)
    for number, text in enumerate(texts, 1):
        assert f"Sample Student · s1024 Sheet {CODE}" in text and f"Page {number} of {len(texts)}" in text
    assert tuple(map(round, reader.pages[-1].mediabox[2:])) == size

    cells = [f"wedge.F[{row},{column}]" for row in "12o" for column in "12o"]
    found, fields = boxes(reader), reader.get_fields()
    assert list(found) == [*cells, "wedge.q_loss", "wedge.T2", "lever.M", "lever.kind", "lever.why"]
    assert [key for key, (_, widget) in found.items() if widget["/Ff"] & 1 << 12] == ["lever.why"]
    assert "a number in K" in found["wedge.T2"][1]["/TU"]
    assert (fields["radgrader-sheet"]["/V"], fields["radgrader-sheet"]["/Ff"]) == (CODE, 1)
    assert reader.metadata["/Keywords"] == CODE


@pytest.mark.parametrize("build", [worksheet_pdf, solution_pdf])
def test_names_and_titles_stay_text(build):
    heading = dict.fromkeys(("title", "course", "due"), HOSTILE)
    sheet = sample_sheet(lever(), student=Student("]#1", f"Zoë\n{HOSTILE}"), **heading)
    text = page_texts(build(sheet, TEMPLATES))[0]
    assert f"Zoë {HOSTILE} · ]#1" in text
    assert text.count(HOSTILE) >= 3


def test_instructions_are_markdown_and_never_typst():
    instructions = (
        "# Rules\n#panic() ]] <b> @x costs $5 or $10, *really* `#raw`(1)\n\n- one\n\n7. seven\n\n"
        "| a | b |\n|--|--:|\n| c | $\\#1$ |\n\n[site](https://example.org)\n\n$$1 + 2$$"
    )
    data = worksheet_pdf(sample_sheet(lever(), instructions=instructions), TEMPLATES)
    expected = "Rules #panic() ]] <b> @x costs $5 or $10, really #raw(1) • one 7. seven a b c #1 site 1 + 2"
    assert expected in page_texts(data)[0]
    assert b"https://example.org" in data


def test_faults_are_traced_to_their_wording_or_line():
    with pytest.raises(RadgraderError, match=r"the command \\nosuch is not known"):
        worksheet_pdf(sample_sheet(lever(statement=r"$a$ and $\nosuch$")), TEMPLATES)
    ex = lever()
    ex.figure("A lever.")(lambda fig, v: 1 / 0)
    with pytest.raises(ExerciseError, match=r"test_pdf.py, line \d+: ZeroDivisionError"):
        worksheet_pdf(sample_sheet(ex), TEMPLATES)


def test_a_long_chain_stays_on_the_page():
    ex = lever()
    x = ex.given("x", "ratio", 1.12345, 1.12349, 0.00001, example=1.12345)
    total = sum(sympy.log(x + i) for i in range(1, 14))
    ex.ask(ex.step("y", total + 1 / total, "", "A long sum, and a wide fraction."), "Find it.")
    assert pages_with_ink_in_a_margin(solution_pdf(sample_sheet(ex), TEMPLATES)) == []


def test_only_a_missing_glyph_calls_for_system_fonts():
    assert not needs_system_fonts("Zoë Ğül Nguyễn Жанна Ελένη\u200d\n")
    assert needs_system_fonts("王")
    assert undrawable("Zoë \U0010fffd Ж \U0010fffd") == "\U0010fffd"


def test_the_print_file_starts_each_student_on_a_front_side(tmp_path):
    short, long = sample_sheet(lever()), sample_sheet("wedge", lever())
    sheets = [replace(s, student=Student(f"id{i}")) for i, s in enumerate((short, long, short))]
    files = [worksheet_pdf(sheet, TEMPLATES) for sheet in sheets]
    files[2] = b"saved by a viewer\n" + rewritten(fill_pdf(files[2], {"lever.M": "42"}))
    paths = [tmp_path / f"{i}.pdf" for i in range(3)]
    for path, data in zip(paths, files, strict=True):
        path.write_bytes(data)
    out = tmp_path / "print" / "all.pdf"
    write_print_file(iter(paths), out)

    joined = out.read_bytes()
    first, second, third = map(page_texts, files)
    assert page_texts(joined) == [*first, "", *second, *third, ""]
    assert not any("/Annots" in page for page in PdfReader(out, strict=True).pages)
    pages = pypdfium2.PdfDocument(joined)[2], pypdfium2.PdfDocument(files[1])[0]
    assert len({page.render(scale=0.5).to_pil().tobytes() for page in pages}) == 1

    paths[1].write_bytes(files[1][:5000])
    for given, cause in ((paths, "1.pdf is damaged"), ([tmp_path / "x.pdf"], "x.pdf"), ([], "no worksheet")):
        with pytest.raises(RadgraderError, match=cause):
            write_print_file(given, out)
    assert (list(out.parent.iterdir()), out.read_bytes()) == ([out], joined)
