"""What the user says about a file."""

from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from gausscov_study.errors import InputError

_MISSING_WORDS = ("", "na", "n/a", "#n/a", "<na>", "nan", "null")
POLICIES = ("error", "drop-rows", "drop-columns", "mean")


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The fields are named as the command's options. None means that it is detected."""

    target: tuple[str, ...] = ()
    all_targets: bool = False
    response: Path | None = None
    key: str | None = None
    by_order: bool = False
    include: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    exclude_sample: tuple[str, ...] = ()
    categorical: tuple[str, ...] = ()
    missing: str | None = None
    missing_value: tuple[str, ...] = ()
    not_missing: tuple[str, ...] = ()
    transpose: bool = False
    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    header: bool | None = None
    skip_rows: int = 0
    maf: float | None = None

    @property
    def of_response(self) -> "Reading":
        return Reading(missing_value=self.missing_value, not_missing=self.not_missing, key=self.key)

    @property
    def missing_words(self) -> frozenset[str]:
        words = {word.strip().casefold() for word in _MISSING_WORDS + self.missing_value}
        return frozenset(words - {word.strip().casefold() for word in self.not_missing if word})


def checked_reading(**given: Any) -> Reading:
    """From loose values: numbers for names, one item for a list, None for a default."""
    values = {name: value for name, value in given.items() if value is not None}
    for field in fields(Reading):
        value = values.get(field.name)
        if value is not None and field.default == ():
            items = [value] if isinstance(value, str | int | float) else value
            values[field.name] = tuple(map(str, items))
        elif value is not None and field.name in ("key", "sheet", "missing"):
            values[field.name] = str(value)
    if values.get("delimiter") in ("tab", "\\t"):
        values["delimiter"] = "\t"
    if "response" in values:
        values["response"] = Path(values["response"])
    reading = Reading(**values)
    if reading.delimiter is not None and len(reading.delimiter) != 1:
        raise InputError(f"--delimiter must be one character or 'tab', not {reading.delimiter!r}")
    if reading.decimal not in (None, ".", ","):
        raise InputError(f"--decimal must be . or , and not {reading.decimal!r}")
    if reading.skip_rows < 0:
        raise InputError("--skip-rows cannot be negative")
    if reading.missing not in (None, *POLICIES):
        raise InputError(f"--missing must be one of {', '.join(POLICIES)}")
    if reading.key and (reading.by_order or not reading.response):
        raise InputError("--key joins a --response file by name, so not with --by-order")
    if reading.all_targets and (reading.target or not reading.response):
        raise InputError(
            "--all-targets takes the columns of a --response file, in place of --target"
        )
    if reading.maf is not None and not 0 <= reading.maf <= 0.5:
        raise InputError(f"--maf must lie between 0 and 0.5, not {reading.maf}")
    return reading
