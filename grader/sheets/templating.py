"""The templates of sheets and pages. An assignment's own folder overrides them file by file."""

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import CodeType
from typing import Any, ClassVar

import jinja2
from jinja2.bccache import Bucket

from grader.errors import RadgraderError
from grader.files.resources import TEMPLATES
from grader.files.text import decode_text
from grader.sheets.markup.dialects import dialect_of, teach

MAX_TEMPLATE_BYTES = 2**20


class Templates:
    """Keep one for many renderings: it reads and compiles each template once."""

    def __init__(self, folder: Path | None = None) -> None:
        self._loader = _Loader([TEMPLATES] if folder is None else [folder, TEMPLATES])
        self._environments: dict[str, jinja2.Environment] = {}

    def render(self, name: str, /, **context: Any) -> str:
        with self._reporting(name):
            return self._template(name).render(context)

    def call(self, name: str, macro: str, *arguments: Any) -> str:
        """What one macro of a template writes."""
        with self._reporting(name):
            return str(getattr(self._template(name).module, macro)(*arguments))

    @contextmanager
    def _reporting(self, name: str) -> Iterator[None]:
        try:
            yield
        except jinja2.TemplateSyntaxError as error:
            raise RadgraderError(f"{error.filename}, line {error.lineno}: {error.message}") from error
        except RadgraderError:
            raise
        except Exception as error:  # an expression in a template may raise anything
            frames = traceback.extract_tb(error.__traceback__)
            places = [f"{f.filename}, line {f.lineno}" for f in frames if f.filename in self._loader.read]
            raise RadgraderError(f"{places[-1] if places else name}: {_cause(error)}") from error

    def overrides(self, ending: str) -> list[Path]:
        """The assignment's own templates with this ending that have been used."""
        paths = (Path(name) for name in sorted(self._loader.read) if name.endswith(ending))
        return [path for path in paths if not path.is_relative_to(TEMPLATES)]

    def _template(self, name: str) -> jinja2.Template:
        dialect = dialect_of(name)
        if dialect not in self._environments:
            environment = jinja2.Environment(
                loader=self._loader,
                undefined=jinja2.StrictUndefined,
                trim_blocks=True,
                lstrip_blocks=True,
                keep_trailing_newline=True,
                auto_reload=False,
                bytecode_cache=_Compiled(dialect),
            )
            teach(environment, dialect)
            self._environments[dialect] = environment
        return self._environments[dialect].get_template(name)


class _Compiled(jinja2.BytecodeCache):
    """Shared by all assignments in a process, since most of their templates are the stock ones."""

    _by_source: ClassVar[dict[tuple[str, str, str], CodeType | None]] = {}

    def __init__(self, dialect: str) -> None:
        self._dialect = dialect

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.code = self._by_source.get((self._dialect, bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._by_source[self._dialect, bucket.key, bucket.checksum] = bucket.code


class _Loader(jinja2.BaseLoader):
    def __init__(self, folders: list[Path]) -> None:
        self.folders = folders
        self.read: set[str] = set()

    def get_source(
        self, environment: jinja2.Environment, template: str
    ) -> tuple[str, str, Callable[[], bool] | None]:
        for folder in self.folders:
            path = folder.joinpath(*jinja2.loaders.split_template_path(template))
            if path.is_file():
                self.read.add(str(path))
                return _source(path), str(path), None
        raise jinja2.TemplateNotFound(template)


def _source(path: Path) -> str:
    try:
        if path.stat().st_size > MAX_TEMPLATE_BYTES:
            raise RadgraderError(f"it is larger than {MAX_TEMPLATE_BYTES // 2**20} MiB")
        return decode_text(path.read_bytes())
    except (OSError, RadgraderError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise RadgraderError(f"The template {path} cannot be read: {cause}") from error


def _cause(error: Exception) -> str:
    if isinstance(error, jinja2.TemplateNotFound):
        return f"there is no template {error.name}"
    return str(error) if isinstance(error, jinja2.TemplateError) else f"{type(error).__name__}: {error}"
