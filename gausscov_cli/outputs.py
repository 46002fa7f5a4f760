"""Files that the commands write."""

import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gausscov_cli import terminal
from gausscov_io import InputError
from gausscov_io.base.writing import atomic_path

PICTURE_SUFFIXES = (".png", ".pdf", ".svg")
_BED_SET = (".bim", ".fam")


def check_outputs(
    inputs: list[Path | None], *files: Path | None, picture: Path | None = None
) -> None:
    """Refuse outputs that cannot or must not be written, before any work is done."""
    if picture and picture.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"--plot must end in {', '.join(PICTURE_SUFFIXES)}, unlike {picture}")
    outputs = [path for path in (*files, picture) if path]
    read = [path for path in inputs if path]
    read += [path.with_suffix(end) for path in read if path.suffix == ".bed" for end in _BED_SET]
    for output in outputs:
        if output.exists() and not output.is_file():
            raise InputError(f"{output} is not a regular file, so it cannot be written")
        if output.resolve() in {path.resolve() for path in read}:
            raise InputError(f"{output} is an input, and would be overwritten")
        if [path.resolve() for path in outputs].count(output.resolve()) > 1:
            raise InputError(f"{output} is named for two outputs")


def save_picture(
    path: Path, panels: list[Callable[[Any], object]], size: tuple[float, float]
) -> None:
    """Save a picture in which one panel of this size stands under the other."""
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
