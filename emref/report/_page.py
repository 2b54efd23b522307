"""One self-contained HTML page, built from plain parts. Every text is escaped."""

import base64
from collections.abc import Sequence
from dataclasses import dataclass

import jinja2
import pandas as pd

from emref.report._formats import cell_text


@dataclass(frozen=True)
class Image:
    """A PNG with its caption."""

    png: bytes
    caption: str


@dataclass(frozen=True)
class Code:
    """Text to paste, in a fixed-width block."""

    text: str


@dataclass(frozen=True)
class Noted:
    """A table cell with small print under it."""

    text: str
    note: str


@dataclass(frozen=True)
class Section:
    """A heading and its parts; one inside another is a subsection, which may start folded."""

    title: str
    parts: Sequence["str | pd.DataFrame | Image | Code | Section"]
    folded: bool = False


def render_page(title: str, passed: bool | None, summary: str, sections: Sequence[Section]) -> str:
    """The page. It opens with the verdict, or with the summary alone if `passed` is None."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("emref.report", "_templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["text"] = cell_text
    environment.filters["base64"] = lambda data: base64.b64encode(data).decode()
    environment.filters["kind"] = lambda part: type(part).__name__
    template = environment.get_template("page.html")
    return template.render(title=title, passed=passed, summary=summary, sections=sections)
