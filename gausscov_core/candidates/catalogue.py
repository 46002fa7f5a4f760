"""What the columns of a file of variants or genes are, and how one is found again in another."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from gausscov_core.base.arrays import Ints

VARIANT, GENE, OF_SAMPLES = "variant", "var", "samples"
Identity = dict[str, Any]
# The columns of `var` in which scanpy, Cell Ranger and CELLxGENE keep a gene's id and its symbol.
GENE_FACTS = {
    "id": ("gene_ids", "gene_id", "ensembl_id", "ensembl_gene_id", "ensembl", "feature_id"),
    "symbol": ("gene_symbols", "gene_symbol", "symbol", "gene_name", "feature_name"),
}
_CODES = {"23": "X", "24": "Y", "25": "XY", "26": "MT", "M": "MT", "PAR1": "XY", "PAR2": "XY"}
_COMPLEMENTS = str.maketrans("ACGT", "TGCA")
# PLINK writes these for an allele that no sample has.
_UNKNOWN_ALLELES = ("0", ".")


class Found(NamedTuple):
    """`is_swapped` if the file counts the other allele. A `remark` tells of a doubt."""

    column: int
    is_swapped: bool = False
    remark: str | None = None


@dataclass(frozen=True, eq=False)
class Catalogue:
    """`names` and `facts` are those of all columns of a file, and `kept` are those that X has."""

    kind: str
    names: list[str]
    facts: dict[str, np.ndarray]
    kept: Ints | None = None

    def of_columns(self, kept: Ints) -> "Catalogue":
        return replace(self, kept=kept)

    def identity(self, index: int) -> Identity:
        """Return what tells a column of X from all others. Those after the file's are samples'."""
        if index >= len(self.names if self.kept is None else self.kept):
            return {"source": OF_SAMPLES}
        column = index if self.kept is None else int(self.kept[index])
        same = np.arange(len(self.names))
        for values in (*reversed(self.facts.values()), self._names):
            same = same[values[same] == values[column]]
        facts = {key: values[column : column + 1].tolist()[0] for key, values in self.facts.items()}
        twins = (
            {"twin": (int(np.searchsorted(same, column)) + 1, len(same))} if len(same) > 1 else {}
        )
        return {"source": self.kind} | facts | twins

    def find(self, name: str, wanted: Identity, trusts_names: bool = False) -> Found:
        """Return the column of the file that has this identity, or say by name what differs."""
        matches = (
            self._variants(name, wanted, trusts_names)
            if self.kind == VARIANT
            else self._genes(name, wanted)
        )
        if len(matches) > 1:
            matches = [each for each in matches if self.names[each.column] == name] or matches
        number, count = wanted.get("twin", (1, 1))
        if len(matches) != count:
            raise ValueError(
                f"{len(matches)} columns here fit {name!r}, and {count} did when it was fitted"
            )
        if count > 1:
            remark = f"nothing but their order tells the {count} columns called {name!r} apart"
            return matches[number - 1]._replace(remark=remark)
        return matches[0]

    def index_in_x(self, found: Found) -> int:
        """Return where X has a column of the file."""
        if self.kept is None:
            return found.column
        places = np.flatnonzero(self.kept == found.column)
        if not len(places):
            raise ValueError(f"{self.names[found.column]!r} was set aside when X was read")
        return int(places[0])

    @cached_property
    def _names(self) -> np.ndarray:
        return np.array(self.names, dtype=object)

    def _genes(self, name: str, wanted: Identity) -> list[Found]:
        ids, own_id = self.facts.get("id"), wanted.get("id")
        by_id = [(own_id, each) for each in (ids, self._names) if own_id and each is not None]
        by_name = [(name, self._names), *((name, each) for each in self.facts.values())]
        by_name += [(wanted["symbol"], self._names)] if wanted.get("symbol") else []
        for searches in (by_id, by_name):
            for simplified in (str, _without_version):
                for text, values in searches:
                    found = np.flatnonzero(
                        [simplified(each) == simplified(text) for each in values]
                    )
                    if (
                        len(found)
                        and searches is by_name
                        and own_id
                        and ids is not None
                        and ids[found[0]]
                    ):
                        raise ValueError(
                            f"the gene {name!r} was fitted with the id {own_id}, and here it has "
                            f"{ids[found[0]]}"
                        )
                    if len(found):
                        return [Found(int(column)) for column in found]
        raise ValueError(f"the gene {name!r} is not among those of this matrix")

    def _variants(self, name: str, wanted: Identity, trusts_names: bool) -> list[Found]:
        facts = self.facts
        place = f"{wanted['chromosome']}:{wanted['position']}"
        chromosome = chromosome_code(wanted["chromosome"])
        remark = None
        there = np.flatnonzero(facts["position"] == wanted["position"]).tolist()
        there = [j for j in there if chromosome_code(facts["chromosome"][j]) == chromosome]
        if not there or wanted["position"] <= 0:  # which means unknown
            there = np.flatnonzero(self._names == name).tolist()
            if not there:
                raise ValueError(f"the variant {name!r}, at {place}, is not among these genotypes")
            other = f"{facts['chromosome'][there[0]]}:{facts['position'][there[0]]}"
            if min(wanted["position"], facts["position"][there[0]]) > 0:
                remark = f"the variant {name!r} was fitted at {place}, and here it is at {other}"
            if remark and not trusts_names:
                raise ValueError(
                    f"{remark}. If only the genome's build differs, let a saved model go by the "
                    "names: as_is=True (--as-is)"
                )
        pair = wanted["allele"], wanted["other_allele"]
        pairs = [(facts["allele"][j], facts["other_allele"][j]) for j in there]
        for is_flipped in (False, True):
            found = [
                Found(column, is_swapped, remark or _strand_remark(name, pair, own, is_flipped))
                for column, own in zip(there, pairs, strict=True)
                if (is_swapped := _is_swapped(pair, own, is_flipped)) is not None
            ]
            if found:  # a variant whose alleles are both known goes before a monomorphic one
                known = [
                    f for f in found if not set(pairs[there.index(f.column)]) & {*_UNKNOWN_ALLELES}
                ]
                return [f for f in known if not f.is_swapped] or known or found
        raise ValueError(
            f"the variant {name!r}, at {place}, was fitted with the alleles {'/'.join(pair)}, and "
            f"here it has {' and '.join(map('/'.join, pairs))}"
        )


def chromosome_code(name: str) -> str:
    """Return one spelling for chr1 and 1, and for X and its number in humans."""
    code = name.upper().removeprefix("CHR")
    return _CODES.get(code, code)


def _without_version(gene: str) -> str:
    return re.sub(r"^(ENS\w+)\.\d+$", r"\1", gene) if gene.startswith("ENS") else gene


def _is_swapped(wanted: tuple[str, str], own: tuple[str, str], is_flipped: bool) -> bool | None:
    """Return whether `own` has the wanted alleles in the other order, or None if it has others."""
    known = [
        (place, each.upper()) for place, each in enumerate(own) if each not in _UNKNOWN_ALLELES
    ]
    if is_flipped:
        if len(known) < 2:
            return None
        known = [(place, each.translate(_COMPLEMENTS)[::-1]) for place, each in known]
    for is_swapped in (False, True):
        if all(wanted[place ^ is_swapped].upper() == each for place, each in known):
            return is_swapped
    return None


def _strand_remark(
    name: str, wanted: tuple[str, str], own: tuple[str, str], is_flipped: bool
) -> str | None:
    fitted, has = "/".join(wanted), " and ".join(own)
    change = f"the variant {name!r} was fitted as {fitted}, and the file has {has}"
    if is_flipped:
        return f"{change}, which is taken for the other strand"
    if _is_swapped(wanted, own, False) and _is_swapped(wanted, own, True) is False:
        return f"{change}. That is taken for a swap, but may be the other strand"
    return None


def gene_catalogue(names: list[str], var: Any) -> Catalogue:
    """Return that of genes. `var` maps headings to columns, and may have their ids and symbols."""
    headings = {str(heading).lower(): heading for heading in var}
    facts = {}
    for fact, usual in GENE_FACTS.items():
        if known := [headings[heading] for heading in usual if heading in headings]:
            texts = [each if isinstance(each, str) else "" for each in var[known[0]]]
            facts[fact] = np.array(texts, dtype=object)
    return Catalogue(GENE, names, facts)
