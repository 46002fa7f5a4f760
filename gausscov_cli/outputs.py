"""Files that the commands write."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gausscov_cli import terminal
from gausscov_core.engine.text import printable
from gausscov_study.errors import InputError
from gausscov_study.workflow.storage import atomic_path, csv_text

PICTURE_SUFFIXES = (".png", ".pdf", ".svg")


def check_outputs(
    inputs: list[Path | None], *files: Path | None, picture: Path | None = None
) -> None:
    """Refuse before any work is done."""
    if picture and picture.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"--plot must end in {', '.join(PICTURE_SUFFIXES)}, unlike {picture}")
    outputs = [path for path in (*files, picture) if path]
    for output in outputs:
        if output.exists() and not output.is_file():
            raise InputError(f"{output} is not a regular file, so it cannot be written")
        if output.resolve() in {path.resolve() for path in inputs if path}:
            raise InputError(f"{output} is an input, and would be overwritten")
        if [path.resolve() for path in outputs].count(output.resolve()) > 1:
            raise InputError(f"{output} is named for two outputs")


def table_text(columns: dict[str, Any]) -> str:
    """CSV with control characters spelt out. A list in a cell is joined by semicolons."""
    import pandas as pd

    def cell(value: Any) -> Any:
        value = "" if value is None else value  # NaN would turn whole numbers into fractions
        value = "; ".join(value) if isinstance(value, list) else value
        return printable(value) if isinstance(value, str) else value

    return csv_text(pd.DataFrame({printable(k): list(map(cell, v)) for k, v in columns.items()}))


def save_picture(
    path: Path, panels: list[Callable[[Any], object]], size: tuple[float, float]
) -> None:
    """One panel of this size under the other."""
    from matplotlib.figure import Figure

    figure = Figure((size[0], size[1] * len(panels)), layout="constrained")
    for draw, axes in zip(panels, figure.subplots(len(panels), squeeze=False).flat, strict=True):
        draw(axes)
    with atomic_path(path) as temporary, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure.savefig(temporary, dpi=130)
    if any("Glyph" in str(warning.message) for warning in caught):
        terminal.say(
            "The picture's font lacks some letters of the names, and shows boxes for them."
        )
