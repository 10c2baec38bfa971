"""verify, scaffold and gallery."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from grader.assignment.settings.schema import FILE_NAME
from grader.bank import Bank, file_of, modules_in, read_source
from grader.cli.output import print_notes, print_table, progress_bars
from grader.errors import RadgraderError

if TYPE_CHECKING:
    from grader.authoring.verification.findings import Verification

_DRAWS_WORTH_A_PROCESS = 1000


def run_verify(arguments: Namespace) -> int:
    from grader.authoring.verification.verifying import CHECKS
    from grader.workers.crew import each_called

    # A mistyped name or setting is refused before the long wait.
    jobs = [job for name in arguments.names or Bank().paths for job in _jobs(name, arguments.draws)]
    verifications = []
    with progress_bars() as progress:
        progress("Verifying", 0, len(jobs))
        for verification in each_called(jobs, len(jobs) * arguments.draws // _DRAWS_WORTH_A_PROCESS):
            verifications.append(verification)
            progress("Verifying", len(verifications), len(jobs))
    rows: list[tuple[str, ...]] = [("exercise", *CHECKS)]
    for verification in verifications:
        cells = {f.check: (f.detail or "ok") if f.passed else "FAULT" for f in verification.findings}
        rows.append((verification.exercise, *(cells.get(check, "-") for check in CHECKS)))
    print_table(rows)
    print()
    for verification in verifications:
        for fault in verification.faults:
            seed = "" if fault.seed is None else f", seed {fault.seed}"
            print(f"{verification.exercise}, {fault.check}{seed}: {fault.detail}")
            print(f"  To see it: {fault.command}\n")
        for remark in verification.remarks:
            print(f"{verification.exercise}: {remark}")
    if any(cell.startswith("ok (") for row in rows for cell in row):
        print("In brackets: the share of draws that are left out for this reason, and never issued.")
    faulty = sum(bool(verification.faults) for verification in verifications)
    print(f"{len(jobs) - faulty} of {len(jobs)} passed, over {arguments.draws} draws each.")
    return 1 if faulty else 0


def _jobs(name: str, draws: int) -> "list[Callable[[], Verification]]":
    """`name` is an exercise, a module, a folder of modules, an assignment or a course."""
    from grader.authoring.verification.verifying import verify

    path = Path(name)
    if name not in Bank().paths and path.is_dir():
        if (path / FILE_NAME).is_file():
            return _assignment_jobs(path, draws, "")
        if modules := modules_in(path):
            return [job for module in modules for job in _jobs(str(module), draws)]
        if folders := sorted(settings.parent for settings in path.glob(f"*/{FILE_NAME}")):
            return [job for folder in folders for job in _assignment_jobs(folder, draws, f"{folder.name}/")]
        raise RadgraderError(f"The folder {name} holds no exercise, and no assignment.")
    if path.name == FILE_NAME:
        return _assignment_jobs(path.parent, draws, "")
    read_source(file_of(name))
    return [partial(verify, name, draws)]


def _assignment_jobs(folder: Path, draws: int, prefix: str) -> "list[Callable[[], Verification]]":
    from grader.assignment.settings.plan import plan_of

    return [partial(_verify_as_set, folder, name, draws, prefix) for name in plan_of(folder).exercises]


def _verify_as_set(folder: Path, name: str, draws: int, prefix: str) -> "Verification":
    from grader.assignment.settings.plan import plan_of
    from grader.authoring.verification.findings import Replay
    from grader.authoring.verification.verifying import verify_parts

    def command(replay: Replay) -> str:
        return replace(replay, options=(*replay.options, "--assignment", str(folder))).command(name)

    plan = plan_of(folder)
    found = verify_parts(plan.exercises[name], plan.parts[name], draws, command)
    return replace(found, exercise=prefix + name)


def run_scaffold(arguments: Namespace) -> None:
    from grader.authoring.scaffold import write_scaffold
    from grader.authoring.verification.findings import Replay

    path = write_scaffold(Path(arguments.file))
    print(f"Wrote {path}. Edit it, then run: {Replay('verify').command(str(path))}")
    if path.stem in Bank().paths:
        print_notes([f"in an assignment, it takes the place of the bank's own {path.stem}."])


def run_gallery(arguments: Namespace) -> None:
    from grader.authoring.gallery import write_gallery

    write_gallery(Path(arguments.file))
    print(f"Wrote {arguments.file}")
