"""The checks that guessing earns little follow-through, and that draws test the terms they ask for."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import mean

from grader.authoring.verification.findings import Fault, Replay, blaming, solving
from grader.marking.follow_through.following import Following
from grader.marking.kinds.numbers import mark_number, read_number
from grader.marking.luck import GUESSING, luck
from grader.marking.typed import read_quantity
from grader.marking.working import Working
from grader.model.drawing.candidates import hashed, plausible_values
from grader.model.drawing.fairness import untested_term
from grader.model.edits.weakness import is_tested, terms
from grader.model.exercise import Exercise
from grader.model.measures.numbers import number_text
from grader.model.parts import Slot
from grader.model.sheet import Question

MOST_LUCK = 0.10
_MOST_OF_A_COARSE_PART = 1 / 3
_GUESSES = 200  # spread evenly, for each part
_DRAWS_PER_GUESSER = 150
_MOST_GUESSERS = 12
_WEAK_SAMPLES = 100


def check_luck(questions: Sequence[Question]) -> str:
    """The share of guesses, after wrong earlier answers, that earn follow-through in the luckiest part."""
    shares, faults = defaultdict[str, list[float]](list), dict[str, Fault]()
    for seed, question in enumerate(questions[:_MOST_GUESSERS]):
        # One guesser can be lucky, so a part fails only after all have tried.
        if seed > len(questions) // _DRAWS_PER_GUESSER and not faults:
            break
        with blaming(seed, solving(seed)):
            for slot, guesses, earlier in _guessed(question, seed):
                hits = [text for text, is_followed in guesses if is_followed]
                shares[slot.name].append(len(hits) / max(1, len(guesses)))
                if (share := mean(shares[slot.name])) <= _limit(slot, question.values[slot.step.name]):
                    faults.pop(slot.name, None)
                elif hits:
                    cause = f"after wrong answers, {share:.0%} of guesses at {slot.name} earn follow-through"
                    replay = Replay("mark", (hits[0], "--seed", str(seed), *earlier), slot.name)
                    faults[slot.name] = Fault(f"{cause}. Narrow its tolerance", seed, replay)
    if faults:
        raise next(iter(faults.values()))
    return f"{max(map(mean, shares.values())):.1%}" if shares else "none"


def untested_terms(questions: Sequence[Question]) -> list[str]:
    """The terms whose leaving out is marked right in every draw."""
    exercise = questions[0].exercise
    untested = (t for t in terms(exercise) if not any(is_tested(exercise, t, q.values) for q in questions))
    return [term.name(exercise.solver) for term in untested]


def weak_draws(exercise: Exercise, count: int) -> str:
    """The share of draws that are left out because they do not test a main term."""
    drawn = [plausible_values(exercise, seed, narrowed=True) for seed in range(min(count, _WEAK_SAMPLES))]
    share = mean(bool(untested_term(exercise, values)) for values in drawn)
    return f"ok ({share:.0%})" if share else ""


def _guessed(question: Question, seed: int) -> Iterator[tuple[Slot, list[tuple[str, bool]], list[str]]]:
    """For each number after the first: wrong guesses with whether each is followed, and earlier answers."""
    working, earlier = Working(question, 1), list[str]()
    for slot in working.slots:
        if not (right := question.values[slot.step.name]):
            continue
        if earlier:
            yield slot, list(_tried(Following(working, slot), slot, right)), earlier[:]
        text = _guess(slot, right, hashed("guess", seed, slot.name) / 2**64)
        mark_number(working, slot, read_number(working, slot, text), 1)
        earlier += ["--earlier", f"{slot.name}={text}"]


def _guess(slot: Slot, right: float, place: float) -> str:
    shown = slot.step.unit.from_si(right * math.pow(GUESSING, 2 * place - 1))
    return str(round(shown)) if slot.is_whole else number_text(shown, 3)


def _tried(following: Following, slot: Slot, right: float) -> Iterator[tuple[str, bool]]:
    for text in (_guess(slot, right, (i + 0.5) / _GUESSES) for i in range(_GUESSES)):
        guess = read_quantity(float(text), slot.step.unit)[0]
        if not slot.accepts(guess.value, right):
            yield text, bool(following.route_to(guess.value, guess.grain))


def _limit(slot: Slot, right: float) -> float:
    """A count or a reading from a chart may be guessed as often as its own tolerance allows."""
    margin = slot.step.unit.factor / 2 if slot.is_whole else slot.margin(right)
    own = 1.5 * luck([(right - margin, right + margin)], right)
    if own > _MOST_OF_A_COARSE_PART:  # no tolerance can be narrowed for a small count
        return 1 if slot.is_whole else _MOST_OF_A_COARSE_PART
    return max(MOST_LUCK, own)
