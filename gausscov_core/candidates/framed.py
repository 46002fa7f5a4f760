"""Candidates from a data frame, whose text and categories become dummies."""

import warnings
from numbers import Integral
from typing import Any

import numpy as np

from gausscov_core.candidates.stored import Dense
from gausscov_core.engine.arrays import Floats, Ints
from gausscov_core.engine.frames import coded, holds_numbers, is_categorical, why_not_categories
from gausscov_core.engine.validation import numeric_array, user_level

MAX_LEVELS, MAX_DUMMY_CELLS = 1000, 250_000_000


class Framed(Dense):
    """A column's first dummy takes its place, and its others follow the frame's last column.

    A column that cannot serve is all NaN, so that it is refused only if it is used.
    """

    def __init__(self, frame: Any, dummies: bool, has_index: bool = True) -> None:
        self.frame, self.row_labels = frame, frame.index if has_index else None
        self.headings = [str(label) for label in frame.columns]
        self.levels: dict[int, list[str]] = {}
        self.level_of: dict[int, str] = {}
        self.faults: dict[int, str] = {}
        others = [
            j
            for j, dtype in enumerate(frame.dtypes)
            if (dtype.kind not in "biuf" or is_categorical(dtype))
            and not holds_numbers(frame.iloc[:, j])
        ]
        if not others:
            super().__init__(numeric_array(frame, "X"), self.headings)
            return
        codes = {j: self._encode(j, dummies) for j in others}
        further = [j for j, levels in self.levels.items() for _ in levels[2:]]
        self.sources = np.array([*range(frame.shape[1]), *further])
        matrix = np.full((len(frame), len(self.sources)), np.nan, order="F")
        numeric = np.setdiff1d(np.arange(frame.shape[1]), others)
        matrix[:, numeric] = numeric_array(frame.iloc[:, numeric], "X")
        labels = [self.headings[j] for j in self.sources]
        for j, levels in self.levels.items():
            for code, place in enumerate(np.flatnonzero(self.sources == j).tolist(), 1):
                self.level_of[place] = levels[min(code, len(levels) - 1)]
                matrix[:, place] = indicator(codes[j], levels.index(self.level_of[place]))
                labels[place] += f"={self.level_of[place]}"
        super().__init__(matrix, labels)

    def group_labels(self) -> Ints | None:
        return self.sources

    def _encode(self, position: int, dummies: bool) -> Ints:
        column, n = self.frame.iloc[:, position], len(self.frame)
        fault = why_not_categories(column)
        codes, levels = (np.arange(0), []) if fault else coded(column)
        stored = len(levels) + sum(map(len, self.levels.values()))
        if not fault and not dummies:
            fault = "holds categories, which this function does not take. Pass their dummies"
        elif len(levels) > max(n / 2, 10) and not is_categorical(column):
            fault = f"has {len(levels)} different texts in {n} rows. Exclude it if they are names"
        elif len(levels) > MAX_LEVELS or n * stored > MAX_DUMMY_CELLS:
            fault = (
                f"has {len(levels):,} categories. The limits are {MAX_LEVELS}, and "
                f"{MAX_DUMMY_CELLS:,} cells for all dummies"
            )
        if fault:
            self.faults[position] = fault
        elif levels:
            self.levels[position] = levels
        return codes

    def _locate_one(self, column: Any, argument: str) -> int:
        if isinstance(column, str):
            is_heading = self.headings.count(column) == 1
            return (
                self.headings.index(column) if is_heading else super()._locate_one(column, argument)
            )
        labels = self.frame.columns
        if isinstance(column, Integral) and column in labels:
            position = self.headings.index(str(column)) if str(column) in self.headings else column
            if position != column:
                warnings.warn(
                    f"{argument} takes {column} as a position, but X also has a column with that "
                    f"label. Pass {str(column)!r} for the label",
                    stacklevel=user_level(),
                )
        return super()._locate_one(column, argument)


def indicator(codes: Ints, code: int) -> Floats:
    return np.where(codes < 0, np.nan, codes == code)
