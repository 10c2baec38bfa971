"""The queue, through the portal's forms."""

import html
import re

import pytest
from support.courses import Course
from support.paper import verdicts, waiting, written
from support.pdfs import page_texts
from support.portal import Visitor, text_of

from grader import adjust, build, grade, key, new_assignment
from grader.assignment.grading.running import Running
from grader.portal.app import create_app, open_site
from grader.sheets.pdf.layout import layout_of

Q = "plates.Q"


class Reviewer:
    def __init__(self, course):
        site = open_site(course.folder, Running(saved=True), practice=False)[0]
        client, form = create_app(site).test_client(), {"secret": site.course.instructor_secret}
        self.visitor = Visitor(client, client.post("/instructor/sign-in", data=form, follow_redirects=True))
        self.course = course

    def open(self, kind, student=None, subject=None, options="by=Sample TA"):
        found = [
            (k, s if subject else None, w if student else None) for k, s, w in waiting(self.course.folder)
        ]
        self.page = self.visitor.get(
            f"/instructor/review?{options}&skip={found.index((kind, subject, student))}"
        )
        return self

    def send(self, action="decide", **typed):
        form = next(
            each for each in self.page.text.split("<form") if re.search(f'action="[^"]*/{action}', each)
        )
        fields = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form.partition("</form>")[0]))
        self.page = self.visitor.post(html.unescape(re.search(r'action="([^"]+)"', form)[1]), fields | typed)
        return text_of(self.page)


@pytest.fixture
def reviewer(course):
    return Reviewer(course)


def kinds(course, student):
    return [kind for kind, _, who in waiting(course.folder) if who == student and kind != "part"]


def test_the_person_transcribes_and_the_marker_marks(course, reviewer):
    right = float(written(course, "s1").text[Q])
    reviewer.open("part", "s1", Q)
    assert "would earn nothing" in reviewer.send(**{Q: ""})
    assert "press Enter again" in reviewer.send(**{Q: "12 x?"})
    assert verdicts(course.folder, "s1")["Q"] == "review"
    reviewer.send(**{Q: f"{right / 1000} kW"})
    assert verdicts(course.folder, "s1")["Q"] == "correct"
    reviewer.send("undo")
    assert verdicts(course.folder, "s1")["Q"] == "review"
    reviewer.send(**{Q: f"{-right}"})
    grade(course.folder)
    assert (
        "sign" in course.text("feedback/s1.html").partition('id="plates.Q"')[2].partition('id="plates.Q_')[0]
    )
    assert "Read by Sample TA, " in reviewer.visitor.read("/instructor/student?id=s1")
    assert ("part", Q, "s1") not in waiting(course.folder)


def test_names_can_be_hidden(reviewer):
    assert "Sample One" in reviewer.open("part", "s1", Q).page.text
    address = re.search(r'href="([^"]*anonymous=1[^"]*)"', reviewer.page.text)[1]
    hidden = reviewer.visitor.get(html.unescape(address)).text
    assert "data:image/jpeg" in hidden
    assert not re.search(r"Sample One|id=s1|>s1<", hidden)


def test_a_stray_page_is_assigned_and_taken_back(course, reviewer):
    assert "Give the id" in reviewer.open("page").send(owner="nobody at all", number="2")
    assert "has 2 pages" in reviewer.send(owner="s2", number="3")
    reviewer.send(owner="Sample Two", number="2")
    assert kinds(course, "s2") == ["doubled"]
    assert verdicts(course.folder, "s2")["Q_formula"] == "review"
    reviewer.send("undo")
    assert (waiting(course.folder)[0][0], kinds(course, "s2")) == ("page", ["doubled", "missing"])
    reviewer.send(nobody="")
    assert not any("corner code" in each.reason for each in grade(course.folder).problems)


def test_a_copy_is_chosen_and_a_page_given_up(course, reviewer):
    reviewer.open("doubled")
    reviewer.send(copy=re.findall(r'name="copy" value="([^"]+)"', reviewer.page.text)[2])
    assert "Page 2 of Sample Two is missing" in text_of(reviewer.page)
    reviewer.send()
    assert kinds(course, "s2") == []
    assert list(verdicts(course.folder, "s2").values())[1:] == ["review", "blank", "blank"]
    assert reviewer.open("part", "s2", Q).page.text.count('class="cutting"') == 1
    assert "Page 2 was not handed in" in course.text("feedback/s2.html")


def test_a_spare_goes_to_its_owner_with_its_numbers_and_its_marks(course, reviewer):
    before, marks = key(course.folder), verdicts(course.folder, "spare-1")
    assert "s1 has work on another sheet" in reviewer.open("owner").send(owner="s1")
    assert "s44 is not in the class list" in reviewer.send(owner="s44")
    reviewer.send(owner="guest", name="Sample Guest")
    assert "guest,Sample Guest" in course.text("roster.csv")
    reviewer.send("undo")
    assert "guest" not in course.text("roster.csv")
    assert key(course.folder) == before
    reviewer.send(owner="s4")
    build(course.folder, ["pdf"])
    assert not any("spare" in each.reason for each in grade(course.folder).problems)
    assert (key(course.folder)["s4"], verdicts(course.folder, "s4")) == (before["spare-1"], marks)
    assert "spare-" not in course.text("grades.csv")


def test_an_exam_needs_no_class_list(tmp_path):
    course = Course(new_assignment(tmp_path / "exam", None, ["collector"]))
    course.append('[exam]\nduration = "90 minutes"\naids = "A calculator"')
    built = build(course.folder, spares=2)
    assert (built.students, built.spares) == (0, 2)
    assert sorted(path.name for path in (course.folder / "handouts").iterdir()) == [
        "spare-1.pdf",
        "spare-2.pdf",
    ]
    cover = page_texts(course.handout("spare-1", "pdf"))[0]
    assert all(words in cover for words in ("Name", "90 minutes", "A calculator"))
    assert [len(page.boxes) for page in layout_of(course.handout("spare-1", "pdf")).pages] == [0, 3]


def test_unreadable_answers_and_failures_of_the_marker_share_the_queue(tmp_path, monkeypatch):
    course = Course.built(tmp_path, ("plates",), 1, ("pdf",))
    course.hand_in("s1.pdf", course.pdf("s1", {Q: "about seven", "plates.Q_low": "no idea"}))
    monkeypatch.setattr("grader.marking.marker.mark_formula", None)
    grade(course.folder)
    reviewer = Reviewer(course)
    assert [subject for _, subject, _ in waiting(course.folder)] == [Q, "plates.Q_low", "plates.Q_formula"]
    reviewer.open("part").send(**{Q: "7"})
    assert "The marker failed" in reviewer.send(**{"plates.Q_low": "no idea"})
    assert "No written answer waits" in reviewer.send("mark", score="1")
    assert list(verdicts(course.folder, "s1").values())[1:3] == ["wrong", "unreadable"]
    assert 'read your answer "about seven" as "7"' in html.unescape(course.text("feedback/s1.html"))
    monkeypatch.setattr("getpass.getuser", lambda: "sample")
    adjust(course.folder, "s1", Q, 1)
    assert course.rows("SELECT who, at > 0 FROM adjustments") == [("Sample TA", 1), ("sample", 1)]
