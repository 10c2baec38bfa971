"""The picture that the record keeps of a page."""

import io

import numpy as np
import pytest
from PIL import Image, ImageDraw

from grader.submissions.scans.keeping import as_kept


@pytest.mark.parametrize(
    ("size", "kept"),
    [((1654, 2339), (1240, 1754)), ((1700, 2200), (1275, 1650)), ((3000, 2250), (1760, 1320))],
)
def test_it_is_the_page_made_smaller(size, kept):
    page = Image.new("L", size, 255)
    for n in range(1, 30):
        ImageDraw.Draw(page).line((50 * n, 60, 1600 - 40 * n, 2100), fill=0, width=3)
    ours = Image.open(io.BytesIO(as_kept(page)))
    assert ours.size == kept
    expected = page.resize(kept, Image.Resampling.LANCZOS)
    assert np.corrcoef(np.ravel(ours), np.ravel(expected))[0, 1] > 0.9
