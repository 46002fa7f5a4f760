"""Which variants lie on X and Y, and on which samples `plink2 --glm` tests them."""

import numpy as np

from gausscov_core.base.arrays import Bools, Floats, Ints, Singles
from gausscov_core.candidates.catalogue import chromosome_code
from gausscov_core.candidates.names import Stratum
from gausscov_core.extensions.genotypes.dosages import Dosages
from gausscov_io.matrices.filesets import Genotypes

MALE = 1
# PLINK's numbers for the human X, Y, XY and MT end here.
_LAST_HUMAN_NUMBER = 26


def on_x_and_y(chromosomes: np.ndarray) -> tuple[Bools, Bools]:
    """Return which variants lie on each. 23 and 24 mean them only where the numbers are human."""
    names = set(chromosomes.tolist())
    bare = {name: name.upper().removeprefix("CHR") for name in names}
    numbers = [int(name) for name in bare.values() if name.isdecimal()]
    is_human = max(numbers, default=0) <= _LAST_HUMAN_NUMBER and not {"X", "Y"} & {*bare.values()}
    codes = {name: chromosome_code(name) if is_human else bare[name] for name in names}
    on_x, on_y = ([name for name in names if codes[name] == code] for code in "XY")
    return np.isin(chromosomes, on_x), np.isin(chromosomes, on_y)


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
