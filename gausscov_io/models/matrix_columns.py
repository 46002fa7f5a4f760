"""A model's variants or genes, found among the columns of a matrix."""

from typing import Any

import numpy as np

from gausscov_core.base.arrays import Floats
from gausscov_core.candidates.catalogue import OF_SAMPLES, VARIANT, Catalogue, Found
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError

# What a model says of one of its columns.
Column = dict[str, Any]


def found_in(
    catalogue: Catalogue, columns: list[Column], trusts_names: bool, account: Account
) -> dict[int, Found]:
    """Return where the matrix has each of the model's columns that are not those of samples."""
    found = {}
    for number, column in enumerate(columns):
        source = column.get("source")
        try:
            if source == catalogue.kind:
                found[number] = catalogue.find(column["name"], column, trusts_names)
            elif source != OF_SAMPLES and (by_name := _by_name(catalogue, column)):
                found[number] = by_name
        except ValueError as error:
            raise InputError(str(error)) from None
    for each in found.values():
        if each.remark:
            account.notice(f"Warning: {each.remark}.").changes_values = True
    return found


def counted_as_fitted(values: Floats, found: list[Found]) -> Floats:
    """Return a column of values for each, with the copies of the allele that the model counts."""
    return np.where([each.is_swapped for each in found], 2 - values, values)


def _by_name(catalogue: Catalogue, column: Column) -> Found | None:
    """Return the column of a model of version 1, or of one that was fitted to a table."""
    name, (number, count) = column["name"], column["occurrence"]
    places = [place for place, each in enumerate(catalogue.names) if each == name]
    # A column of the samples may have had that name too. It then came last.
    if not places or (count == len(places) + 1 and number == count):
        return None
    if count - len(places) not in (0, 1):
        raise ValueError(
            f"the matrix has {len(places)} columns called {name!r}, and the model's had {count}"
        )
    place, wanted = places[number - 1], column.get("allele")
    if wanted is None or catalogue.kind != VARIANT:
        return Found(place)
    counted, other = (catalogue.facts[key][place] for key in ("allele", "other_allele"))
    if wanted not in (counted, other) and not {counted, other} & {"0", "."}:
        raise ValueError(
            f"the model counts the allele {wanted} of {name}, and the file has {counted} and "
            f"{other}"
        )
    return Found(place, is_swapped=wanted == other or (wanted != counted and other in ("0", ".")))
