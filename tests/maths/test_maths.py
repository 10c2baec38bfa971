"""Formulas come out with the right glyphs, in the PDF and as MathML, or are refused with the remedy."""

import random
import re
import unicodedata
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import pypdfium2
import pytest
from matplotlib.mathtext import MathTextParser

from grader.bank import Bank
from grader.figures.typesetting import compile_typst
from grader.maths.mathml import math_to_mathml
from grader.maths.parser import parse_latex, portable_latex
from grader.maths.tokens import LatexError
from grader.maths.typst import math_to_typst
from grader.model.drawing import draws
from grader.model.measures.units import parse_unit
from grader.model.sheet import Question
from grader.sheets.markup.markdown import parse
from grader.sheets.markup.notebook import math_notebook
from grader.sheets.solved import SolvedView

LECTURERS = Path(__file__).with_name("lecturers.txt").read_text("utf-8").splitlines()
PAGE = "#set page(width: auto, height: auto, margin: 4pt)\n"


def picture(typst_math):
    return compile_typst(f"{PAGE}$ {typst_math} $", "png")


@pytest.mark.parametrize(
    ("tex", "by_hand"),
    [
        (r"20\,{}^{\circ}\mathrm{C}", "20 thin degree upright(C)"),
        (r"35^\circ", "35 degree"),
        (r"\mathrm{W}/\mathrm{m}^{2}", r"upright(W)\/upright(m)^2"),
        (r"5.670 \times 10^{-8}", "5.670 times 10^(-8)"),
        (r"53\,348", "53 thin 348"),
        (r"\sqrt[4]{\frac{a}{b}}", "root(4, a/b)"),
        (r"\left(\frac{a}{b}\right)^2", "(a/b)^2"),
        (r"\Bigl(a\Bigr)c", r"stretch(\(, size: #1.8em) a stretch(\), size: #1.8em) c"),
        (r"\frac{a}{b}(c)", "frac(a, b) (c)"),
        (r"\frac{a,b}{c}", "(a,b)/c"),
        (r"\dot{m}\Phi_{1\mathrm{o}}\varepsilon\varphi", "dot(m) Φ_(1 upright(o)) ε φ"),
        (r"\operatorname{artanh} x", 'op("artanh") x'),
        (
            r"\begin{pmatrix}1&2\\3&4\end{pmatrix}",
            "(mat(delim: #none, gap: #1em, row-gap: #0.45em, 1, 2; 3, 4))",
        ),
        (r"q''_s", "q''_s"),
        (r"q_s''", "q''_s"),
        (r"T_{\rm in}", "T_(upright(i n))"),
        (r"\lvert x\rvert", "abs(x)"),
        (r"\mathrm{d}T/\mathrm{d}t", r"upright(d) T\/upright(d) t"),
        (r'\text{#read("x") *a* ] 5 \%}', r'"#read(\"x\") *a* ] 5 %"'),
    ],
)
def test_latex_looks_like_the_typst_one_would_write(tex, by_hand):
    assert picture(math_to_typst(tex)) == picture(by_hand)


def glyphs(text):
    """The letters, digits and signs, without styles, accents, and the brackets that are built of pieces."""
    plain = unicodedata.normalize("NFKD", text.replace("ℎ", "h"))
    return Counter(
        s for s in plain if unicodedata.category(s) in ("Ll", "Lu", "Nd") or s in "+−=≤≥≈×⋅°′%,;∞∑∫⇒"
    )


def in_pdf(formulas):
    pages = "#pagebreak()".join(f"$ {math_to_typst(tex)} $" for tex in formulas)
    document = pypdfium2.PdfDocument(compile_typst(PAGE + pages, "pdf"))
    return [glyphs(page.get_textpage().get_text_range()) for page in document]


def in_mathml(tex):
    root = ElementTree.fromstring(math_to_mathml(tex, True))
    counts = {**dict.fromkeys(("mfrac", "mroot", "msub", "msup", "mover", "munder"), 2), "msubsup": 3}
    assert all(len(element) == counts[element.tag] for element in root.iter() if element.tag in counts)
    for hidden in root.iter("mphantom"):
        hidden.clear()
    return glyphs("".join(root.itertext()))


ATOMS = {
    **{sign: sign for sign in "abehimnpqxTQ0127+=,;"},
    **{r"\varepsilon ": "ε", r"\sigma ": "σ", r"\pi ": "π", r"\lambda ": "λ", r"\Delta ": "Δ", r"\eta ": "η"},
    **{"-": "−", r"\le ": "≤", r"\ge ": "≥", r"\approx ": "≈", r"\times ": "×", r"\cdot ": "⋅", r"\%": "%"},
    **{
        r"\infty ": "∞",
        r"\Rightarrow ": "⇒",
        r"\min ": "min",
        r"\ln ": "ln",
        r"\mathrm{Nu}": "Nu",
        "5.67": "567",
    },
    **{
        r"{q''}": "q″",
        r"{{}^{\circ}}\mathrm{F}": "°F",
        r"\text{if }": "if",
        r"{\rm in}": "in",
        r"\dot{Q}": "Q",
    },
    **dict.fromkeys(("\\ ", r"\,", r"\quad ", " ", "/", "(", ")", "|", "!", ":", ".", "{}", "<", ">"), ""),
}
FORMS = {
    **dict.fromkeys(("@@", "@@@", r"\frac{@}{@}", r"\dfrac{@}{@}", r"\sqrt{@}", r"\sqrt[{@}]{@}"), ""),
    **dict.fromkeys(
        ("{{@}_{@}}", "{{@}^{@}_{@}}", r"\left(@\right)", r"\left|@\right|", r"\overline{@}"), ""
    ),
    **dict.fromkeys((r"\left\lceil @\right\rceil ", r"\left.@\right\}", r"\boxed{@}", r"\mathrm{@}"), ""),
    r"\begin{bmatrix}@&@\\ @&@\end{bmatrix}": "",
    r"\begin{array}{r|l}@&@\\\hline @\end{array}": "",
    r"\begin{cases}@&\text{if }@\end{cases}": "if",
    r"\begin{aligned}@&=@\\&=@\end{aligned}": "==",
    r"{\int_{@}^{@}}": "∫",
    r"\sum_{@}@": "∑",
}


def generated(chance, depth):
    """A formula, and the glyphs that were put into it."""
    if not depth or chance.random() < 0.2:
        return chance.choice(list(ATOMS.items()))
    form, shown = chance.choice(list(FORMS.items()))
    parts = [generated(chance, depth - 1) for _ in range(form.count("@"))]
    texs = iter(tex for tex, _ in parts)
    return re.sub("@", lambda _: next(texs), form), shown + "".join(signs for _, signs in parts)


def test_generated_formulas_show_the_glyphs_that_were_put_in():
    chance = random.Random(1)
    cases = [generated(chance, 3) for _ in range(400)]
    # Each after each, since a converter goes wrong where two things meet.
    cases += [("".join(a + b for b in ATOMS), "".join(ATOMS[a] + b for b in ATOMS.values())) for a in ATOMS]
    for (tex, shown), printed in zip(cases, in_pdf(tex for tex, _ in cases), strict=True):
        assert printed == glyphs(shown), tex
        assert in_mathml(tex) == glyphs(shown), tex
        assert in_mathml(math_notebook(tex).strip("$")) == glyphs(shown), tex


def test_what_lecturers_write_reads_the_same_in_every_format():
    for tex, printed in zip(LECTURERS, in_pdf(LECTURERS), strict=True):
        assert printed == in_mathml(tex), tex
        (maths,) = parse(math_notebook(tex), inline=True).children[0].children
        assert in_mathml(maths.content) == printed, tex


def test_solutions_and_units_show_what_another_typesetter_shows():
    formulas = {parse_unit(text).tex for text in ("Btu/(h ft² °F)", "°R", "W/(m² K⁴)", "µm", "1/m", "%")}
    for name in Bank().paths:
        exercise = Bank().load(name)
        worked = SolvedView(Question.whole(exercise, draws.draw(exercise, 1)), "notebook").worked
        formulas |= {" ".join(terms) for line in worked for terms in line.chain}
    listed, compared = sorted(formulas), 0
    for index, (tex, printed) in enumerate(zip(listed, in_pdf(listed), strict=True)):
        assert printed == in_mathml(tex), tex
        if index % 12 == 0 and not re.search(r"\\begin|\\[lg]e\b|circ|'", tex):  # which Matplotlib lacks
            drawn = MathTextParser("path").parse(f"${tex}$").glyphs
            assert printed == glyphs("".join(chr(glyph[2]) for glyph in drawn)), tex
            compared += 1
    assert compared > 20


@pytest.mark.parametrize(
    ("tex", "plain"),
    [
        (r"\SI{5.67e-8}{\watt\per\square\metre}", r"5.67 \times 10^{-8}\,\mathrm{W}\,\mathrm{m}^{-2}"),
        (r"\qty{3}{W/(m^2.K)}", r"3\,\mathrm{W/(m^2\,K)}"),
        (r"20\,\degree C", r"20\,{}^{\circ} C"),
        ("20 °C", r"20 {}^{\circ}\mathrm{C}"),
        (r"35^\degree", r"35^{\circ}"),
        (r"\ce{H2O}", r"\mathrm{H_{2}O}"),
        (r"\pdv[2]{T}{x}", r"\frac{\partial ^{2}T}{\partial x^{2}}"),
        (r"\text{5 \% more}", r"{\text{5 }\%\text{ more}}"),
        (r"\upmu\uparrow\upsilon", r"\mathrm{μ}\uparrow\upsilon"),
        ("T₁⁴ m⁻²", "T_{1}^{4} m^{-2}"),
        (r"a &= b \\ &= c", r"\begin{aligned}a &= b \\ &= c\end{aligned}"),
        (r"\begin{align*}a \nonumber\end{align*}", r"\begin{aligned}a \end{aligned}"),
    ],
)
def test_commands_of_packages_become_what_mathjax_knows(tex, plain):
    assert portable_latex(tex) == plain


def test_a_notebook_keeps_the_bars_of_an_array():
    tex = r"\begin{array}{r|r}|a| & b<c\end{array}"
    assert math_notebook(tex) == r"$\begin{array}{r|r}\vert a\vert & b\lt c\end{array}$"


def test_mathematics_may_touch_a_digit_but_prices_stay_text():
    nodes = parse(r"At 20$^\circ$C, 2$\times$3 cost $5 or $10.").walk()
    assert [node.content for node in nodes if node.type == "math_inline"] == [r"^\circ", r"\times"]


@pytest.mark.parametrize(
    ("tex", "remedy"),
    [
        (r"\varepsilom", r"Did you mean \varepsilon?"),
        (r"\DeltaT", r"as in \Delta T?"),
        (r"\Nuss", r"write \mathrm{Nuss}"),
        (r"\frac{a}", r"\frac lacks an argument"),
        ("x^", "^ lacks an argument"),
        ("T_a_b", "has _ twice"),
        ("g_{0", "Close each {"),
        ("a}", "Close each {"),
        (r"\left(a", r"Add \left. or \right."),
        (r"{\left(a}\right)", r"Add \left. or \right."),
        (r"\left{a\right}", "needs a bracket"),
        ("5 %", r"Write \%"),
        ("a & b", r"Write \&"),
        (r"\begin{bmatrix}a\end{pmatrix}", r"Add \end{bmatrix}"),
        (r"\begin{tikzpicture}\end{tikzpicture}", "Use one of matrix"),
        (r"\begin{array}a\end{array}", "l, c or r"),
        (r"\si{\furlong}", "Write its sign"),
        ("\beta", "Put an r before"),
        (r"\input{secret}", "is not known"),
        ("{" * 5000 + "}" * 5000, "too much is nested"),
    ],
    ids=lambda text: text[:20],
)
def test_faulty_latex_is_refused_with_the_remedy(tex, remedy):
    with pytest.raises(LatexError, match=re.escape(remedy)):
        parse_latex(tex)


def test_any_jumble_is_either_refused_or_typeset():
    chance, sound = random.Random(2), []
    pieces = [
        *ATOMS,
        *"{}{}^_'&[]#$\"@*~`?\\√·²é熱",
        *re.findall(r"\\[A-Za-z]+(?:\{\w+\})?", " ".join(LECTURERS)),
    ]
    for _ in range(4000):
        tex = " ".join(chance.choices(pieces, k=chance.randint(1, 5)))
        try:
            sound.append(f"${math_to_typst(tex)}$")
        except LatexError:
            continue
        in_mathml(tex)
    assert 1000 < len(sound) < 3900
    compile_typst(" ".join(sound), "pdf")
