"""Self-contained HTML pages and their figures."""

import base64
import io
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from gausscov_io.base.writing import atomic_path, write_text
from gausscov_study.storage.paths import TEMPLATES

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def save_figure(figure: "Figure", stem: Path, comment: str = "") -> str:
    """Write PDF and PNG, and return the PNG as a data address. It holds the `comment`."""
    from matplotlib import rc_context
    from PIL import Image, PngImagePlugin

    png = stem.with_name(f"{stem.name}.png")
    with atomic_path(png) as temporary:
        figure.savefig(temporary, dpi=100)
        # A palette keeps the report, which embeds every figure, small.
        picture = Image.open(temporary).convert("RGB").quantize(128, Image.Quantize.FASTOCTREE)
        texts = PngImagePlugin.PngInfo()
        if comment:
            texts.add_text("Comment", comment)
        picture.save(temporary, optimize=True, pnginfo=texts)
    figure.set_layout_engine("none")
    # Publishers refuse matplotlib's default fonts, which are of Type 3.
    with atomic_path(png.with_suffix(".pdf")) as temporary, rc_context({"pdf.fonttype": 42}):
        figure.savefig(temporary, metadata={"CreationDate": None})
    return data_address(png)


def data_address(png: Path) -> str:
    """Return the picture for a page to embed. As WebP it is a third smaller, and loses nothing."""
    from PIL import Image

    packed = io.BytesIO()
    with Image.open(png) as picture:
        picture.save(packed, "WEBP", lossless=True)
    return "data:image/webp;base64," + base64.b64encode(packed.getvalue()).decode()


def write_page(template: str, path: Path, **context: Any) -> None:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    write_text(path, environment.get_template(template).render(context))
