"""What the user says about a file."""

from dataclasses import dataclass, fields
from os import PathLike
from pathlib import Path
from typing import Any

from gausscov_io.base.messages import InputError, Message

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
    weights: str | None = None
    clusters: str | None = None
    offset: str | None = None
    kinship: str | None = None
    covariates: tuple[str, ...] = ()
    keep: Path | None = None
    remove: Path | None = None
    extract: Path | None = None
    # No options: the decimal mark that was found in a model's data, or was given for them.
    likely_decimal: str | None = None
    former_decimal: str | None = None
    as_is: bool = False
    use: tuple[str, ...] = ()

    def may_guess_about(self, name: str) -> bool:
        """Return whether a guess may set the row or column of this name aside, or refuse it."""
        return not self.as_is and name not in self.use

    @property
    def row_columns(self) -> dict[str, str]:
        """The columns that describe the rows, under the option that names each."""
        named = {"weights": self.weights, "clusters": self.clusters, "offset": self.offset}
        return {option: name for option, name in named.items() if name is not None}

    @property
    def of_response(self) -> "Reading":
        """The options that also hold for the response file."""
        return Reading(
            missing_value=self.missing_value,
            not_missing=self.not_missing,
            key=self.key,
            as_is=self.as_is,
            use=self.use,
        )

    @property
    def missing_words(self) -> frozenset[str]:
        """The cells that mean missing, in lower case. An empty cell always does."""
        words = {word.strip().casefold() for word in _MISSING_WORDS + self.missing_value}
        return frozenset(words - {word.strip().casefold() for word in self.not_missing if word})


def checked_reading(**given: Any) -> Reading:
    """Return a reading from loose values: a number for a name, an item for a list, or None."""
    values = {name: value for name, value in given.items() if value is not None}
    for field in fields(Reading):
        if field.name in values:
            values[field.name] = _tidied(field.name, values[field.name], field.default == ())
    reading = Reading(**values)
    _check_values(reading)
    if reading.key and (reading.by_order or not (reading.response or reading.covariates)):
        raise InputError(
            Message(
                "{option.key} joins a {option.response} file by name, so not with {option.by_order}"
            )
        )
    if reading.all_targets and (reading.target or not reading.response):
        raise InputError(
            Message(
                "{option.all_targets} takes the columns of a {option.response} file, in place of "
                "{option.target}"
            )
        )
    return reading


def _tidied(name: str, value: Any, is_list: bool) -> Any:
    if is_list:
        items = [value] if isinstance(value, str | int | float | PathLike) else value
        return tuple(map(str, items))
    if name in ("key", "sheet", "missing", "weights", "clusters", "offset", "kinship"):
        return str(value)
    if name == "delimiter" and value in ("tab", "\\t"):
        return "\t"
    return Path(value) if name in ("response", "keep", "remove", "extract") else value


def _check_values(reading: Reading) -> None:
    if reading.delimiter is not None and len(reading.delimiter) != 1:
        raise InputError(
            "{option.delimiter} must be one character or 'tab', not {given!r}",
            given=reading.delimiter,
        )
    if reading.decimal not in (None, ".", ","):
        raise InputError("{option.decimal} must be . or , and not {given!r}", given=reading.decimal)
    if reading.skip_rows < 0:
        raise InputError("{option.skip_rows} cannot be negative", given=reading.skip_rows)
    if reading.missing not in (None, *POLICIES):
        raise InputError("{option.missing} must be one of {known}", known=", ".join(POLICIES))
    if reading.maf is not None and not 0 <= reading.maf <= 0.5:
        raise InputError("{option.maf} must lie between 0 and 0.5, not {given}", given=reading.maf)
