"""Each figure as PDF and PNG. One whose data are missing is a page that says so."""

import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from gausscov_study.claims.catalogue import load_table
from gausscov_study.claims.measurements import Measured
from gausscov_study.report.page import save_figure
from gausscov_study.storage.paths import REFERENCE

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NOT_DRAWN = "Not drawn"


def write_figure(name: str, measured: Measured, folder: Path) -> None:
    """Write the figure of this table, or of the article, into `folder`."""
    if figure := _draw(name, measured):
        save_figure(figure, folder / name)
    else:
        save_figure(_notice(name, measured), folder / name, comment=_NOT_DRAWN)


def drawn_figures(folder: Path, names: list[str]) -> dict[str, Path]:
    """Return the PNG of each of these figures that shows data."""
    from PIL import Image

    drawn = {}
    for name in names:
        with Image.open(folder / f"{name}.png") as picture:
            if picture.info.get("Comment") != _NOT_DRAWN:
                drawn[name] = folder / f"{name}.png"
    return drawn


def _draw(name: str, measured: Measured) -> "Figure | None":
    # Each import is slow, and a job needs only one of them.
    if not name.startswith("article."):
        from gausscov_study.report import figures

        # The article and the report's first screen rest on this one, so it is as full as they are.
        is_filled = name == "supplement.common_correlation"
        shown = measured.filled_from_folder(REFERENCE) if is_filled else measured
        return figures.draw(load_table(name), shown)
    from gausscov_study.claims.assessment import Assessment
    from gausscov_study.report import article_figures

    return article_figures.drawn(name, Assessment(measured.filled_from_folder(REFERENCE)))


def _notice(name: str, measured: Measured) -> "Figure":
    from matplotlib.figure import Figure

    reasons = list(dict.fromkeys(measured.not_run.values())) or ["this run lacks its measurements"]
    text = textwrap.fill(f"{name} is not drawn: {'; '.join(reasons)}.", 90)
    figure = Figure((8, 0.6 + 0.2 * len(text.splitlines())))
    figure.text(0.5, 0.5, text, ha="center", va="center", parse_math=False)
    return figure
