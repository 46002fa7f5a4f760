"""New rows are read as the model's own data were, unless the user or the file says otherwise."""

from dataclasses import replace
from typing import Any

from gausscov_io.base.options import Reading, checked_reading

# These describe one file. Another with the same meaning may well differ in them.
_OF_THE_LAYOUT = ("transpose", "sheet", "delimiter", "encoding", "header", "skip_rows", "decimal")


def with_meanings(reading: Reading, saved: dict[str, Any], needed: list[str]) -> Reading:
    """Return the user's options with the model's codes for gaps, and its policy for them."""
    policy = saved.get("missing") if saved.get("missing") in ("mean", "drop-rows") else None
    return replace(
        reading,
        missing=reading.missing or policy,
        missing_value=(*reading.missing_value, *saved.get("missing_value", ())),
        not_missing=(*reading.not_missing, *saved.get("not_missing", ())),
        use=(*reading.use, *saved.get("use", ()), *needed),
        likely_decimal=saved.get("likely_decimal"),
        former_decimal=saved.get("decimal"),
    )


def layouts_to_try(reading: Reading, saved: dict[str, Any]) -> list[Reading]:
    """Return the options with the layout of the model's file, and then with less and less of it."""
    unsaid = [k for k in (*_OF_THE_LAYOUT, "as_is") if getattr(reading, k) == getattr(Reading, k)]
    checked = checked_reading(**{name: saved[name] for name in unsaid if name in saved})
    whole = {name: getattr(checked, name) for name in unsaid if name in saved}
    turned = {name: value for name, value in whole.items() if name == "transpose"}
    # A file's own cells tell its decimal mark better than another file's option does.
    undecided = {name: value for name, value in whole.items() if name != "decimal"}
    tries = [replace(reading, **layout) for layout in (undecided, whole, turned, {})]
    return list(dict.fromkeys(tries))
