"""A table in the rows and columns that its paper gives it, for every format alike."""

from itertools import groupby
from typing import NamedTuple

from gausscov_study.claims.catalogue import Cell, Table

# What follows our value where it does not plainly agree.
SIGNS = {"differs": "×", "erratum": "†", "loose": "~", "inconclusive": "?", "not_checkable": "°"}


class Layout(NamedTuple):
    """`groups` span the `titles` below them, if there are any. A place without a cell is None."""

    groups: list[tuple[str, int]]
    titles: list[str]
    rows: list[tuple[str, list[Cell | None]]]

    @property
    def headings(self) -> list[str]:
        """Each column's group and title in one."""
        above = [group for group, width in self.groups for _ in range(width)]
        pairs = zip(above or [""] * len(self.titles), self.titles, strict=True)
        return [": ".join(filter(None, pair)) for pair in pairs]


def layout_of(table: Table) -> Layout:
    if table.pair:
        return _in_pairs(table)
    rows: list[tuple[str, list[Cell | None]]] = [(label, [*cells]) for label, cells in table.rows]
    if not all(": " in column for column in table.columns):
        return Layout([], table.columns, rows)
    above, titles = zip(*(column.split(": ") for column in table.columns), strict=True)
    return Layout([(group, len(list(same))) for group, same in groupby(above)], [*titles], rows)


def _in_pairs(table: Table) -> Layout:
    """Each column is two wide, and a row that is `beside` the one before fills the second place."""
    rows: list[tuple[str, list[Cell | None]]] = []
    for label, cells in table.rows:
        if cells[0].beside:
            places = rows.pop()[1]
            places[1::2] = cells
            rows.append((cells[0].beside, places))
        else:
            rows.append((label, [each for cell in cells for each in (cell, None)]))
    return Layout([(column, 2) for column in table.columns], table.pair * len(table.columns), rows)


def key_to(grades: set[str]) -> str:
    """Return what the signs among these grades mean."""
    words = {"loose": "agrees, but loosely", "erratum": "a misprint"}
    meanings = [
        f"{sign} {words.get(g, g.replace('_', ' '))}" for g, sign in SIGNS.items() if g in grades
    ]
    return f"Signs: {'; '.join(meanings)}." if meanings else ""
