"""Draw docs/claims.png, the README's picture of the reference's claims."""

from collections import defaultdict
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from gausscov_io.base.writing import atomic_path
from gausscov_study.claims.assessment import Assessment
from gausscov_study.claims.measurements import Measured
from gausscov_study.report.scoreboard import COLOURS
from gausscov_study.storage.paths import PACKAGES, REFERENCE

WIDTH, GAP = 28, 0.6


def style(verdict: str) -> dict[str, Any]:
    return {"facecolor": COLOURS[verdict], "edgecolor": "#777" if verdict == "not_run" else "none"}


def draw_paper(axes: Axes, tables: dict[str, list[str]]) -> float:
    """Returns the height that it took."""
    top = 0.0
    for locator, verdicts in tables.items():
        label = f"§{locator}" if locator[0].isdigit() else locator
        axes.text(-0.5, top + 0.45, label, ha="right", va="center", size=8)
        for k, verdict in enumerate(verdicts):
            corner = k % WIDTH, top + k // WIDTH
            axes.add_patch(Rectangle(corner, 0.85, 0.85, lw=0.5, **style(verdict)))
        top += -(-len(verdicts) // WIDTH) + GAP
    return top


def main() -> None:
    run = Assessment(Measured.load(REFERENCE))
    papers: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for table in run.tables:
        locator = table.locator.split(",")[-1 if "(" in table.locator else 0].strip()
        for cell in (cell for cell in table.cells if cell.printed):
            papers[table.paper][locator].append(run.outcomes[cell.id].grade)
    figure = Figure((10, 3.9), layout="constrained")
    panels = figure.subplots(1, len(papers), sharex=True, sharey=True)
    height = max(draw_paper(*each) for each in zip(panels, papers.values(), strict=True))
    for axes, paper in zip(panels, papers, strict=True):
        axes.set(xlim=(-7, WIDTH), ylim=(height, -0.3), aspect="equal", title=paper)
        axes.axis("off")
    used = {claim.grade for claim in run.claims}
    keys = [Patch(label=verdict, **style(verdict)) for verdict in COLOURS if verdict in used]
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), frameon=False)
    with atomic_path(PACKAGES / "docs" / "claims.png") as path:
        figure.savefig(path, dpi=120, bbox_inches="tight")


if __name__ == "__main__":
    main()
