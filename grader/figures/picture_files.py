"""An author's PNG, JPEG, SVG or PDF file, read once and given out at the resolution that its use needs."""

import base64
import io
import re
import threading
import warnings
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from grader.errors import ExerciseError, RadgraderError
from grader.figures.typesetting import compile_typst, page_size, typst_string
from grader.files.text import decode_text

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_BYTES = 20 * 2**20
MAX_SVG_BYTES = 2 * 2**20  # it goes into every sheet whole
MAX_PIXELS = 50_000_000
PRINT_PPI, SCREEN_PPI = 300, 168
_LONGEST_SIDE = 2400  # pixels: 20 cm in print
_USUAL_PPI = 96
_LARGEST_PNG = 150_000  # bytes, beyond which a picture of many colours is a photograph
_LINKED = re.compile(r"""<(?:\w+:)?image\b[^>]*?href\s*=\s*["'](?!\s*data:|#)([^"']*)""")

PDFIUM = threading.Lock()  # the library serves one thread at a time


class Encoded(NamedTuple):
    kind: str  # "png" or "jpeg"
    content: bytes

    @property
    def uri(self) -> str:
        return f"data:image/{self.kind};base64,{base64.b64encode(self.content).decode('ascii')}"


class PictureFile:
    """Its width and height are its own, in points. Only its pixels are passed on, and no metadata."""

    def __init__(self, path: Path) -> None:
        self._svg, self._pixels = "", None
        try:
            if path.stat().st_size > MAX_BYTES:
                raise ExerciseError(f"it is larger than {MAX_BYTES // 2**20} MiB. Save a smaller copy")
            content = path.read_bytes()
            # By content, since files are renamed from .jpg to .png and back.
            if content.startswith((b"\x89PNG", b"\xff\xd8")):
                self._pixels, (self.width, self.height) = _raster(content)
            elif b"%PDF-" in content[:1024]:
                self._pixels, (self.width, self.height) = _pdf_page(content)
            else:
                self._svg, (self.width, self.height) = _svg(content)
        except (OSError, RadgraderError) as error:
            cause = error.strerror if isinstance(error, OSError) else error
            raise ExerciseError(f"the picture {path.name} cannot be used: {cause}") from error

    def typst(self, width: float, ppi: float = PRINT_PPI, alt: str = "") -> str:
        """A Typst image that needs no file. As wide as its container, which should be `width` points."""
        return _image(self._svg or _wrapped(self, width, ppi), f"width:100%,alt:{typst_string(alt)}")

    def encoded(self, width: float, ppi: float = SCREEN_PPI) -> Encoded:
        return _encoded(self, max(1, round(width / 72 * ppi)))

    def pixels(self, width: int) -> "Image":
        from PIL import Image

        if self._pixels is None:
            page = f"#set page(width:{width}pt,height:auto,margin:0pt,fill:white)\n#{self.typst(width)}"
            drawn = compile_typst(page, "png", ppi=72, system_fonts=not self._svg.isascii())
            return Image.open(io.BytesIO(drawn)).convert("RGB")
        if width >= self._pixels.width:
            return self._pixels
        height = max(1, round(width * self.height / self.width))
        return self._pixels.resize((width, height), Image.Resampling.LANCZOS)


@lru_cache(maxsize=64)
def _encoded(picture: PictureFile, width: int) -> Encoded:
    pixels, png, jpeg = picture.pixels(width), io.BytesIO(), io.BytesIO()
    pixels.save(png, "png")
    if png.tell() > _LARGEST_PNG:
        pixels.save(jpeg, "jpeg", quality=88)
        if jpeg.tell() < png.tell() / 2:
            return Encoded("jpeg", jpeg.getvalue())
    return Encoded("png", png.getvalue())


def _wrapped(picture: PictureFile, width: float, ppi: float) -> str:
    """Typst's source can hold text but hardly bytes, so pixels travel inside an SVG."""
    size = f"width='{picture.width:.3f}' height='{picture.height:.3f}'"
    image = f"<image {size} preserveAspectRatio='none' href='{picture.encoded(width, ppi).uri}'/>"
    return f"<svg xmlns='http://www.w3.org/2000/svg' {size}>{image}</svg>"


def _image(svg: str, arguments: str = "") -> str:
    return f'image(bytes({typst_string(svg)}),format:"svg",{arguments})'


def _raster(content: bytes) -> "tuple[Image, tuple[float, float]]":
    from PIL import Image, ImageOps

    too_large = ExerciseError(f"it has more than {MAX_PIXELS // 10**6} million pixels. Save a smaller copy")
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=["PNG", "JPEG"])
            if opened.width * opened.height > MAX_PIXELS:
                raise too_large
            stated = float(opened.info.get("dpi", (0,))[0])
            longest = max(opened.size) * 72 / (stated if stated > _USUAL_PPI else _USUAL_PPI)
            opened.draft(None, (_LONGEST_SIDE, _LONGEST_SIDE))
            pixels = _on_white(ImageOps.exif_transpose(opened) or opened)
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, SyntaxError, ValueError) as error:
        raise ExerciseError("it is damaged or cut short. Save it again") from error
    pixels.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE), Image.Resampling.LANCZOS)
    return pixels, (longest * pixels.width / max(pixels.size), longest * pixels.height / max(pixels.size))


def _on_white(picture: "Image") -> "Image":
    from PIL import Image

    if picture.mode.startswith("I"):  # 16 bits of grey, which `convert` would clip
        picture = picture.convert("I").point(lambda level: level / 257).convert("L")
    paper, colours = Image.new("RGB", picture.size, "white"), picture.convert("RGBA")
    paper.paste(colours, mask=colours)
    return paper


def _pdf_page(content: bytes) -> "tuple[Image, tuple[float, float]]":
    import pypdfium2

    with PDFIUM:
        try:
            with pypdfium2.PdfDocument(content) as document:
                if len(document) != 1:
                    raise ExerciseError(f"it has {len(document)} pages. Save the one with the picture alone")
                width, height = document[0].get_size()
                drawn = document[0].render(scale=_LONGEST_SIDE / max(width, height)).to_pil().convert("RGB")
        except pypdfium2.PdfiumError as error:
            raise ExerciseError("it is damaged or needs a password. Save it again, without one") from error
    return drawn, (width, height)


def _xml_text(content: bytes) -> str:
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w.-]+)""", content):
        with suppress(LookupError, ValueError):
            if "<" in (text := content.decode(declared[1].decode())):
                return text
    with suppress(RadgraderError):
        return decode_text(content)
    return ""


def _svg(content: bytes) -> tuple[str, tuple[float, float]]:
    text = _xml_text(content)
    if "<svg" not in text and ":svg" not in text:
        raise ExerciseError("it holds no PNG, JPEG, SVG or PDF. Save it as one of these")
    if len(content) > MAX_SVG_BYTES:
        raise ExerciseError(f"an SVG may have {MAX_SVG_BYTES // 2**20} MiB. Save it as a PDF or a PNG")
    if linked := _LINKED.search(text):
        raise ExerciseError(f"it links to {linked[1][:60]}. Embed that in it, or save it as a PDF or a PNG")
    if re.search(r"<(?:\w+:)?(?:foreignObject|flowRoot)\b", text):
        raise ExerciseError("its text is HTML or flowed text, which would be lost. Save it as a PDF or a PNG")
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text).strip()
    try:
        return text, page_size(f"#{_image(text)}")
    except RadgraderError as error:
        cause = str(error).partition(": ")[2]
        raise ExerciseError(f"{cause}. Save it again, or as a PDF or a PNG") from error
