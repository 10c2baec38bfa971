"""A figure's PNG, which is put together from strokes and labels, against Typst's picture of the whole."""

import io

import numpy as np
import pytest
from PIL import Image, ImageFilter

from grader.authoring.trying import make_question
from grader.bank import Bank, load_exercise
from grader.figures import Figure, raster
from grader.figures.styles import STYLES
from grader.figures.typesetting import compile_typst
from grader.sheets.images.pictures import draw


def blurred(png):
    """So that half a pixel either way makes little difference, and a missing stroke or sign a great one."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    return np.asarray(picture.filter(ImageFilter.BoxBlur(3))).astype(int)


@pytest.mark.parametrize("name", Bank().paths)
def test_it_shows_what_typst_shows(name):
    question = make_question(load_exercise(name), 1)
    for illustration in question.exercise.illustrations:
        figure = draw(question, illustration)
        page = f"#set page(width:auto,height:auto,margin:3pt,fill:white)\n#block({figure.typst()})"
        ours, whole = blurred(figure.png()), blurred(compile_typst(page, "png"))
        assert np.abs(np.subtract(ours.shape, whole.shape)).max() <= 1
        height, width = np.minimum(ours.shape, whole.shape)[:2]
        assert np.abs(ours[:height, :width] - whole[:height, :width]).max() < 50


def test_it_is_the_same_whatever_was_drawn_before(monkeypatch):
    def png(text):
        figure = Figure()
        figure.label(figure.rectangle((0, 0), (2, 1), style="black")[0], text, "above right")
        return figure.png()

    monkeypatch.setattr(raster, "_LABELS_KEPT", 2)
    first = [png(f"$T = {n}$") for n in range(5)]
    assert len(set(first)) == 5
    assert [png(f"$T = {n}$") for n in reversed(range(5))] == first[::-1]


@pytest.mark.parametrize("style", [name for name, style in STYLES.items() if style.shape.fill])
def test_a_fill_and_the_paper_keep_their_exact_colours(style):
    figure = Figure()
    figure.circle((0, 0), 1, style=style)
    picture = Image.open(io.BytesIO(figure.png())).convert("RGB")
    middle = picture.getpixel((picture.width // 2, picture.height // 2))
    assert f"#{bytes(middle).hex()}" == STYLES[style].shape.fill
    assert picture.getpixel((0, 0)) == (255, 255, 255)


def test_labels_do_not_stay_on_the_strokes_that_two_figures_share():
    def darkness(text):
        figure = Figure()
        figure.rectangle((0, 0), (2, 1))
        figure.label((1, 0.5), text)
        return (255 - blurred(figure.png())).sum()

    first = darkness("i")
    assert darkness("WWWW") > first
    assert darkness("i") == first
