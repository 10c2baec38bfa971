"""Taking handed-in files into the record. Each ends up as an attempt, beside one, or as a listed problem."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from pathlib import Path

from grader.assignment.folder import Assignment
from grader.assignment.grading.incoming import Contents, Incoming
from grader.assignment.grading.keeping import choose, keep, last_seen, note_seen
from grader.assignment.grading.opening import Opener, code_in
from grader.assignment.grading.ownership import Owners
from grader.assignment.paper.intake import PaperIntake
from grader.assignment.paper.reading import Scan
from grader.assignment.record.database import digest
from grader.assignment.record.members import Member
from grader.assignment.record.problems import Problem, set_problems, sources_of_problems
from grader.errors import RadgraderError
from grader.submissions.collecting import companions
from grader.submissions.collecting.collect import collect
from grader.submissions.collecting.companions import Candidate, Companions, choose_companions
from grader.submissions.collecting.uploads import Upload, find_uploads, own_path
from grader.submissions.tables.answer_table import NO_HEADINGS
from grader.workers.progress import Progress

SUBMISSIONS = "submissions"
_STUDENTS_TABLE = "It is a spreadsheet sent by a student. Only a notebook or a worksheet is graded."


def take_in(
    assignment: Assignment,
    members: Sequence[Member],
    paths: Sequence[Path],
    progress: Progress,
    on_new_sheets: Callable[[int], None],
) -> None:
    """`on_new_sheets` is told their number so far."""
    record = assignment.record
    with Contents(record) as contents, closing(PaperIntake(assignment, members, progress)) as paper:
        opener, files = Opener(assignment, Owners(members), contents, paper), []
        intake, new = _Intake(opener), 0
        for item in collect(paths):
            files.append(opener.look_at(item))
            if files[-1].is_new and files[-1].owner:
                on_new_sheets(new := new + 1)
            progress("Reading files", len(files), None)
        uploads = find_uploads(((file.name, file.origin, file.whose) for file in files), [SUBMISSIONS])
        together: dict[Upload | int, list[Incoming]] = defaultdict(list)
        for number, file in enumerate(files):
            together[uploads.get(file.name, number)].append(file)
        for upload, group in together.items():
            is_alone = len(files) == 1 and paths[0].is_file() and "/" not in group[0].name
            intake.take(group, upload if isinstance(upload, Upload) else None, is_alone)
            record.checkpoint()
    # A file that was taken out of a folder is no longer a problem.
    roots = {file.name.partition("/")[0] for file in files} | {path.resolve().name for path in paths}
    for source in sources_of_problems(record) - {f"file {file.name}" for file in files}:
        if source.startswith(tuple(f"file {root}/" for root in roots)):
            set_problems(record, source, [])
    record.commit()


class _Intake:
    def __init__(self, opener: Opener) -> None:
        self.opener, self.assignment, self.record = opener, opener.assignment, opener.assignment.record
        self.owners, self.contents, self.paper = opener.owners, opener.contents, opener.paper

    def take(self, files: list[Incoming], upload: Upload | None, is_alone: bool) -> None:
        """The files of one upload, or one file. What a run names all alone is what the instructor wants."""
        state = digest([(file.name, file.hash) for file in files])
        is_known = upload is None or last_seen(self.record, f"{upload.place}/") == state
        if is_known and not is_alone and not any(file.is_new for file in files):
            return
        for file in files:
            if not (file.kind or file.fault):
                self.opener.open(file, self.contents.get(file.hash))
        beside = self._companions(files, upload) if upload else {}
        used = {name for each in beside.values() for name in each.used}
        sheets = [file for file in files if file.owner and file.name not in used]
        is_together = upload and upload.is_one_hand_in and len(sheets) > 1
        label = digest(upload and upload.place, sorted(file.hash for file in sheets)) if is_together else ""
        for file in files:
            if file.name in used:
                problems = []
            elif file.owner:
                problems = self._take_sheet(file, label, beside.get(file.name, Companions()).files, is_alone)
            elif file.kind == "scan":
                problems = self._take_scan(file, state, [each for each in sheets if each.kind == "notebook"])
            else:
                problems = self._take_other(file, [sheet for sheet in sheets if sheet.name in beside], beside)
            set_problems(self.record, f"file {file.name}", problems)
            if file.hash and (file.owner or not problems):
                note_seen(self.record, file.name, file.hash)
        if upload:
            note_seen(self.record, f"{upload.place}/", state)

    def _companions(self, files: list[Incoming], upload: Upload) -> dict[str, Companions]:
        """By notebook. No sheet is among them, so nobody's work can lie beside another's."""
        paths = {file.name: own_path(file.name, file.origin, upload) for file in files}
        others = {
            file.name: Candidate(paths[file.name], file.size, partial(self.contents.get, file.hash))
            for file in files
            if file.hash and not file.codes and (file.kind != "scan" or file.hash in self.contents)
        }
        notebooks = [file for file in files if file.owner and file.kind == "notebook"]
        return {
            file.name: choose_companions(code_in(self.contents.get(file.hash)), paths[file.name], candidates)
            for file in [each for each in notebooks if each.codes] or notebooks
            if (candidates := {name: each for name, each in others.items() if name != file.name})
        }

    def _take_sheet(
        self, file: Incoming, label: str, beside: dict[str, bytes], is_alone: bool
    ) -> list[Problem]:
        assert file.owner
        assert file.kind
        content, receipt = self.contents.get(file.hash), replace(file.receipt, upload=label)
        attempt = keep(self.record, file.owner.id, file.kind, content, receipt, file.reading, beside)
        if file.reading and file.reading.is_written_on:
            self.paper.add_ink(attempt, content, file.reading)
        if is_alone:
            choose(self.record, attempt)
        problems = []
        for other in self.owners.holding(file.codes):
            if other != file.owner:
                problems.append(self._share(file, other, content))
        return problems

    def _take_scan(self, file: Incoming, hand_in: str, notebooks: list[Incoming]) -> list[Problem]:
        """A picture beside a notebook is a figure, unless it shows a worksheet."""
        sender, owners = file.origin.student_id or "", self.owners
        hints = [*owners.holding(file.codes), owners.named_by(file.name, file.origin)]
        hints += [each.owner for each in notebooks] + [owners.by_id.get(each) for each in sorted(file.whose)]
        content = file.pile or partial(self.contents.get, file.hash)
        seems_of = next((member.id for member in hints if member), "")
        scan = Scan(content, file.hash, file.receipt, hand_in if sender else "", sender, seems_of)
        reason = companions.UNUSED if notebooks and not file.name.lower().endswith(".pdf") else file.fault
        return self.paper.take(scan, reason if notebooks or not file.may_be_paper else "")

    def _share(self, file: Incoming, other: Member, content: bytes) -> Problem:
        """Each is marked on their own cells of a notebook, unless a platform says that only one sent it."""
        assert file.owner
        if file.kind == "notebook" and not file.origin.student_id and other.code in code_in(content):
            doubt = f"The file also holds the sheet code of {file.owner.id}."
            keep(self.record, other.id, "notebook", content, replace(file.receipt, doubts=[doubt]), None)
            reason = (
                "It holds two students' sheets. Each is marked on their own cells. See that this is right."
            )
        else:
            reason = (
                f"It also holds the sheet of {other.id}, and counts for {file.owner.id} alone. "
                f"Ask {other.id} for a file of their own, or set those marks with `radgrader adjust`."
            )
        return Problem(file.name, reason, other.id)

    def _take_other(
        self, file: Incoming, notebooks: list[Incoming], beside: dict[str, Companions]
    ) -> list[Problem]:
        """A table of typed answers, or what has to be listed."""
        named = self.owners.named_by(file.name, file.origin) or next((each.owner for each in notebooks), None)
        reason = file.fault or _STUDENTS_TABLE
        if file.kind == "table" and not file.origin.student_id:
            from grader.assignment.grading.table_intake import TableIntake

            try:
                reason = TableIntake(self.assignment, self.owners).take(
                    self.contents.get(file.hash), file.receipt
                )
            except RadgraderError as error:
                reason = str(error)
            named = None
        elif any(file.name in each.beyond_limits for each in beside.values()):
            reason = companions.BEYOND_LIMITS
        elif notebooks and file.hash and not file.kind and not file.name.lower().endswith((".ipynb", ".pdf")):
            reason = companions.UNUSED
        elif file.hash and not file.origin.student_id and file.name.lower().endswith((".csv", ".tsv")):
            reason = f"It {NO_HEADINGS}"
        return [Problem(file.name, reason, named.id if named else None)] if reason else []
