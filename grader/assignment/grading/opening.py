"""The first look at a handed-in file: what it is, whose it is, and whether it is new."""

from collections import defaultdict
from dataclasses import replace

from grader.assignment.folder import Assignment
from grader.assignment.grading.incoming import Contents, Incoming
from grader.assignment.grading.keeping import last_seen
from grader.assignment.grading.ownership import Owners
from grader.assignment.paper.intake import PaperIntake
from grader.assignment.record.attempts import Kind, Receipt, content_hash, file_hash_in
from grader.assignment.record.problems import sources_of_problems
from grader.errors import UnreadableFile
from grader.model.reading import Reading
from grader.submissions.collecting import companions
from grader.submissions.collecting.found import Found, Pile, Refused
from grader.submissions.collecting.senders import Origin
from grader.submissions.notebooks.parsing import parse_notebook
from grader.submissions.pdfs.untyped import Untyped
from grader.submissions.scans.limits import is_picture
from grader.submissions.tables.answer_table import looks_like_table


def open_sheet(content: bytes) -> tuple[Kind, list[str], Reading | None]:
    """What a handed-in sheet is, its sheet codes, and its answers unless it has to be run for them."""
    if is_picture(content):
        raise Untyped("It is a picture, in which no page of a worksheet was found.", [])
    if b"%PDF-" in content[:1024] and not content.lstrip().startswith(b"{"):
        from grader.submissions.pdfs.form import read_pdf

        return "pdf", *read_pdf(content)
    return "notebook", parse_notebook(content).sheet_codes, None


def code_in(notebook: bytes) -> str:
    return "\n".join(cell.source for cell in parse_notebook(notebook).cells if cell.is_code)


class Opener:
    def __init__(
        self, assignment: Assignment, owners: Owners, contents: Contents, paper: PaperIntake
    ) -> None:
        self.assignment, self.record = assignment, assignment.record
        self.owners, self.contents, self.paper = owners, contents, paper
        self._listed = sources_of_problems(self.record)
        self._holders: dict[str, set[str]] = defaultdict(set)
        for fingerprint, student_id in self.record.rows("SELECT hash, student FROM attempts"):
            self._holders[file_hash_in(fingerprint)].add(student_id)

    def look_at(self, item: Found | Refused) -> Incoming:
        """Find out whose it is. A sheet that was taken before is not opened for that."""
        origin = self.owners.senders.identify(item.name)
        file = Incoming(self._receipt(item, origin), origin, whose=self.owners.named_in(item.name))
        if isinstance(item, Pile):
            file.kind, file.pile, file.size = "scan", item.path, item.path.stat().st_size
            file.hash = self.paper.hash_of(item.path)
        elif isinstance(item, Refused):
            file.fault = item.reason
            return file
        else:
            file.hash, file.size = content_hash(item.data), len(item.data)
        file.is_new = last_seen(self.record, item.name) != file.hash or f"file {item.name}" in self._listed
        if holders := self.paper.holders(file.hash):
            file.kind, file.whose = "scan", file.whose | holders
            return file
        if isinstance(item, Pile):
            file.is_new = True
            return file
        if not file.is_new and file.hash in self._holders:
            file.whose |= self._holders[file.hash]
            return file
        self.open(file, item.data)
        file.is_new |= file.kind == "scan" and self.paper.can_read_better(file.hash)
        if file.kind or file.size <= companions.MAX_FILE_BYTES:
            self.contents.put(file.hash, item.data)
        return file

    def open(self, file: Incoming, data: bytes) -> None:
        if looks_like_table(data):
            file.kind = "table"
            return
        try:
            file.kind, file.codes, file.reading = open_sheet(data)
            file.whose |= {member.id for member in self.owners.holding(file.codes)} or {
                "" for _ in file.codes
            }
            file.owner, doubts = self.owners.owner(file.codes, file.name, file.origin)
            file.receipt = replace(file.receipt, doubts=doubts)
        except UnreadableFile as error:
            file.fault = str(error)
            if isinstance(error, Untyped):
                file.kind, file.codes, file.may_be_paper = "scan", error.codes, error.may_be_paper

    def _receipt(self, item: Found | Refused, origin: Origin) -> Receipt:
        deadline = self.assignment.settings.deadline
        handed_in = deadline.localised(origin.handed_in).timestamp() if origin.handed_in else None
        modified = item.modified.timestamp() if isinstance(item, Found | Pile) and item.modified else None
        return Receipt(item.name, handed_in, modified, origin.sequence, origin.late)
