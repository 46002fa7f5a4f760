"""From columns with roles to numbers: missing values, dummies and the target's coding."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Floats, Ints
from gausscov_core.base.frames import in_natural_order
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.catalogue import Catalogue
from gausscov_core.candidates.framed import contrasts
from gausscov_core.candidates.names import Dummy
from gausscov_core.candidates.stored import Dense
from gausscov_io.base.account import Account
from gausscov_io.base.ledger import Ledger
from gausscov_io.base.messages import InputError, listing
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet, check_size, take_columns
from gausscov_io.columns import kinds
from gausscov_io.columns.gaps import complete, filled
from gausscov_io.columns.roles import Roles, Target
from gausscov_io.columns.row_columns import RowColumn, SampleIds, row_column, rows_to_drop
from gausscov_io.columns.summaries import dominating_row

NO_COVARIATES = "no column is left to serve as a covariate"
_REMEMBERED = (
    *("missing", "missing_value", "not_missing", "as_is", "use", "decimal"),
    *("transpose", "sheet", "delimiter", "encoding", "header", "skip_rows"),
)


@dataclass(frozen=True)
class Data:
    """One target with its covariates, as numbers.

    With `classes`, y holds their positions. Without a target it is all zeros. X is an array, or
    the candidates of a file that is read in place.
    """

    X: Any
    y: Floats
    classes: list[str] | None
    target: str | None
    names: list[str]
    # They count the covariates from 1, excluded ones too. A category's dummies share theirs.
    numbers: Ints
    included: list[int]
    samples: list[str] | None
    # The rows of the sheet that are used.
    rows: Ints
    # For each column of X its column in the table, and the levels of those that have any.
    sources: Ints
    headings: list[str]
    levels: dict[int, list[str]]
    has_header: bool
    # What describes the rows, under its option, and all that a stored matrix has beside it.
    row_columns: dict[str, RowColumn] = field(default_factory=dict)
    row_facts: dict[str, Any] = field(default_factory=dict)
    sample_ids: SampleIds | None = None
    catalogue: Catalogue | None = None
    how_read: dict[str, Any] = field(default_factory=dict)

    @property
    def is_in_place(self) -> bool:
        return not isinstance(self.X, np.ndarray)

    def candidates(self) -> Candidates:
        """Return X for a selection, with its names and all that a saved model needs to know."""
        X = self.X if self.is_in_place else Dense(self.X)
        X.labels, X.stored_dummies, X.file_facts = self.names, self.dummies(), self.file_facts()
        X.row_facts = self.row_facts | dict(self.row_columns.values())
        X.sample_ids, X.catalogue = self.sample_ids, self.catalogue
        if self.sample_ids and (np.diff(self.sample_ids.positions) > 0).all():
            X.places_in_file = self.sample_ids.positions
        if self.is_in_place and self.samples is not None:
            import pandas as pd  # it loads slowly, and a plain table needs none

            X.row_labels = pd.Index(self.samples)
        return X

    def places_of(self, column: int) -> list[int]:
        """Return the columns of X that a column of the table has become."""
        return list(range(*np.searchsorted(self.sources, [column, column + 1])))

    def dummies(self) -> dict[int, Dummy]:
        """Return what each column of X that is a dummy stands for."""
        found = {}
        for column, levels in self.levels.items():
            places = self.places_of(column)
            heading = self.headings[column] or f"x{self.numbers[places[0]]}"
            for place, level in zip(places, contrasts(levels), strict=True):
                found[place] = Dummy(places[0], heading, level, tuple(levels))
        return found

    def file_facts(self) -> dict[str, Any]:
        """Return what X does not show of the file, and a model needs to find its columns again.

        `repeats` has, for a heading that the file repeats, its count and which of them are in X.
        """
        counts, seen, used = Counter(self.headings), Counter[str](), set(self.sources.tolist())
        repeats: dict[str, dict[str, Any]] = {}
        for column, heading in enumerate(self.headings):
            if heading and counts[heading] > 1:
                seen[heading] += 1
                if column in used:
                    repeats.setdefault(heading, {"count": counts[heading], "kept": []})
                    repeats[heading]["kept"].append(seen[heading])
        return {
            "unnamed_width": None if self.has_header else len(self.headings),
            "repeats": repeats,
            "reading": self.how_read,
        }


def how_read(reading: Reading, account: Account, layer: str | None = None) -> dict[str, Any]:
    """Return the options that a model keeps, so that it reads new rows as these were read."""
    given = {name: getattr(reading, name) for name in _REMEMBERED}
    defaults = {name: getattr(Reading, name) for name in _REMEMBERED}
    kept = {name: value for name, value in given.items() if value != defaults[name]}
    if account.decimal == "," and "decimal" not in kept:
        kept["likely_decimal"] = ","
    if layer:
        kept.pop("sheet", None)
    return kept | ({"layer": layer} if layer else {})


class _Trait(NamedTuple):
    name: str | None
    y: Floats
    classes: list[str] | None


def to_data(
    roles: Roles, policy: str | None, account: Account, drops_rows: bool
) -> Iterator[list[Data]]:
    """Yield a `Data` for each target. Those with the same samples share X, and come together.

    `policy` is for gaps in covariates, and `drops_rows` for those in the columns on rows.
    """
    account.covariates = len(np.setdiff1d(roles.covariates, roles.excluded))
    traits = [_trait(target, account) for target in roles.targets]
    by_gaps: dict[bytes, list[_Trait]] = {}
    for trait in traits or [_Trait(None, np.zeros(len(roles.sheet)), None)]:
        by_gaps.setdefault(np.isnan(trait.y).tobytes(), []).append(trait)
    most_samples = 0
    for group in by_gaps.values():
        data = _first_data(roles, group, policy, account, drops_rows)
        most_samples = max(most_samples, len(data.rows))
        account.samples = most_samples
        if len(by_gaps) > 1:
            account.notice_cases(
                "Each target has the samples in which it is known: {cases}.",
                (f"{trait.name!r} {len(data.rows):,}" for trait in group),
            )
        yield [replace(data, y=t.y[data.rows], classes=t.classes, target=t.name) for t in group]
        account.ledger = Ledger()  # the one that is shown stays that of the first target


def _first_data(
    roles: Roles, traits: list[_Trait], policy: str | None, account: Account, drops_rows: bool
) -> Data:
    """Return the data for the first of these targets, which are known for the same samples."""
    sheet, used, trait = roles.sheet, np.setdiff1d(roles.covariates, roles.excluded), traits[0]
    levels = _levels(sheet, used, roles.categorical)
    lacks_y = np.isnan(trait.y)
    described = np.flatnonzero(
        ~rows_to_drop(sheet, roles.row_columns, lacks_y, drops_rows, account, roles.required)
    )
    rows, used = complete(
        sheet.with_rows(described), used, lacks_y[described], policy, account, trait.name
    )
    rows = described[rows]
    lost = set(roles.included) - set(used.tolist())
    if lost:
        raise InputError(
            "{column!r} is included, but has missing values", column=sheet.names[min(lost)]
        )
    if len(rows) < len(sheet):
        sheet = sheet.with_rows(rows)
        levels = _levels(sheet, used, set(levels))
    levels = {column: levels[column] for column in used.tolist() if column in levels}
    account.covariates, account.ledger.rows.used = len(used), len(rows)
    account.ledger.columns.used += len(used)
    account.notice_cases(
        "Categories, each set against its first: {cases}.",
        (f"{sheet.heading(column)!r} ({listing(each, 4)})" for column, each in levels.items()),
    )
    pairs = {sheet.heading(j): kinds.two_spellings(each) for j, each in levels.items()}
    account.notice_cases(
        "Read as two categories, though they may be one: {cases}.",
        (f"{pair[0]!r} and {pair[1]!r} in {name!r}" for name, pair in pairs.items() if pair),
    )
    X, sources = _encode(sheet, used, levels)
    numbers = np.searchsorted(roles.covariates, sources) + 1
    names = _names(sheet, sources, numbers, levels)
    _tell_of_sentinels(X, names, account)
    for each in traits:
        _tell_of_sentinels(each.y[rows, None], [str(each.name)], account)
    if policy == "mean":
        X = filled(X)
    _tell_of_dominating_row(sheet, X, account)
    return Data(
        X=X,
        y=trait.y[rows],
        classes=trait.classes,
        target=trait.name,
        rows=rows,
        names=names,
        numbers=numbers,
        included=[int(j) for column in roles.included for j in np.flatnonzero(sources == column)],
        samples=None if roles.naming is None else sheet.labels(roles.naming),
        sources=sources,
        headings=sheet.names,
        levels=levels,
        has_header=sheet.has_header,
        # The guard looks among the excluded columns for a second grouping.
        row_facts={
            sheet.heading(column): np.array(sheet.labels(column), dtype=object)
            for column in (roles.excluded if "clusters" in roles.row_columns else ())
        },
        row_columns={k: row_column(sheet, column, k) for k, column in roles.row_columns.items()},
    )


def codes_of(sheet: Sheet, column: int, levels: list[str]) -> Floats:
    """Return each cell's position among the levels, and NaN for a missing one."""
    codes: dict[str | None, float] = {level: code for code, level in enumerate(levels)}
    return np.array(list(map(codes.get, sheet.cells(column))), dtype=float)


def check_finite(sheet: Sheet, values: Floats, sources: Ints) -> None:
    if np.isinf(values).any():
        row, position = np.argwhere(np.isinf(values))[0]
        raise InputError(
            "{place}: the value is infinite", place=sheet.place(row, sources[position])
        )


def _trait(given: Target, account: Account) -> _Trait:
    """Return a target as numbers, which for classes are their positions."""
    target, is_categorical = given
    name, classes = target.names[0], kinds.levels_of(target, 0, is_categorical)
    if classes is None:
        check_finite(target, target.values, np.arange(1))
        return _Trait(name, target.values[:, 0].copy(), None)
    classes = in_natural_order(classes)
    if len(classes) < 2 or (len(classes) > 2 and not is_categorical):
        raise InputError(
            "the target {target!r} has the values {classes}, but must hold numbers or exactly two "
            "texts. {option.categorical:{target}} sets each of more against the rest",
            target=name,
            classes=classes,
        )
    if len(classes) == 2:
        account.notice(f"The target {name!r} is coded {classes[0]!r} = 0, {classes[1]!r} = 1.")
    else:
        account.notice(f"Each class of {name!r} is set against the rest: {listing(classes)}.")
    return _Trait(name, codes_of(target, 0, classes), classes)


def _levels(sheet: Sheet, used: Ints, declared: set[int]) -> dict[int, list[str]]:
    columns = sorted({*sheet.words, *sheet.factors, *declared} & set(used.tolist()))
    return {column: kinds.levels_of(sheet, column, column in declared) or [] for column in columns}


def _encode(sheet: Sheet, used: Ints, levels: dict[int, list[str]]) -> tuple[Floats, Ints]:
    """Return the covariates, and the column of the sheet that each came from."""
    widths = np.ones(len(used), dtype=np.int64)
    widths[np.searchsorted(used, list(levels))] = [
        len(contrasts(each)) or 1 for each in levels.values()
    ]
    if levels:
        widest = sheet.heading(int(used[widths.argmax()]))
        check_size(
            len(sheet) * int(widths.sum()), f"with the dummies of {widest!r} and the like it"
        )
    sources = np.repeat(used, widths)
    X = take_columns(sheet.values, sources)
    if levels:  # by column, as a frame's dummies are, so that both give the same last digits
        X = np.array(X, order="F")
    elif not X.flags.forc:
        X = X.copy(order="K")
    for column, each in levels.items():
        codes = codes_of(sheet, column, each)
        for place, level in enumerate(contrasts(each), int(np.searchsorted(sources, column))):
            X[:, place] = np.where(np.isnan(codes), np.nan, codes == each.index(level))
    check_finite(sheet, X, sources)
    return X, sources


def _names(sheet: Sheet, sources: Ints, numbers: Ints, levels: dict[int, list[str]]) -> list[str]:
    pairs = zip(sources.tolist(), numbers.tolist(), strict=True)
    names = [sheet.names[column] or f"x{number}" for column, number in pairs]
    for column, each in levels.items():
        for place, level in enumerate(contrasts(each), int(np.searchsorted(sources, column))):
            names[place] += f"={level}"
    return names


def _tell_of_sentinels(values: Floats, names: list[str], account: Account) -> None:
    account.notice_cases(
        "Read as a number, but it may mean missing: {cases}. {option.missing_value} says so.",
        (f"{code} in {names[column]!r}" for column, code in kinds.sentinels(values)),
    )


def _tell_of_dominating_row(sheet: Sheet, X: Floats, account: Account) -> None:
    row = dominating_row(X)
    if row is not None:
        account.notice(
            "Warning: {place} is far out in most columns, and may decide the result. If it is no "
            "sample, leave it out with {option.exclude_sample}.",
            place=sheet.place(row),
        )
