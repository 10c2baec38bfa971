"""Noticing that an exercise now gives other answers than those that were issued."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from grader.assignment.folder import Assignment
from grader.assignment.record.database import digest
from grader.assignment.record.members import Member, issued_to, store_issued


def check_issued(
    assignment: Assignment, members: Sequence[Member], *, resolve: bool, fresh: Collection[str] = ()
) -> list[str]:
    """Notices for the instructor. With `resolve`, the issued givens are solved again and stored.

    The sheets of the `fresh` have just been drawn, and need no check.
    """
    record = assignment.record
    fingerprint = digest(assignment.fingerprint, [member.issue for member in members])
    known, notices = record.recall("corrections") or ("", [])
    if resolve or known != fingerprint:
        notices = _notices(assignment, [member for member in members if member.id not in fresh], resolve)
        if not resolve:
            record.remember("corrections", (fingerprint, notices))
        record.commit()
    return list(notices)


def _notices(assignment: Assignment, members: Sequence[Member], resolve: bool) -> list[str]:
    from grader.model.adapting.ranges import is_drawn
    from grader.model.drawing.draws import solved_again

    plan = assignment.plan
    corrected: Counter[str] = Counter()
    outside: Counter[str] = Counter()
    unissued = 0
    for member in members:
        issued = issued_to(assignment.record, member.id)
        names = plan.exercises_of(member.id, issued)
        unissued += member.listed and any(name not in issued for name in names)
        solved = {}
        for name in (name for name in names if name in issued):
            old, exercise = issued[name].variant, plan.exercises[name]
            new = solved_again(exercise, old)
            givens = exercise.solver.givens
            outside.update(f"{name}.{g.name}" for g in givens if not is_drawn(exercise, g, old.values))
            asked = (slot.step.name for part in plan.parts[name] for slot in part.slots())
            if not all(
                math.isclose(old.values.get(step, new[step]), new[step], abs_tol=1e-300) for step in asked
            ):
                solved[name] = replace(issued[name], variant=replace(old, values=new))
        corrected.update(solved.keys())
        if resolve and solved:
            store_issued(assignment.record, member.id, issued | solved)
    advice = (
        "They were solved again; `radgrader build` renews the solutions."
        if resolve
        else "The issued answers still count; `radgrader grade --resolve` solves the issued givens again."
    )
    notices = [
        f"{name} has changed since it was issued, and gives other answers on {n} sheets. {advice}"
        for name, n in corrected.items()
    ]
    notices += [
        f"{given} lies outside its new range on {n} sheets, because issued numbers never change. "
        "If none has been handed out, start a new folder with these settings."
        for given, n in outside.items()
    ]
    if unissued:
        notices.append(
            f"{unissued} sheets lack exercises that were added since the last build. Those do not count."
        )
    return notices
