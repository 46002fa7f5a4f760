"""`gausscov verify`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

from gausscov_cli.options import Cores, Profile
from gausscov_study.storage.paths import REFERENCE


def verify(
    results: Annotated[Path, Argument(help="The folder of a run.")] = Path("results/quick"),
    claim: Annotated[str | None, Option(help="Recompute this claim alone.", metavar="ID")] = None,
    profile: Annotated[Profile, Option(help="The size at which to recompute it.")] = Profile.paper,
    reference: Annotated[
        Path, Option(help="The run to compare with. Default: the one shipped.", show_default=False)
    ] = REFERENCE,
    cores: Cores = None,
) -> None:
    """Compare a run with the reference. Exits with 1 unless the two are shown to agree.

    \b
    gausscov verify results/paper
    gausscov verify --claim stepwise.eq7.p.2
    """
    from gausscov_study.workflow.one_claim import recompute_claim
    from gausscov_study.workflow.verification import verify_run

    if claim is None:
        verification = verify_run(results, reference)
    else:
        verification = recompute_claim(claim, profile.value, reference, cores)
    print(verification)
    if not verification.passed:
        raise Exit(1)
