"""One or more filesets of PLINK as one matrix, with its conventions for samples and variants."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints
from gausscov_core.candidates.base import Candidates
from gausscov_core.candidates.catalogue import VARIANT, Catalogue
from gausscov_io.base.account import Account
from gausscov_io.base.messages import InputError, Message
from gausscov_io.base.options import Reading
from gausscov_io.cells.sheet import Sheet
from gausscov_io.columns import gaps, roles
from gausscov_io.columns.data import NO_COVARIATES
from gausscov_io.matrices import phenotypes, sex_chromosomes
from gausscov_io.matrices.filesets import BED_MAGIC, Bed, Fileset, Genotypes, partner_of
from gausscov_io.matrices.pgen import Pgen
from gausscov_io.matrices.plink_text import read_samples, read_variants
from gausscov_io.matrices.side_by_side import joined
from gausscov_io.matrices.stored import Stored, refuse_options

# A frequency that equals the threshold but for rounding is not below it.
_ROUNDING = 1e-12
_NEGATIVE = "marked by a negative position, as in PLINK"
_KEEPS_THEM = Message("{option.as_is} keeps them.")
_TESTED = {
    "X": "As in plink2, {:,} variants of X are tested given sex, in {:,} samples of known sex.",
    "Y": "As in plink2, {:,} variants of Y are tested in the {:,} males alone.",
}
_SEX, _FIRST_PHENOTYPE = 2, 3


@dataclass
class Plink(Stored):
    """`orders` has, for each fileset, the place in it of each sample."""

    filesets: list[Fileset]
    orders: list[Ints]
    on_x: Bools
    on_y: Bools

    def with_defaults(self, reading: Reading, needs_target: bool) -> Reading:
        if needs_target and not reading.target and not reading.response:
            first = self.samples.names[_FIRST_PHENOTYPE:] or ["PHENO1"]
            reading = replace(reading, target=(first[0],))
        return replace(reading, missing=reading.missing or "mean")

    def sample_policy(self, reading: Reading) -> str | None:
        return "mean" if reading.missing == "mean" else "drop-rows"

    def response(
        self, sheet: Sheet, reading: Reading, account: Account, has_targets: bool = True
    ) -> tuple[Sheet, list[int]]:
        return phenotypes.response(sheet, reading, account, has_targets)

    def covariates(self, sheet: Sheet, path: Path, reading: Reading, account: Account) -> Sheet:
        return phenotypes.covariates(sheet, path, reading, account)

    def target(self, column: Sheet, reading: Reading, account: Account) -> roles.Target:
        return phenotypes.with_status(super().target(column, reading, account), reading, account)

    def candidates(
        self, rows: Ints, columns: Ints, reading: Reading, account: Account
    ) -> tuple[Candidates, Ints]:
        is_marked = self._marked(columns, reading, account)
        account.put_aside(_NEGATIVE, self._names_of(columns[is_marked]), _KEEPS_THEM)
        columns = columns[~is_marked]
        runs, sexes = self._runs(rows, columns), self.samples.values[rows, _SEX]
        if not runs:
            raise InputError(NO_COVARIATES)
        missing = np.hstack([run.n_missing for run in runs])
        frequencies = np.hstack([run.frequencies for run in runs])
        is_empty = missing == len(rows)
        missing -= self.on_y[columns] * int((sexes != sex_chromosomes.MALE).sum())
        minor, is_kept = np.minimum(frequencies, 1 - frequencies), np.ones(len(columns), bool)
        reasons = {
            "empty": is_empty,
            f"rarer than {reading.maf}": minor < (reading.maf or 0) * (1 - _ROUNDING),
            "columns with gaps": (missing > 0) & (reading.missing == "drop-columns"),
        }
        for reason, is_out in reasons.items():
            account.put_aside(reason, self._names_of(columns[is_out & is_kept]))
            is_kept &= ~is_out
        columns = columns[is_kept]
        self._tell_of_gaps(missing[is_kept], columns, len(rows), reading, account)
        kept_of_runs = np.split(is_kept, np.cumsum([run.shape[1] for run in runs]))
        parts = [
            run.part(np.flatnonzero(own)) for run, own in zip(runs, kept_of_runs, strict=False)
        ]
        X = joined([part for part in parts if part.shape[1]] or parts[:1])
        X.strata = sex_chromosomes.strata_of(self.on_x[columns], self.on_y[columns], sexes)
        for each in X.strata:
            account.notice(_TESTED[each.chromosome].format(len(each.columns), len(each.rows)))
        return X, columns

    def values(self, rows: Ints, columns: Ints) -> Floats:
        runs = self._runs(rows, columns)
        return np.vstack([run.with_gaps(np.arange(run.shape[1])) for run in runs]).T

    def _runs(self, rows: Ints, columns: Ints) -> list[Genotypes]:
        """Return these sorted columns in stretches: of one fileset each, and on Y or not."""
        starts = np.cumsum([0, *(len(each.variants.names) for each in self.filesets)])
        numbers = np.searchsorted(starts, columns, "right") - 1
        is_male = self.samples.values[rows, _SEX] == sex_chromosomes.MALE
        breaks = np.flatnonzero(np.diff(2 * numbers + self.on_y[columns])) + 1
        runs: list[Genotypes] = []
        for places in filter(len, np.split(np.arange(len(columns)), breaks)):
            k, own = numbers[places[0]], columns[places]
            run = self.filesets[k].genotypes(self.orders[k][rows], own - starts[k])
            runs.append(sex_chromosomes.of_males(run, is_male) if self.on_y[own[0]] else run)
        return runs

    def _names_of(self, columns: Ints) -> list[str]:
        return [self.names[column] for column in columns.tolist()]

    def _marked(self, columns: Ints, reading: Reading, account: Account) -> Bools:
        """Return the variants that a negative position leaves out. To GEMMA it means unknown."""
        is_negative = self.catalogue.facts["position"][columns] < 0
        if reading.kinship is None and not reading.as_is:
            return is_negative
        if count := int(is_negative.sum()):
            account.notice(f"Variants with a negative position are kept, as in GEMMA: {count:,}.")
        return np.zeros_like(is_negative)

    def _tell_of_gaps(
        self, missing: Ints, columns: Ints, n_rows: int, reading: Reading, account: Account
    ) -> None:
        gappy = self._names_of(columns[missing > 0])
        if gappy and reading.missing != "mean":
            raise InputError(
                "genotypes are missing in {count:,} of {total:,} variants: {columns}. Use "
                "{option.missing:mean} or {option.missing:drop-columns}",
                count=len(gappy),
                total=len(columns),
                columns=gappy,
            )
        gaps.tell_of_means(missing, n_rows, gappy, account)
        if not gappy and reading.missing == "mean":
            account.notice("No genotype is missing, so none was filled with its variant's mean.")


def opened(paths: Sequence[Path], reading: Reading, account: Account) -> Plink:
    refuse_options(reading, "a PLINK file", "maf")
    resolved = [path.resolve() for path in paths]
    for place, path in enumerate(resolved):
        if path in resolved[:place]:
            raise InputError(f"{paths[place]} is given twice")
    filesets = [_fileset(path, reading, account) for path in paths]
    samples, variants = filesets[0].samples, [each.variants for each in filesets]
    facts = {
        key: np.hstack([each.described[key] for each in variants]) for key in variants[0].described
    }
    catalogue = Catalogue(VARIANT, [name for each in variants for name in each.names], facts)
    orders = [_order_in(each, filesets[0]) for each in filesets]
    nowhere, sexes = np.zeros(len(catalogue.names), dtype=bool), samples.values[:, _SEX]
    plain = Plink(samples, catalogue, filesets, orders, nowhere, nowhere)
    are_alike = reading.as_is or np.isnan(sexes).all()
    on_x, on_y = sex_chromosomes.on_x_and_y(
        facts["chromosome"],
        _n_autosomes(filesets),
        sexes,
        lambda columns: plain.values(np.arange(len(samples)), columns).T,
        Account() if are_alike else account,
    )
    if (on_x | on_y).any() and are_alike:
        cause = "as asked" if reading.as_is else "since no sample's sex is known"
        account.notice(f"The chromosomes X and Y are treated like the others, {cause}.")
        return plain
    return replace(plain, on_x=on_x, on_y=on_y)


def _n_autosomes(filesets: list[Fileset]) -> int | None:
    stated = {each.variants.n_autosomes for each in filesets} - {None}
    if len(stated) > 1:
        raise InputError("the filesets are of different species: their lines ##chrSet differ")
    return stated.pop() if stated else None


def _fileset(path: Path, reading: Reading, account: Account) -> Fileset:
    try:
        with path.open("rb") as stream:
            head = stream.read(len(BED_MAGIC))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if head[:2] != BED_MAGIC[:2] or len(head) < len(BED_MAGIC):
        raise InputError(f"{path} is empty or no PLINK {path.suffix or '.bed'} file")
    if not head[2]:
        raise InputError(
            f"{path} has its samples in rows, as before PLINK 1. Convert it with plink --make-bed"
        )
    is_bed = head == BED_MAGIC and path.suffix != ".pgen"
    of_samples = [".fam"] if is_bed else [".psam", ".fam"]
    of_variants = [".bim", ".bim.zst"] if is_bed else [".pvar", ".pvar.zst", ".bim", ".bim.zst"]
    samples = read_samples(partner_of(path, *of_samples), reading, account)
    variants = read_variants(partner_of(path, *of_variants))
    return (Bed if head == BED_MAGIC else Pgen)(path, samples, variants)


def _order_in(fileset: Fileset, first: Fileset) -> Ints:
    """Return where a fileset has each sample of the first. It must have the same ones."""
    if fileset is first:
        return np.arange(len(first.samples))
    ours, theirs = phenotypes.pairs(first.samples), phenotypes.pairs(fileset.samples)
    if ours == theirs:
        return np.arange(len(ours))
    places = {pair: place for place, pair in enumerate(theirs)}
    if sorted(ours) != sorted(places):
        differing = sorted(set(ours) ^ set(theirs))
        raise InputError(
            "{file} and {first} must have the same samples, each once, but differ in {samples}",
            file=str(fileset.path),
            first=str(first.path),
            samples=differing or "those that repeat",
        )
    return np.array([places[pair] for pair in ours])
