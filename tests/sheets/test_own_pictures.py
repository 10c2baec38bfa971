"""An author's pictures reach every format. Each has a colour of its own, which is looked for there."""

import base64
import html
import io
import json
import re
import zipfile
from contextlib import suppress
from xml.etree import ElementTree

import pypdfium2
import pytest
from PIL import Image
from support.courses import Course

from grader import build, grade
from grader.assignment.folder import Assignment
from grader.authoring.trying import make_question
from grader.bank import load_file
from grader.cli import main
from grader.errors import RadgraderError
from grader.sheets.html import prompt_html, question_html, solution_html
from grader.sheets.images.image_files import QuestionImages
from grader.sheets.markup.html import markdown_html
from grader.sheets.views import QuestionView

COLOURS = {
    **{"statement": (255, 0, 0), "prompt": (0, 255, 0), "option": (0, 0, 255), "reasoning": (255, 255, 0)},
    **{"figure": (255, 0, 255), "second": (0, 255, 255), "solution": (255, 128, 0), "logo": (128, 0, 255)},
}
ASKED = {"statement", "prompt", "option", "figure", "second"}
RIG = """from grader import Exercise

ex = Exercise("rig", "A rig", statement="A square.\\n\\n![The rig](my rig (1).png){width=3cm}")
L = ex.given("L", "side", 11, 99, 1, "m", example=20)
A = ex.step("A", L**2, "m²", "Side times side. ![Why](reasoning.JPG)")
ex.ask(A, "Find the area. ![Where](art/prompt.svg)")
ex.ask_choice("which", "Which?", right="![This](option.pdf)", wrong={"None": "No."}, reasoning="So.")

@ex.figure("The first.")
def first(fig, v):
    fig.picture("figure.png")

@ex.figure("The second.")
def second(fig, v):
    fig.picture(f"{'second'}.png")

@ex.figure("The result.", solution=True)
def result(fig, v):
    fig.label(fig.picture("solution.png"), v.label("A"), "above")
"""


def paint(path, name):
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.new("RGB", (120, 60), COLOURS[name]).save(path)


def write_rig(folder, source=RIG):
    own = folder / "own"
    for file in ("reasoning.JPG", "option.pdf", "figure.png", "second.png", "solution.png"):
        paint(own / file, file.partition(".")[0])
    paint(own / "my rig (1).png", "statement")
    paint(folder / "logo.png", "logo")
    (own / "art").mkdir()
    (own / "art" / "prompt.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 30">'
        '<path d="M0 0h60v30H0" fill="#0f0"/></svg>'
    )
    (own / "rig.py").write_text(source, "utf-8")
    return own / "rig.py"


def built(folder):
    course = Course.built(folder, ["rig"], size=2, exercise_folder=write_rig(folder).parent)
    course.edit('logo = ""', 'logo = "logo.png"')
    build(folder)
    return course


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return built(tmp_path_factory.mktemp("pictures"))


def colours_in(images):
    counts = [pair for image in images for pair in image.convert("RGB").getcolors(2**24)]
    common = [colour for count, colour in counts if count > 200]
    return {
        name
        for name, wanted in COLOURS.items()
        if any(max(abs(a - b) for a, b in zip(colour, wanted, strict=True)) < 12 for colour in common)
    }


def in_pdf(content):
    return colours_in(page.render(0.7).to_pil() for page in pypdfium2.PdfDocument(content))


def in_files(contents):
    return colours_in(Image.open(io.BytesIO(content)) for content in contents)


def embedded(text):
    """The pixels in a page's data addresses, and in those of the SVGs among them."""
    for kind, data in re.findall(r"data:image/([\w+]+);base64,([\w+/=]+)", text):
        content = base64.b64decode(data)
        yield from embedded(content.decode()) if kind == "svg+xml" else [content]


def test_the_sheets_show_them_and_only_the_solution_shows_its_own(course):
    assert in_pdf(course.handout("s1", "pdf")) == ASKED | {"logo"}
    assert in_pdf((course.folder / "solutions" / "s1.pdf").read_bytes()) == set(COLOURS)
    cells = "".join(line for cell in json.loads(course.handout("s1"))["cells"] for line in cell["source"])
    assert in_files(embedded(cells)) == ASKED | {"logo"}
    assert 'alt="The rig"' in cells


def test_the_print_file_holds_each_once(course):
    joined = (course.folder / "print.pdf").read_bytes()
    pages = list(pypdfium2.PdfDocument(joined))
    assert colours_in(page.render(0.7).to_pil() for page in pages[len(pages) // 2 :]) == ASKED | {"logo"}
    assert len(re.findall(rb"/Subtype ?/Image", joined)) == 5  # the SVG is no image


def test_web_pages_and_feedback_show_them(course):
    (question,) = course.sheet("s1").questions
    with Assignment(course.folder) as assignment:
        templates = assignment.templates
    prompts = [prompt_html(question, part, templates) for part in question.parts]
    assert in_files(embedded("".join([question_html(question, templates), *prompts]))) == ASKED
    assert in_files(embedded(solution_html(question, templates))) >= {"reasoning", "solution"}
    (course.folder / "submissions" / "s1.pdf").write_bytes(course.pdf("s1"))
    grade(course.folder)
    assert in_files(embedded((course.folder / "feedback" / "s1.html").read_text("utf-8"))) == ASKED


def test_question_pools_carry_every_file_that_they_name(course, tmp_path):
    for what in ("moodle-xml", "qti"):
        assert not main(
            ["export", str(course.folder), what, "--variants", "2", "--out", str(tmp_path / what)]
        )
    text = ElementTree.parse(tmp_path / "moodle-xml").find("question[@type='cloze']/questiontext")
    files = {file.get("name"): base64.b64decode(file.text) for file in text.iterfind("file")}
    assert in_files(files[name] for name in re.findall('@@/([^"]+)', text.findtext("text"))) == ASKED
    with zipfile.ZipFile(tmp_path / "qti") as archive:
        names = re.findall('<img src="([^"]+)', html.unescape(archive.read("quiz.xml").decode()))
        assert in_files(map(archive.read, set(names))) == ASKED
        assert sum("picture-" in name for name in archive.namelist()) == 3


def test_a_markdown_page_gets_them_as_files(course, tmp_path):
    question = make_question(load_file(course.folder / "own" / "rig.py"))
    images = QuestionImages(question, tmp_path / "gallery")
    page = " ".join([*images.figures(), images.linked(QuestionView(question, "web").statement)])
    linked = (images.files[tmp_path / link] for link in re.findall(r"\]\((.+?)\)", page))
    assert in_files(linked) == {"statement", "figure", "second"}


def test_a_changed_picture_is_built_again_and_a_lost_one_stops_no_grading(tmp_path):
    course = built(tmp_path)
    assert build(tmp_path).written == 0
    for file, gone in (
        ("own/my rig (1).png", "statement"),
        ("own/second.png", "second"),
        ("logo.png", "logo"),
    ):
        paint(tmp_path / file, "figure")
        build(tmp_path, ["pdf"])
        assert gone not in in_pdf(course.handout("s1", "pdf"))
    (tmp_path / "submissions" / "s1.pdf").write_bytes(course.pdf("s1"))
    for file, said in (("own/my rig (1).png", "rig.py, line 3"), ("logo.png", r"assignment.toml, line \d+")):
        (tmp_path / file).unlink()
        with pytest.raises(RadgraderError, match=f"{said}: there is no picture"):
            build(tmp_path)
    (tmp_path / "own" / "figure.png").unlink()
    grade(tmp_path)
    assert "[The rig]" in (tmp_path / "feedback" / "s1.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        (
            "option.pdf",
            "optoin.pdf",
            r"line 7: there is no picture optoin.pdf in .* Did you mean 'option.pdf'",
        ),
        ('"figure.png"', '"gone.png"', "line 11: there is no picture gone.png"),
        ("option.pdf", "../logo.png", "line 7: the picture ../logo.png lies outside .* Copy it there"),
        ("option.pdf", "https://example.org/a.png", "line 7: .* is not fetched. Save it in"),
        ("option.pdf", "rig.py", "line 7: .* must be a PNG, JPEG, SVG or PDF"),
        ("width=3cm", "wide", r"line 3: a picture's size is written like \{width=6cm\}"),
        ('"No."', '"![No](figure.png)"', "line 7: .* cannot show a picture"),
        ("A square.", "<img src='figure.png'>", r"line 3: <img shows no picture here. Write !\["),
        ("Side times", r"$\\nosuch$", r"line 5: .*\\nosuch is not known"),
    ],
)
def test_a_fault_names_the_file_the_line_and_the_remedy(tmp_path, capsys, old, new, said):
    module = write_rig(tmp_path, RIG.replace(old, new))
    assert main(["show", str(module)])
    assert re.search(f"rig.py, {said}", capsys.readouterr().err)


def test_an_exercise_inside_an_assignment_may_use_its_pictures_but_no_link_out(tmp_path, capsys):
    folder = tmp_path / "week1"
    module = write_rig(folder, RIG.replace("option.pdf", "logo.png"))
    (folder / "assignment.toml").touch()
    assert not main(["show", str(module)])
    (folder / "logo.png").rename(tmp_path / "elsewhere.png")
    with suppress(OSError):
        (module.parent / "logo.png").symlink_to(tmp_path / "elsewhere.png")
    if not (module.parent / "logo.png").is_symlink():  # Wine makes none, and does not say so
        pytest.skip("links cannot be made here")
    assert main(["show", str(module)])
    assert "lies outside" in capsys.readouterr().err


def test_text_that_is_no_authors_wording_shows_no_file(course):
    for address in (course.folder / "logo.png", "https://example.org/a.png", "picture:0"):
        assert markdown_html(f"![a](<{address}>)") == "<p>[a]</p>\n"
