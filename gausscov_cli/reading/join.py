"""Put the rows of a response file in the order of the table's samples."""

from collections import Counter

from gausscov_cli.reading import kinds
from gausscov_cli.reading.account import Account, listing
from gausscov_cli.reading.options import Reading
from gausscov_cli.reading.sheet import Sheet
from gausscov_study.errors import InputError

Pair = tuple[int, int]


def joined(
    sheet: Sheet, other: Sheet, targets: list[int], reading: Reading, account: Account
) -> tuple[Sheet, int | None]:
    """`other` with a row for each of `sheet`, empty where it has none, and the table's key."""
    pair = None if reading.by_order else _key(sheet, other, targets, reading)
    if pair is None:
        _check_order(sheet, other, reading)
        account.notice("The rows of the two files are matched in order.")
        return other, None
    account.join = sheet.heading(pair[0])
    ours, theirs = keys(sheet, pair[0]), keys(other, pair[1])
    for names in (ours, theirs):
        if repeated := [name for name, count in Counter(names).items() if count > 1]:
            raise InputError(
                f"sample names must differ for the join, but {listing(repeated)} repeat"
            )
    row_of = {name: row for row, name in enumerate(theirs)}
    lacking = [name for name in ours if name not in row_of]
    if lacking and (reading.missing not in ("drop-rows", "mean") or len(lacking) == len(ours)):
        advice = "--missing drop-rows leaves unmatched samples out"
        if len(lacking) == len(ours):
            advice = _advice(sheet, theirs, reading) or "--key names the column to join on"
        elif not sheet.has_header and lacking == ours[:1]:
            advice = "If the first row holds names, add --header"
        start = "no samples are in common: " if len(lacking) == len(ours) else ""
        raise InputError(
            f"{start}the response file lacks {len(lacking)} of the samples: {listing(lacking)}. "
            f"It has {listing(theirs, 3)}. {advice}"
        )
    extra = sorted(set(theirs) - set(ours))
    account.notice("Only in the response file, and not used: {}.", map(repr, extra))
    return other.with_rows([row_of.get(name, -1) for name in ours]), pair[0]


def _key(sheet: Sheet, other: Sheet, targets: list[int], reading: Reading) -> Pair | None:
    if reading.key is not None:
        return _named_key(sheet, other, reading.key)
    ours, theirs = (
        kinds.sample_names(sheet),
        [j for j in kinds.sample_names(other) if j not in targets],
    )
    pairs = [(a, b) for a in ours for b in theirs]
    if not ours and not theirs:
        ours, theirs = kinds.row_numbers(sheet), kinds.row_numbers(other)
        if shared := _shared_numbers(sheet, other, {*theirs, *targets}):
            raise InputError(
                f"both files have {shared!r}, which may name the samples. Say so with "
                f"--key {shared!r}, or add --by-order"
            )
        pairs = [(a, b) for a in ours for b in theirs if b not in targets]
    overlaps = {pair: _matching(sheet, other, pair) for pair in pairs}
    if not overlaps:
        return None
    best = max(overlaps, key=lambda pair: len(overlaps[pair]))
    for rival, matching in overlaps.items():
        if 2 * len(matching) > len(overlaps[best]) and not matching <= overlaps[best]:
            names = [f"{sheet.heading(a)!r} with {other.heading(b)!r}" for a, b in (best, rival)]
            raise InputError(f"joining {' or '.join(names)} pairs other rows. Choose with --key")
    return best


def _named_key(sheet: Sheet, other: Sheet, key: str) -> Pair:
    """`a=b` names the table's column and the response file's. A file without it has its own."""
    if "=" in key and not sheet.matching(key):
        ours, theirs = key.split("=", 1)
        return sheet.find(ours, "--key"), other.find(theirs, "--key")
    if not (sheet.matching(key) or other.matching(key) or key.isdecimal()):
        sheet.find(key, "--key")

    def column(table: Sheet) -> int:
        names = kinds.sample_names(table)
        is_implied = len(names) == 1 and not table.matching(key) and not key.isdecimal()
        return names[0] if is_implied else table.find(key, "--key")

    return column(sheet), column(other)


def _shared_numbers(sheet: Sheet, other: Sheet, but: set[int]) -> str | None:
    for column, name in enumerate(other.names):
        if column not in but and other.has_header and name in sheet.names:
            if kinds.are_distinct_integers(other, column):
                return name
    return None


def _matching(sheet: Sheet, other: Sheet, pair: Pair) -> set[Pair]:
    row_of = {name: row for row, name in enumerate(keys(other, pair[1])) if name}
    return {(row, row_of[name]) for row, name in enumerate(keys(sheet, pair[0])) if name in row_of}


def keys(sheet: Sheet, column: int) -> list[str]:
    """A column as sample names. One file may have kept 007 or 7.0 where the other has 7."""
    bare = (name.removesuffix(".0") for name in sheet.labels(column))
    return [name.lstrip("0") or "0" if name.isdecimal() else name for name in bare]


def _advice(sheet: Sheet, theirs: list[str], reading: Reading) -> str | None:
    if not reading.transpose and set(theirs) & set(sheet.names):
        return "Those head the table's columns, so add --transpose"
    return None if sheet.has_header else "If the first row holds names, add --header"


def _check_order(sheet: Sheet, other: Sheet, reading: Reading) -> None:
    if len(other) != len(sheet):
        raise InputError(
            f"the table has {len(sheet)} rows and the response {len(other)}, and they do not both "
            "have sample names to join on. If samples are columns, add --transpose. If the first "
            "row holds names, add --header"
        )
    has_names = kinds.sample_names(sheet) or kinds.row_numbers(sheet) or len(other.names) > 1
    if has_names and not reading.by_order:
        raise InputError(
            "the files do not both have sample names, so rows cannot be matched safely. Name "
            "their column with --key, or add --by-order. If the first row holds names, add --header"
        )
