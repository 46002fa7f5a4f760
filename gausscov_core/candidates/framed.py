"""Candidates from a data frame, whose text and categories become dummies."""

import warnings
from collections.abc import Sequence
from numbers import Integral
from typing import Any

import numpy as np

from gausscov_core.base.arrays import MAX_DENSE_CELLS, Floats, Ints
from gausscov_core.base.frames import GAP, coded, holds_numbers, is_categorical, why_not_categories
from gausscov_core.base.validation import numeric_array, user_level
from gausscov_core.candidates.names import Dummy
from gausscov_core.candidates.stored import Dense

MAX_LEVELS = 1000
# The key of a frame's `attrs` under which `read_table` leaves what it knows of the file.
FILE_FACTS = "gausscov"
# So many different texts are taken for categories however few the rows.
_FEW_LEVELS = 10


class Framed(Dense):
    """A column's first dummy takes its place, and its others follow the frame's last column.

    A column that cannot serve is all NaN, so that it is refused only if it is used.
    """

    def __init__(self, frame: Any, has_index: bool = True) -> None:
        self.frame = frame
        self.row_labels = frame.index if has_index else None
        self.file_facts = frame.attrs.get(FILE_FACTS, {})
        self.headings = [str(label) for label in frame.columns]
        # The levels of each given column that has any, and the level of each dummy.
        self.levels: dict[int, list[str]] = {}
        self.level_of: dict[int, str] = {}
        self.faults: dict[int, str] = {}
        not_numeric = [j for j, dtype in enumerate(frame.dtypes) if not self._is_numeric(j, dtype)]
        if not_numeric:
            super().__init__(*self._with_dummies(not_numeric))
        else:
            super().__init__(numeric_array(frame, "X"), self.headings)

    def dummy(self, index: int) -> Dummy | None:
        if index not in self.level_of:
            return None
        column = self.given_column(index)
        levels = tuple(self.levels[column])
        return Dummy(column, self.headings[column], self.level_of[index], levels)

    @property
    def _headings(self) -> Sequence[str]:
        return self.headings

    def _is_numeric(self, position: int, dtype: Any) -> bool:
        has_numeric_type = dtype.kind in "biuf" and not is_categorical(dtype)
        return has_numeric_type or holds_numbers(self.frame.iloc[:, position])

    def _with_dummies(self, not_numeric: list[int]) -> tuple[Floats, list[str]]:
        """Return the matrix of all candidates and their names."""
        n, width = self.frame.shape
        codes = {position: self._encode(position) for position in not_numeric}
        further = [position for position, levels in self.levels.items() for _ in levels[2:]]
        self.sources = np.array([*range(width), *further])
        matrix = np.full((n, len(self.sources)), np.nan, order="F")
        numeric = np.setdiff1d(np.arange(width), not_numeric)
        matrix[:, numeric] = numeric_array(self.frame.iloc[:, numeric], "X")
        labels = [self.headings[position] for position in self.sources]
        for position, levels in self.levels.items():
            for index, level in zip(self.candidates_of(position), contrasts(levels), strict=True):
                self.level_of[index] = level
                matrix[:, index] = indicator(codes[position], levels.index(level))
                labels[index] += f"={level}"
        return matrix, labels

    def _encode(self, position: int) -> Ints:
        """Return the codes of a column, and note its levels or else why it cannot serve."""
        column = self.frame.iloc[:, position]
        n = len(self.frame)
        fault = why_not_categories(column)
        codes, levels = (np.arange(0), []) if fault else coded(column)
        n_dummies = len(levels) + sum(map(len, self.levels.values()))
        if len(levels) > max(n / 2, _FEW_LEVELS) and not is_categorical(column):
            fault = f"has {len(levels)} different texts in {n} rows. Exclude it if they are names"
        elif len(levels) > MAX_LEVELS or n * n_dummies > MAX_DENSE_CELLS:
            fault = (
                f"has {len(levels):,} categories. The limits are {MAX_LEVELS}, and "
                f"{MAX_DENSE_CELLS:,} cells for all dummies"
            )
        if fault:
            self.faults[position] = fault
        elif levels:
            self.levels[position] = levels
        return codes

    def _locate_one(self, column: Any, argument: str) -> list[int]:
        if isinstance(column, str) and self.headings.count(column) == 1:
            return [self.headings.index(column)]
        is_also_label = isinstance(column, Integral) and column in self.frame.columns
        if is_also_label and str(column) in self.headings:
            if self.headings.index(str(column)) != column:
                warnings.warn(
                    f"{argument} takes {column} as a position, but X also has a column with that "
                    f"label. Pass {str(column)!r} for the label",
                    stacklevel=user_level(),
                )
        return super()._locate_one(column, argument)


def contrasts(levels: list[str]) -> list[str]:
    """Return the levels that get a dummy: all but the first, or the only one."""
    return levels[1:] or levels


def indicator(codes: Ints, code: int) -> Floats:
    """Return 1 in the rows that have this code, 0 in the others, and NaN in the gaps."""
    return np.where(codes == GAP, np.nan, codes == code)
