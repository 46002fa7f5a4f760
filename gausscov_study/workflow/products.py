"""Which tables, figures and documents a plan makes, and what each of them is made from."""

from typing import Any

from gausscov_study.claims.catalogue import load_tables
from gausscov_study.storage.fingerprints import code_of, digest, file_sha256
from gausscov_study.storage.paths import CONFIG, REFERENCE, TEMPLATES
from gausscov_study.storage.plan import PATH_SETTINGS, Plan, Product
from gausscov_study.storage.settings import read_yaml

_JUDGING = ("supplement", "findings", "conclusions", "choices", "formulas", "figures")


def products_of(plan: Plan) -> dict[str, Product]:
    if plan.study:
        code = _code(plan, "compare.stage"), _templates()
        return {"summary": _product(plan, list(plan.experiments), code, _settings(plan))}
    products = _of_the_papers(plan)
    if plan.outdated:  # the rest covers the whole run, and would cover less than it does
        return products
    return products | _of_the_whole_run(plan)


def _of_the_papers(plan: Plan) -> dict[str, Product]:
    writing, drawing = _code(plan, "report.tables"), _code(plan, "report.figure_files")
    products = {}
    for table in load_tables():
        experiments = [name for name in table.experiments if name in plan.experiments]
        is_left_out = plan.config["only"] and not experiments
        if is_left_out or plan.outdated.intersection(table.experiments):
            continue
        title, content = f"{table.place}: {table.title}", repr(table)
        products[f"tables/{table.id}"] = _product(plan, experiments, writing, content, title=title)
        if table.figure:
            figure = _product(plan, experiments, drawing, content, title=title)
            products[f"figures/{table.id}"] = figure
    return products


def _of_the_whole_run(plan: Plan) -> dict[str, Product]:
    judging = [*CONFIG.glob("claims/*.yaml"), *(CONFIG / f"{name}.yaml" for name in _JUDGING)]
    reference = [*REFERENCE.glob("*.csv"), *REFERENCE.glob("*/summary.csv*")]
    basis = [
        _code(plan, "report.documents"),
        [read_yaml(path, as_text=True) for path in sorted(judging)],
        [file_sha256(path) for path in sorted(reference)],
    ]
    everything, products = list(plan.experiments), {}
    for name, entry in read_yaml(CONFIG / "figures.yaml")["article"].items():
        title, needed = entry["title"], entry.get("experiments")
        shown = [
            each
            for each, spec in plan.experiments.items()
            if not spec.parent and (needed is None or each in needed)
        ]
        products[f"figures/{name}"] = _product(plan, shown, basis, title=title)
    products["claims"] = _product(plan, everything, basis, _settings(plan))
    document = _product(plan, [], products["claims"].fingerprint, _templates())
    hearings = [hearing.fingerprint for hearing in plan.hearings.values()]
    witnesses = _product(plan, [], document.fingerprint, hearings, _code(plan, "claims.witnesses"))
    return (
        products
        | dict.fromkeys(["article", "report", "certificate"], document)
        | {"witnesses": witnesses}
    )


def _product(plan: Plan, experiments: list[str], *made_from: Any, title: str = "") -> Product:
    results = [repr(plan.experiments[name]) for name in experiments]
    return Product(experiments, digest(results, made_from), title)


def _code(plan: Plan, module: str) -> str:
    return code_of(f"gausscov_study.{module}").fingerprint(plan.environment)


def _settings(plan: Plan) -> list[Any]:
    """Without `only`, which counts by the experiments that it leaves."""
    ignored = (*PATH_SETTINGS, "only")
    return [{key: value for key, value in plan.config.items() if key not in ignored}, plan.study]


def _templates() -> list[str]:
    return [file_sha256(path) for path in sorted(TEMPLATES.glob("*.*"))]
