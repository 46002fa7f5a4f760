"""Draw docs/hastie.png from the reference's Hastie study, and print the table in docs/advice.md.

Both average over the correlations and the patterns of coefficients.
"""

import pandas as pd
from matplotlib.figure import Figure

from gausscov_io.base.writing import atomic_path
from gausscov_study.report.tables import markdown
from gausscov_study.storage.paths import PACKAGES, REFERENCE

MEASURES = {"relative_risk": "Relative risk", "f1": "F1"}
LOW, HIGH = 0.25, 2


def summary() -> pd.DataFrame:
    rows = pd.read_csv(REFERENCE / "hastie" / "summary.csv.gz")
    return rows.rename(columns={"design_name": "setting"})


def picture(rows: pd.DataFrame) -> Figure:
    figure = Figure((10, 5), layout="constrained")
    panels = figure.subplots(len(MEASURES), rows.setting.nunique(), sharex=True, sharey="row")
    for row, (metric, title) in zip(panels, MEASURES.items(), strict=True):
        row[0].set_ylabel(title)
        scores = rows[rows.metric == metric]
        for axes, (setting, part) in zip(row, scores.groupby("setting", sort=False), strict=True):
            for method, own in part.groupby("method", sort=False):
                axes.semilogx(own.groupby("snr")["mean"].mean(), ".-", label=method, lw=1.2)
            axes.set_xticks([0.05, 0.25, 1.2, 6], ["0.05", "0.25", "1.2", "6"])
            axes.minorticks_off()
            axes.set(title=setting if metric == "relative_risk" else "", xlabel="signal to noise")
            axes.label_outer()
    keys = panels[0, 0].get_legend_handles_labels()
    figure.legend(*keys, loc="outside lower center", ncols=6, frameon=False)
    return figure


def table(rows: pd.DataFrame) -> str:
    risk, f1 = (rows[rows.metric == metric] for metric in MEASURES)
    parts = {
        f"Risk, ratio below {LOW}": risk[risk.snr < LOW],
        f"Risk, above {HIGH}": risk[risk.snr > HIGH],
        f"F1, above {HIGH}": f1[f1.snr > HIGH],
    }
    columns = {
        title: part.groupby("method", sort=False)["mean"].mean().map("{:.2f}".format)
        for title, part in parts.items()
    }
    ties = risk.groupby("method", sort=False).ties_best.mean()
    found = pd.DataFrame(columns | {"Risk tied with the best": ties.map("{:.0%}".format)})
    return markdown([["Method", *found], *found.reset_index().to_numpy().tolist()])


if __name__ == "__main__":
    with atomic_path(PACKAGES / "docs" / "hastie.png") as path:
        picture(summary()).savefig(path, dpi=100)
    print(table(summary()))
