"""What all plots share. matplotlib is imported only when something is drawn."""

from typing import TYPE_CHECKING

from gausscov_core.base.optional import libraries_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

BLUE, RED = "#0b62a4", "#c4321f"
# More names than this would lie on top of each other.
MAX_LABELS = 60


def new_axes() -> "Axes":
    """Return the axes of a new figure."""
    with libraries_for("a plot"):
        from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]
