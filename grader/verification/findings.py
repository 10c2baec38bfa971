"""What checking an exercise finds."""

from dataclasses import dataclass, field


class Fault(Exception):
    def __init__(self, detail: str, seed: int | None = None) -> None:
        super().__init__(detail)
        self.seed = seed  # None for the example, or where no one draw shows it


@dataclass(frozen=True)
class Finding:
    check: str
    passed: bool
    detail: str = ""  # a figure if it passed, the cause if not
    seed: int | None = None


@dataclass
class Verification:
    exercise: str
    findings: list[Finding] = field(default_factory=list)

    @property
    def faults(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.passed]
