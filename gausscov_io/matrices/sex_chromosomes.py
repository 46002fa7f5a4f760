"""Which variants lie on X and Y, and on which samples `plink2 --glm` tests them."""

from collections.abc import Callable

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, Singles
from gausscov_core.candidates.names import Stratum
from gausscov_io.base.account import Account
from gausscov_io.genotypes.dosages import Dosages
from gausscov_io.matrices.filesets import Genotypes

MALE, _FEMALE = 1, 2
# PLINK numbers X, Y, XY and MT on from the last autosome.
_HUMAN_AUTOSOMES, _OTHER_CHROMOSOMES = 22, 4
# Males have next to no heterozygous calls on X. So many must be expected before that can be seen.
_FEWEST_EXPECTED = 10
_VARIANTS_TO_INSPECT = 200


def on_x_and_y(
    chromosomes: np.ndarray,
    n_autosomes: int | None,
    sexes: Floats,
    read: Callable[[Ints], Floats],
    account: Account,
) -> tuple[Bools, Bools]:
    """Return which variants lie on each. `read` gives the genotypes of some, with one to a row."""
    bare = {name: name.upper().removeprefix("CHR") for name in set(chromosomes.tolist())}

    def on(*codes: str) -> Bools:
        return np.isin(chromosomes, [name for name in bare if bare[name] in codes])

    def some(code: str) -> Floats:
        columns = np.flatnonzero(on(code))
        spaced = columns[:: len(columns) // _VARIANTS_TO_INSPECT + 1]
        return read(spaced) if len(spaced) else np.zeros((0, len(sexes)))

    last = max((int(code) for code in bare.values() if code.isdecimal()), default=0)
    if n_autosomes is None and last > _HUMAN_AUTOSOMES and not on("X", "Y").any():
        if last > _HUMAN_AUTOSOMES + _OTHER_CHROMOSOMES:
            sign: str | None = f"there is a chromosome {last}"
        else:
            sign = _sign_of_autosomes(some("23"), some("24"), sexes)
        if sign:
            account.notice(f"All numbered chromosomes are taken for autosomes, since {sign}.")
        elif on("23", "24").any():
            n_autosomes = _HUMAN_AUTOSOMES
            account.notice(
                "Chromosomes 23 and 24 are taken for the human X and Y. In another species, add "
                "{option.as_is}.",
                n_autosomes=n_autosomes,
            )
    if n_autosomes is None:
        return on("X"), on("Y")
    return on("X", str(n_autosomes + 1)), on("Y", str(n_autosomes + 2))


def _sign_of_autosomes(on_23: Floats, on_24: Floats, sexes: Floats) -> str | None:
    """Return what shows that these cannot be X and Y, if anything does."""
    if (of_females := on_24[:, sexes == _FEMALE]).size:
        has_calls = np.isnan(of_females).mean() < 1 / 2
        return "the females have genotypes on 24" if has_calls else None
    of_males = np.vstack([on_23, on_24])[:, sexes == MALE]
    counts = (~np.isnan(of_males)).sum(axis=1)
    frequencies = np.nansum(of_males, axis=1) / np.maximum(2 * counts, 1)
    expected = counts @ (2 * frequencies * (1 - frequencies))
    heterozygous = (np.abs(of_males - 1) < 1 / 2).sum()
    is_diploid = expected >= _FEWEST_EXPECTED and heterozygous > expected / 2
    return "the males are heterozygous on 23 or 24" if is_diploid else None


def of_males(genotypes: Genotypes, is_male: Bools) -> Dosages:
    """Return variants of Y with a gap for every other sample."""

    def read(columns: Ints) -> Singles:
        return np.where(is_male, genotypes.with_gaps(columns), np.nan).astype(np.float32)

    everything = np.arange(genotypes.shape[1])
    details = genotypes.details(everything.tolist())
    described = {k: np.array(values, object) for k, values in details.items() if k != "frequency"}
    return Dosages(read, len(is_male), everything, described)


def strata_of(on_x: Bools, on_y: Bools, sexes: Floats) -> list[Stratum]:
    """Return those that differ from a test on all samples. `sexes` has NaN for an unknown one."""
    known, males = np.flatnonzero(~np.isnan(sexes)), np.flatnonzero(sexes == MALE)
    strata = []
    if on_x.any() and len(known) and len(np.unique(sexes)) > 1:
        strata.append(Stratum("X", np.flatnonzero(on_x), known, np.nan_to_num(sexes)[None]))
    if on_y.any() and 0 < len(males) < len(sexes):
        strata.append(Stratum("Y", np.flatnonzero(on_y), males, np.zeros((0, len(sexes)))))
    return strata
