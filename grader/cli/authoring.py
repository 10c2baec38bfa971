"""verify, scaffold and gallery."""

from argparse import Namespace
from pathlib import Path

from grader.bank import Bank, modules_in
from grader.cli.output import print_table, progress_bars


def run_verify(arguments: Namespace) -> int:
    from grader.verification.verifying import CHECKS, verify

    names: list[str] = []
    for name in arguments.names or Bank().paths:
        is_folder = name not in Bank().paths and Path(name).is_dir()
        names += map(str, modules_in(Path(name))) if is_folder else [name]
    verifications = []
    with progress_bars() as progress:
        for done, name in enumerate(names):
            progress("Verifying", done, len(names))
            verifications.append(verify(name, arguments.draws))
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
    faulty = sum(bool(verification.faults) for verification in verifications)
    print(f"{len(names) - faulty} of {len(names)} passed, over {arguments.draws} draws each.")
    return 1 if faulty else 0


def run_scaffold(arguments: Namespace) -> None:
    from grader.authoring.scaffold import write_scaffold

    path = write_scaffold(Path(arguments.file))
    print(f"Wrote {path}. Edit it, then run: radgrader verify {path}")


def run_gallery(arguments: Namespace) -> None:
    from grader.authoring.gallery import write_gallery

    write_gallery(Path(arguments.file))
    print(f"Wrote {arguments.file}")
