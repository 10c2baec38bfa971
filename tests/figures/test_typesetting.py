import io
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from pypdf import PdfReader

from grader.errors import RadgraderError
from grader.figures.typesetting import compile_typst, math_to_typst, typst_string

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
        (r"\bigl(a+b\bigr)c", "(a+b)c"),
        (r"\frac{a}{b}(c)", "frac(a, b) (c)"),
        (r"\frac{a,b}{c}", "(a,b)/c"),
        (r"\dot{m}\Phi_{1\mathrm{o}}\varepsilon\varphi", "dot(m) Φ_(1 upright(o)) ε φ"),
        (r"\operatorname{artanh} x", 'op("artanh") x'),
        (r"\begin{pmatrix}1&2\\3&4\end{pmatrix}", "mat(1, 2; 3, 4)"),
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


def test_any_text_survives_as_a_string():
    text = 'a"b\\c #x $y$ \n\r\t\x00\u2028 é 熱 \\u{41}'
    codes = ",".join(str(ord(character)) for character in text)
    source = f"#if {typst_string(text)}.codepoints().map(str.to-unicode) == ({codes}) [same]"
    assert PdfReader(io.BytesIO(compile_typst(source, "pdf"))).pages[0].extract_text() == "same"


def test_output_is_the_same_from_every_thread_and_at_any_time():
    with ThreadPoolExecutor(2) as pool:
        files = set(pool.map(lambda _: compile_typst("Heat $x$", "pdf"), range(4)))
    assert len(files) == 1
    assert PdfReader(io.BytesIO(files.pop())).metadata.creation_date.year == 2000


def test_a_document_reads_no_files(tmp_path, monkeypatch):
    secret = tmp_path / "secret.txt"
    secret.write_text("key", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with ThreadPoolExecutor(1) as new_thread:
        for path in ("secret.txt", "../secret.txt", secret.as_posix()):
            with pytest.raises(RadgraderError):
                new_thread.submit(compile_typst, f"#read({typst_string(path)})", "pdf").result()


def test_errors_carry_the_cause():
    with pytest.raises(RadgraderError, match="unknown variable: nonsense"):
        compile_typst("#nonsense", "pdf")
    with pytest.raises(RadgraderError, match="one page"):
        compile_typst("a #pagebreak() b", "svg")
