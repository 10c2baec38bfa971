"""The symbol that a name is printed as: eps1 is ε₁, T_in is T with an upright "in"."""

import re
from collections.abc import Mapping

_GREEK = "alpha beta gamma delta zeta eta theta kappa mu nu xi rho sigma tau chi psi omega Delta Phi Omega"
_LETTERS = {name: f"\\{name}" for name in _GREEK.split()} | {
    "eps": r"\varepsilon",
    "phi": r"\varphi",
    "lam": r"\lambda",
}
_STEM_AND_INDEX = re.compile(r"([^\W\d_]+)_?(.*)")


def stem_of(name: str, notation: Mapping[str, str]) -> tuple[str, str]:
    """With the index."""
    match = _STEM_AND_INDEX.fullmatch(name)
    stem, index = match.groups() if match else (name.strip("_"), "")
    if stem not in notation and stem not in _LETTERS and stem[:1] in notation:
        return stem[0], name[1:]
    return stem, index


def tex_of(name: str, notation: Mapping[str, str]) -> str:
    stem, index = stem_of(name, notation)
    letter = notation.get(stem) or _LETTERS.get(stem) or (stem if len(stem) == 1 else rf"\mathrm{{{stem}}}")
    if not index:
        return letter
    return (
        f"{letter}_{{{index}}}" if index.isdigit() else rf"{letter}_{{\mathrm{{{index.replace('_', ',')}}}}}"
    )


def text_tex(words: str) -> str:
    return r"\text{" + re.sub(r"[%&#_${}]", r"\\\g<0>", words.replace("\\", "/")) + "}"
