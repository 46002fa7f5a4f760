"""GEO's DataSet SOFT format: `^` opens an entity, `!` gives its attributes, and a table follows."""

import gzip
import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Soft:
    subsets: list[dict[str, str]]
    # A DataFrame with one row for each probe and one column for each sample.
    values: Any

    def samples_where(self, kind: str, description: str) -> set[str]:
        """The samples in subsets of type `kind` whose description has the word `description`."""
        samples = {
            sample.strip()
            for subset in self.subsets
            if subset.get("type") == kind
            and re.search(rf"\b({description})\b", subset.get("description", ""), re.IGNORECASE)
            for sample in subset.get("sample_id", "").split(",")
        }
        if not samples:
            raise ValueError(f"the SOFT file has no {kind!r} subset described as {description!r}")
        return samples


def read_soft(path: Path) -> Soft:
    import pandas as pd

    with gzip.open(path, "rt", encoding="utf-8", errors="replace") as file:
        header, _, rest = file.read().partition("!dataset_table_begin\n")
    table, end, _ = rest.partition("!dataset_table_end")
    if not end:
        raise ValueError("the SOFT file has no complete data table")
    subsets: list[dict[str, str]] = []
    for line in header.splitlines():
        label, _, value = (part.strip() for part in line.partition("="))
        if label.upper() == "^SUBSET":
            subsets.append({})
        elif label.startswith("!subset_") and subsets:
            subsets[-1][label.removeprefix("!subset_")] = value
    frame = pd.read_csv(io.StringIO(table), sep="\t", quoting=3, dtype={"ID_REF": str})
    return Soft(subsets, frame.set_index("ID_REF").filter(regex=r"^GSM\d+$").astype(float))
