"""Files that the commands write."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from gausscov_study.errors import InputError
from gausscov_study.workflow.storage import atomic_path

PICTURE_SUFFIXES = (".png", ".pdf", ".svg")


def check_outputs(inputs: list[Path | None], table: Path | None, picture: Path | None) -> None:
    """Refuse before any work is done."""
    if picture and picture.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"--plot must end in {', '.join(PICTURE_SUFFIXES)}, unlike {picture}")
    for output in filter(None, (table, picture)):
        if output.exists() and not output.is_file():
            raise InputError(f"{output} is not a regular file, so it cannot be written")
        if output.resolve() in {path.resolve() for path in inputs if path}:
            raise InputError(f"{output} is an input, and would be overwritten")


def save_picture(path: Path, draw: Callable[[Any], object], size: tuple[float, float]) -> None:
    from matplotlib.figure import Figure

    figure = Figure(size, layout="constrained")
    draw(figure.subplots())
    with atomic_path(path) as temporary:
        figure.savefig(temporary, dpi=130)
