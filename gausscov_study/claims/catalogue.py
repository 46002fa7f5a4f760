"""Read the printed values. A table lays out cells, and a cell with a printed value is a claim."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gausscov_study.claims.choices import Audit, load_audit
from gausscov_study.claims.rules import exact, parse
from gausscov_study.errors import InputError
from gausscov_study.storage.paths import CONFIG
from gausscov_study.storage.settings import read_yaml

PAPERS = ("stepwise", "comparison", "modelfree")
KINDS = ("exact", "mean", "draw", "timing", "quoted")
UNSTATED_REPLICATIONS = 50
_INHERITED = (
    *("kind", "measure", "same_as", "replications", "caveat", "not_checkable"),
    *("corrected", "because", "revised", "beside"),
)


@dataclass(frozen=True)
class Cell:
    """One place in a table. docs/contributing.md explains the fields that the config sets."""

    id: str
    paper: str
    locator: str
    description: str
    printed: str
    kind: str = ""
    measure: str = ""
    replications: int = UNSTATED_REPLICATIONS
    caveat: str = ""
    corrected: str = ""
    row: str = ""
    column: str = ""
    # The printed list of draws, or row of frequencies, that holds it.
    listed: tuple[str, ...] = ()
    frequencies: tuple[str, ...] = ()
    because: str = ""
    out_of: int | None = None
    revised: str = ""
    not_checkable: str = ""
    same_as: str = ""
    beside: str = ""

    @property
    def is_judged(self) -> bool:
        return bool(self.printed) and self.kind not in ("timing", "quoted")

    @property
    def experiment(self) -> str:
        return self.measure.partition("/")[0]

    @property
    def is_resampled(self) -> bool:
        """Its runs are subsets of one pool of fits, so they are not independent."""
        return "/resampled." in self.measure


@dataclass(frozen=True)
class Table:
    id: str
    paper: str
    paper_title: str
    locator: str
    title: str
    remark: str
    figure: str
    columns: list[str]
    rows: list[tuple[str, list[Cell]]]
    # The titles of two places in each column, where the paper prints rows side by side.
    pair: list[str]

    @property
    def place(self) -> str:
        """Such as `stepwise Table 1` or `modelfree §4.2`."""
        return f"{self.paper} {'§' if self.locator[0].isdigit() else ''}{self.locator}"

    @property
    def cells(self) -> list[Cell]:
        return [cell for _, cells in self.rows for cell in cells]

    @property
    def experiments(self) -> list[str]:
        """Those that fill its cells."""
        return sorted({cell.experiment for cell in self.cells if cell.measure})


def load_tables(config: Path = CONFIG) -> list[Table]:
    tables = [table for paper in (*PAPERS, "supplement") for table in _tables_of(paper, config)]
    audit = load_audit(config)
    for claim in claims_of(tables):
        _check_claim(claim, audit)
    return tables


def load_table(identifier: str) -> Table:
    """Return one table, such as `stepwise.table1`."""
    tables = _tables_of(identifier.partition(".")[0], CONFIG)
    return next(table for table in tables if table.id == identifier)


def tables_by_experiment() -> dict[str, list[Table]]:
    """Return the tables that each experiment fills, from the one with most of its claims."""
    found: dict[str, list[Table]] = {}
    for table in load_tables():
        for name in table.experiments:
            found.setdefault(name, []).append(table)
    for name, tables in found.items():
        tables.sort(key=lambda table: -sum(c.experiment == name for c in claims_of([table])))
    return found


def _tables_of(paper: str, config: Path) -> list[Table]:
    folder = config / "claims" if paper in PAPERS else config
    document = read_yaml(folder / f"{paper}.yaml", as_text=True)
    return [_table(paper, document["title"], entry) for entry in document["tables"]]


def _check_claim(claim: Cell, audit: Audit) -> None:
    """Refuse a verdict that something other than the papers' text would decide."""
    if claim.kind not in KINDS:
        raise InputError(f"{claim.id}: kind must be one of {', '.join(KINDS)}")
    if claim.corrected and not claim.because:
        raise InputError(f"{claim.id}: say in `because` how the papers give the corrected value")
    if not claim.is_judged:
        return
    if claim.experiment not in audit.experiments:
        raise InputError(f"{claim.id}: choices.yaml has no audit of {claim.experiment}")
    if audit.is_fitted(claim.measure) and not claim.not_checkable:
        raise InputError(
            f"{claim.id}: {claim.measure} is a fitted reading, and may decide no verdict. "
            "Show it in a finding"
        )


def claims_of(tables: list[Table]) -> list[Cell]:
    return [cell for table in tables for cell in table.cells if cell.printed]


def first_printings(claims: list[Cell]) -> dict[str, str]:
    """Return for each claim that prints an earlier one's number again, that one's id."""
    earlier: dict[str, list[Cell]] = {}
    repeats = {}
    for claim in (each for each in claims if each.measure):
        alike = earlier.setdefault(claim.same_as or claim.measure, [])
        if first := next((each for each in alike if _is_same_number(each, claim)), None):
            repeats[claim.id] = first.id
        else:
            alike.append(claim)
    return repeats


def _is_same_number(first: Cell, second: Cell) -> bool:
    """Two claims on one quantity. Within a paper, equal single runs are still different runs."""
    if second.kind == "draw":
        is_same_place = not (first.listed and second.listed) or first.column == second.column
        return first.paper != second.paper and is_same_place and first.printed == second.printed
    one, other = parse(first.printed), parse(second.printed)
    if one is None or other is None:
        return first.printed == second.printed
    coarser, finer = (first, other) if one.unit >= other.unit else (second, one)
    return exact(coarser.printed, finer.value).verdict == "reproduced"


def _table(paper: str, paper_title: str, entry: dict[str, Any]) -> Table:
    columns = entry.get("columns", {"": ""})
    rows = []
    for row in entry["rows"]:
        printed = row.get("printed", [""] * len(columns))
        values = [printed] if isinstance(printed, str) else printed
        if len(values) != len(columns):
            raise InputError(
                f"{paper}.{entry['id']}.{row['id']} needs {len(columns)} printed values"
            )
        cells = [_cell(paper, entry, row, *pair) for pair in zip(columns, values, strict=True)]
        rows.append((row["label"], cells))
    texts = [entry.get(key, "") for key in ("locator", "title", "remark", "figure")]
    locator, title, remark, figure = texts
    identifier = f"{paper}.{entry['id']}"
    labels = list(columns.values())
    pair = entry.get("pair", [])
    return Table(identifier, paper, paper_title, locator, title, remark, figure, labels, rows, pair)


def _cell(
    paper: str, table: dict[str, Any], row: dict[str, Any], column: str, printed: str
) -> Cell:
    merged = (
        table | row | table.get("cells", {}).get(column, {}) | row.get("cells", {}).get(column, {})
    )
    fields = {key: merged[key] for key in _INHERITED if key in merged}
    for key in ("measure", "same_as"):
        fields[key] = fields.get(key, "").format(*column.split("-"), row=row["id"])
    fields["replications"] = int(fields.get("replications", UNSTATED_REPLICATIONS))
    fields |= {"row": row["id"], "column": column}
    if merged.get("is_list") == "true":
        fields["listed"] = tuple(row["printed"])
    if merged.get("is_frequencies") == "true":  # the last column is their mean
        fields["frequencies"] = tuple(row["printed"][:-1])
    if "out_of" in merged:
        fields["out_of"] = int(merged["out_of"])
    identifier = ".".join(filter(None, [paper, table["id"], row["id"], column]))
    place = ", ".join(filter(None, [row["label"], table.get("columns", {}).get(column)]))
    return Cell(
        identifier, paper, table["locator"], f"{table['title']}. {place}", printed, **fields
    )
