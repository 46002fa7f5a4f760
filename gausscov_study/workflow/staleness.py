"""Which files must be made again, for reasons that their names and dates do not show.

Nothing here changes a file. A function that meets a damaged one raises `Damaged`.
"""

from pathlib import Path

from gausscov_study.errors import Damaged
from gausscov_study.storage.plan import Plan
from gausscov_study.storage.receipts import is_current
from gausscov_study.storage.records import read_sealed


def is_stale_dataset(plan: Plan, name: str) -> bool:
    """A record that a dataset is missing is stale if it has turned up, or if it must now fail."""
    from gausscov_study.datasets import preparation  # slow to import, and seldom needed

    path = plan.dataset_file(name)
    if not path.is_file():  # preparing it failed, perhaps because of what was downloaded
        return plan.download_file(name).exists()
    return _records_absence(path) and not preparation.is_still_missing(plan, name)


def is_stale_result(path: Path) -> bool:
    """A study's failures are tried again."""
    return path.is_file() and any(
        key.startswith("status ") and value in ("failed", "no_draw")
        for _, _, measured in read_sealed(path)["results"]
        for key, value in measured.items()
    )


def is_stale_testimony(path: Path) -> bool:
    """A witness that was absent is asked again."""
    return path.is_file() and "absent" in read_sealed(path)


def is_stale_product(plan: Plan, product: str) -> bool:
    """Where none of its files exists, Snakemake sees by itself that they must be made."""
    files = plan.results.glob(f"{product}.*" if "/" in product else "*.*")
    return not is_current(plan, product) and any(path.is_file() for path in files)


def is_finished(plan: Plan, experiment: str) -> bool:
    """Return whether the folder has its result and all that went into it, intact."""
    spec = plan.experiments[experiment]
    results = [plan.result_file(name) for name in (experiment, *spec.baselines.values())]
    datasets = [plan.dataset_file(name) for name in spec.datasets]
    if not all(path.is_file() for path in results + datasets):
        return False
    try:
        for path in results:
            read_sealed(path)
        for path in datasets:
            _records_absence(path)
    except Damaged:
        return False
    return True


def _records_absence(dataset: Path) -> bool:
    from gausscov_study.datasets import prepared

    if "missing" in prepared.describe(dataset):
        return True
    prepared.load(dataset)  # reading the arrays checks them
    return False
