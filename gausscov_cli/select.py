"""`gausscov select`."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from gausscov_cli import terminal
from gausscov_cli.options import (
    GENOTYPES,
    ByOrder,
    Clusters,
    Covariates,
    DataFiles,
    Extract,
    Key,
    Kinship,
    Maf,
    NoGuard,
    Nu,
    Null,
    Offset,
    Panel,
    Plot,
    Reader,
    Response,
    Serial,
    Targets,
    Weights,
    reads_a_table,
)
from gausscov_cli.outputs import check_outputs, save_picture
from gausscov_io import InputError
from gausscov_io.base.messages import Audience
from gausscov_io.base.writing import table_text, write_text

if TYPE_CHECKING:
    from gausscov_cli.selections import Selection

_MAX_PANELS, _PANEL_INCHES = 40, (8, 4.5)


@reads_a_table
def select(
    reader: Reader,
    files: DataFiles,
    target: Targets = None,
    all_targets: Annotated[
        bool,
        Panel.RESPONSE.option(
            "Take every other column of --response as a target.", "--all-targets"
        ),
    ] = False,
    response: Response = None,
    key: Key = None,
    by_order: ByOrder = False,
    alpha: Annotated[
        float, Panel.METHOD.option("Stop at the first P-value of at least this.")
    ] = 0.01,
    nu: Nu = 1,
    loss: Annotated[
        str,
        Panel.METHOD.option(
            "squared, huber or l1. kl fits logistic regression and poisson counts as R's glm does, "
            "but with the papers' test, which is stricter for counts. logistic is least squares "
            "through the logistic function.",
            metavar="NAME",
        ),
    ] = "squared",
    repeated: Annotated[
        bool, Panel.METHOD.option("Select again from what is left.", "--repeated")
    ] = False,
    prune: Annotated[
        bool, Panel.METHOD.option("Drop covariates made redundant.", "--prune")
    ] = False,
    interactions: Annotated[
        int | None, Panel.METHOD.option("Offer all products up to this order.", metavar="ORDER")
    ] = None,
    include: Annotated[
        list[str] | None,
        Panel.CHOICE.option("Keep a column in the fit. Repeatable.", metavar="COLUMN"),
    ] = None,
    covariates: Covariates = None,
    extract: Extract = None,
    max_covariates: Annotated[int | None, Panel.METHOD.option("Select at most this many.")] = None,
    min_covariates: Annotated[int, Panel.METHOD.option("Select at least this many.")] = 0,
    maf: Maf = None,
    null: Annotated[
        Null,
        Panel.EXTENSIONS.option("The yardstick. permutation suits skewed data and rare events."),
    ] = Null.gaussian,
    seed: Annotated[int, Panel.EXTENSIONS.option("Of the permutations.")] = 0,
    lookahead: Annotated[
        bool, Panel.EXTENSIONS.option("Also find covariates that mask each other.", "--lookahead")
    ] = False,
    fdr: Annotated[
        float | None,
        Panel.EXTENSIONS.option("Aim at this false discovery rate, in place of --alpha."),
    ] = None,
    stand_ins: Annotated[
        bool,
        Panel.EXTENSIONS.option(
            "List the columns that could take each one's place.", "--stand-ins"
        ),
    ] = False,
    approximations: Annotated[
        int | None, Panel.EXTENSIONS.option("As --repeated, but stop after this many.")
    ] = None,
    no_guard: NoGuard = False,
    weights: Weights = None,
    clusters: Clusters = None,
    kinship: Kinship = None,
    serial: Serial = False,
    offset: Offset = None,
    as_json: Annotated[
        bool, Panel.OUTPUT.option("Print JSON in place of the table.", "--json")
    ] = False,
    csv: Annotated[Path | None, Panel.OUTPUT.option("Save the table as CSV.")] = None,
    save: Annotated[
        Path | None, Panel.OUTPUT.option("Save the model, for `gausscov predict`.")
    ] = None,
    plot: Plot = None,
) -> None:
    """Select the covariates that beat pure noise.

    \b
    gausscov select wine.csv --target quality
    gausscov select genes.tsv.gz --transpose --response labels.csv --repeated
    gausscov select houses.xlsx --target price --interactions 3 --loss huber --json
    gausscov select study.bed --response pheno.tsv --target height --include age --plot scan.png
    gausscov select chr*.pgen --covariates study.eigenvec --remove related.txt
    gausscov select cells.h5ad --target age --clusters donor
    """
    with _failure_as_json(reader, as_json):
        from gausscov_cli import selections as selecting
        from gausscov_core.options import Options, checked

        if not target and response is None and files[0].suffix not in GENOTYPES:
            raise InputError("name the response with --target COLUMN or --response FILE")
        options: dict[str, Any] = {"alpha": alpha, "nu": nu, "loss": loss, "prune": prune}
        options |= {"max_covariates": max_covariates, "min_covariates": min_covariates}
        options |= {"null": null.value, "seed": seed, "lookahead": lookahead, "fdr": fdr}
        options["guard"] = not no_guard
        checked(Options(**options))  # before a large file is read
        repeated = repeated or approximations is not None
        if approximations is not None and approximations < 1:
            raise InputError("--approximations must be at least 1")
        if stand_ins and (repeated or loss != "squared"):
            raise InputError(
                "--stand-ins weighs columns by RSS, in one selection with --loss squared"
            )
        if save and (all_targets or len(target or ()) > 1):
            raise InputError("--save stores the model of one target")
        inputs = [*files, *(covariates or ()), *reader.lists, response, extract]
        check_outputs([*inputs, Path(kinship) if kinship else None], csv, save, picture=plot)
        roles: dict[str, Any] = {
            "target": target,
            "all_targets": all_targets,
            "include": include,
            "maf": maf,
            "covariates": covariates,
            "extract": extract,
        }
        roles |= {"weights": weights, "clusters": clusters, "kinship": kinship, "offset": offset}
        groups = reader.read_traits(files, response=response, key=key, by_order=by_order, **roles)
        traits = reader.account.targets
        if plot and len(traits) > _MAX_PANELS:
            raise InputError(f"--plot draws at most {_MAX_PANELS} targets")
        request = selecting.Request(
            options=options,
            kinship=kinship,
            serial=serial,
            interactions=interactions,
            n_approximations=approximations if repeated else 1,
            with_stand_ins=stand_ins,
            has_several_targets=bool(traits),
        )
        with terminal.passes("Selecting"):
            found = [each for group in groups for each in selecting.selections(group, request)]
        found.sort(key=lambda each: traits.index(each.trait) if each.trait else 0)
        shown = found if interactions else list(map(selecting.renumbered, found))
        chosen, fits = selecting.records(shown, repeated)
        if save:
            selecting.save(found, save)
        if csv:
            write_text(csv, table_text(selecting.columns(found, chosen, repeated, stand_ins)))
        if plot:
            save_picture(plot, [_drawing(each, repeated) for each in found], _PANEL_INCHES)
        if as_json:
            _print_json(found, chosen, fits, reader)
        else:
            print("\n\n".join(selecting.as_text(each, repeated) for each in shown))


@contextmanager
def _failure_as_json(reader: Reader, as_json: bool) -> Iterator[None]:
    try:
        yield
    except (ValueError, OSError, MemoryError) as error:
        if as_json:
            print(
                json.dumps(
                    {
                        "error": terminal.one_line(error),
                        "read": reader.account.record(Audience.COMMAND),
                    }
                )
            )
        raise


def _print_json(
    found: list["Selection"], covariates: list[Any], fits: list[Any], reader: Reader
) -> None:
    notes = list(dict.fromkeys(note for each in found for fit in each.fits for note in fit.notes))
    result = {
        "covariates": covariates,
        "stop_reason": found[-1].last.stop_reason,
        "intercept": fits[0]["intercept"] if len(fits) == 1 else None,
        "fits": fits,
        "notes": notes,
        "read": reader.account.record(Audience.COMMAND),
    }
    if test := found[-1].last._test:
        result["test"] = test
    print(json.dumps(result, allow_nan=False))
    for remark in notes if covariates else found[-1].last._remarks():
        terminal.say(remark)


def _drawing(selection: "Selection", is_repeated: bool) -> Callable[[Any], None]:
    import gausscov_core as gc

    def draw(axes: Any) -> None:
        X, y = selection.X, selection.y
        if selection.last._details:
            gc.plot_manhattan(selection.fits[0], X, y, selection.stand_ins, axes)
        elif selection.stand_ins:
            gc.plot_stand_ins(selection.stand_ins, axes)
        elif is_repeated and selection.fits[0].names:
            offset = selection.data.row_columns.get("offset")
            gc.plot_averaged_fit(selection.fits, X, y, axes, offset=offset and offset.values)
        else:
            gc.plot_path(selection.last, axes)
        axes.set_title(selection.title, loc="left", parse_math=False)

    return draw
