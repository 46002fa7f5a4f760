"""The stages of reading, in their order."""

from dataclasses import replace
from pathlib import Path

from gausscov_cli.reading import in_place, kinds
from gausscov_cli.reading.account import Account
from gausscov_cli.reading.formats import read_sheet
from gausscov_cli.reading.matrix import NO_COVARIATES, Data, to_data
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.orientation import transposed
from gausscov_cli.reading.roles import assign
from gausscov_cli.reading.sheet import Sheet
from gausscov_cli.reading.summaries import check_no_summary_rows
from gausscov_cli.reading.vocabulary import COUNTER
from gausscov_study.errors import InputError


def read_data(path: Path, reading: Reading, account: Account) -> Data:
    """For one target or none, from a table."""
    return _read_table(path, reading, account)[0][0]


def read_traits(path: Path, reading: Reading, account: Account) -> list[list[Data]]:
    """A `Data` for each target. Those of one list share their X."""
    if (open_in_place := in_place.opener(path)) is None:
        return _read_table(path, reading, account)
    from gausscov_cli.reading.in_place.assembly import assembled

    return assembled(open_in_place(path, reading, account), reading, account)


def _read_table(path: Path, reading: Reading, account: Account) -> list[list[Data]]:
    sheet = read_samples(path, reading, account)
    if reading.transpose:  # a name that is no variable's is then a sample's
        samples = [name for name in reading.exclude if not sheet.matching(name)]
        gone = {name for names in account.set_aside.values() for name in names}
        samples = [name for name in samples if name in gone or name in sheet.labels(0)]
        reading = replace(
            reading,
            exclude=tuple(name for name in reading.exclude if name not in samples),
            exclude_sample=(
                *reading.exclude_sample,
                *(name for name in samples if name not in gone),
            ),
        )
    sheet, numbers = without_excluded(sheet, reading, account)
    check_no_summary_rows(sheet, kinds.sample_names(sheet), numbers)
    other = read_sheet(reading.response, reading.of_response, account) if reading.response else None
    roles = assign(sheet, other, reading, account)
    groups = list(to_data(roles, reading.missing, account))
    if not all(group[0].names for group in groups):
        raise InputError(NO_COVARIATES)
    return groups


def read_samples(path: Path, reading: Reading, account: Account) -> Sheet:
    """The table with one row for each sample."""
    if reading.maf is not None:
        raise InputError("--maf filters the variants of a PLINK .bed file")
    sheet = read_sheet(path, reading, account)
    sheet = transposed(sheet, account) if reading.transpose else sheet
    account.samples = len(sheet)
    return sheet


def without_excluded(sheet: Sheet, reading: Reading, account: Account) -> tuple[Sheet, list[int]]:
    """Also gives the 1-based position that each remaining sample had."""
    gone = {
        row
        for row, word in sheet.words.get(0, {}).items()
        if "_" in word and COUNTER.fullmatch(word)
    }
    account.put_aside("counters of reads, not genes", (sheet.words[0][row] for row in sorted(gone)))
    if reading.exclude_sample:
        columns = [
            sheet.labels(j) for j in dict.fromkeys([*kinds.sample_names(sheet), *sheet.words])
        ]
        for name in reading.exclude_sample:
            rows = next(
                (
                    [k for k, c in enumerate(cells) if c == name]
                    for cells in columns
                    if name in cells
                ),
                [],
            )
            if not rows and not (name.isdecimal() and 1 <= int(name) <= len(sheet)):
                raise InputError(f"--exclude-sample {name!r} is no sample's name or position")
            rows = rows or [int(name) - 1]
            account.put_aside("excluded samples", map(sheet.place, rows))
            gone.update(rows)
    kept = [row for row in range(len(sheet)) if row not in gone]
    if not kept:
        raise InputError("every sample is excluded")
    account.samples = len(kept)
    return sheet.with_rows(kept), [row + 1 for row in kept]
