import gzip
import io
import json
import pickle
import sys
import zipfile

import numpy as np
import pandas as pd
import plain
import pytest
import rdata

import gausscov_core as gc
from gausscov_io.cells import sheet
from gausscov_io.columns import orientation

X, y = (np.round(1000 * part, 2) for part in plain.regression(0, n=30, q=4, signals=2))
FRAME = pd.DataFrame(X, columns=["Größe", "b c", "d", "e"]).assign(y=y)
NAMED = FRAME.set_axis([f"{k}_1" for k in range(30)])
EXPECTED = gc.stepwise(FRAME.drop(columns="y"), y)
CSV = FRAME.to_csv(index=False)


def written(write, **options):
    buffer = io.BytesIO()
    write(buffer, **options)
    return buffer.getvalue()


def zipped(buffer):
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("table.csv", CSV)


def grouped(marks, **options):
    cells = FRAME.map(lambda value: f"{value:,.2f}".translate(str.maketrans(",.-", marks)))
    return cells.to_csv(index=False, **options)


SAME = {
    "clean": CSV,
    "tabs": FRAME.to_csv(index=False, sep="\t"),
    "bars": FRAME.to_csv(index=False, sep="|"),
    "semicolons, as UCI": FRAME.to_csv(index=False, sep=";", quoting=2),
    "decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "thousands": grouped(",.-"),
    "German thousands": grouped(".,-", sep=";"),
    "French thousands": grouped("\u202f,−", sep=";"),
    "Excel's hint": "sep=;\n" + FRAME.to_csv(index=False, sep=";"),
    "byte-order mark": CSV.encode("utf-8-sig"),
    "UTF-16": CSV.encode("utf-16"),
    "UTF-16 without mark": CSV.encode("utf-16-be"),
    "code page": CSV.encode("cp1252"),
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "spaces": CSV.replace(",", " , "),
    "capital target": CSV.replace(",y", ", Y "),
    "empty rows": CSV.replace("\n", "\n\n,,,,\n"),
    "empty columns": "".join(f",{line.replace(',', ',,', 1)},\n" for line in CSV.splitlines()),
    "title": "Trial 7, spring\nexported today\n\n" + CSV,
    "title with as many fields": "Trial,,,,\n" + CSV,
    "row numbers": FRAME.to_csv(),
    "sample names": NAMED.to_csv(index_label="who"),
    "numeric identifiers": FRAME.set_axis(np.arange(30) ** 2 + 9).to_csv(index_label="Patient ID"),
    "R's short header": NAMED.to_csv(index_label=False),
    "R's write.table": FRAME.set_axis(range(1, 31)).to_csv(index_label=False, sep=" ", quoting=2),
    "target first": FRAME[["y", *FRAME.columns[:-1]]].to_csv(index=False),
    "a constant remark": FRAME.assign(remark="checked").to_csv(index=False),
    "gzip": gzip.compress(CSV.encode()),
    "zip": written(zipped),
    "Excel": written(NAMED.to_excel, startrow=2, startcol=1),
    "Parquet": written(NAMED.to_parquet),
    "npz": written(np.savez, X=X, y=y, names=np.array(FRAME.columns[:4], dtype=str)),
}


@pytest.fixture
def select(gausscov, tmp_path):
    def run(content, *options):
        if content is not None:
            (tmp_path / "table").write_bytes(
                content.encode() if isinstance(content, str) else content
            )
        return gausscov("select", "table", "--json", *(options or ("--target", "y")))

    return run


def assert_expected(result, names=None):
    code, out, err = result
    assert code == 0, err
    found = pd.DataFrame(json.loads(out)["covariates"])
    expected = EXPECTED.to_frame().assign(name=names or EXPECTED.names)
    pd.testing.assert_frame_equal(found, expected, rtol=1e-9, atol=0)


@pytest.mark.parametrize("variant", SAME)
def test_same_result_as_the_clean_file(select, variant):
    assert_expected(select(SAME[variant]))


@pytest.mark.parametrize("suffix", ["rds", "rda"])
def test_r_files(select, tmp_path, suffix):
    frame = NAMED.set_axis(NAMED.index.astype(object))
    content = frame if suffix == "rds" else {"trial": frame}
    getattr(rdata, f"write_{suffix}")(tmp_path / "table", content)
    assert_expected(select(None))


def test_files_without_names(select):
    names = [f"x{index + 1}" for index in EXPECTED.indices]
    assert_expected(select(written(np.save, arr=FRAME.to_numpy()), "--target", "5"), names)
    assert_expected(select(FRAME.to_csv(index=False, header=False), "--target", "5"), names)


def test_standard_input(gausscov, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAME["gzip"])))
    assert_expected(gausscov("select", "-", "--target", "y", "--json"))


def test_cyrillic_code_page(select):
    renamed = FRAME.set_axis(
        ["Возраст пациента", "Давление крови", "Рост", "Масса тела", "y"], axis=1
    )
    result = select(renamed.to_csv(index=False).encode("cp1251"))
    assert_expected(result, list(renamed.columns[EXPECTED.indices]))
    assert "cp1251" in result[2]


@pytest.mark.parametrize("label", [False, "gene"])
def test_genes_in_rows_and_a_shuffled_response(select, tmp_path, label):
    NAMED.y.sample(frac=1, random_state=0).to_csv(tmp_path / "y.csv", sep=";")
    genes = NAMED.drop(columns="y").T.assign(description=["a", "long", "free", "text"])
    assert_expected(select(genes.to_csv(index_label=label), "--transpose", "--response", "y.csv"))
    assert_expected(select(NAMED.T.to_csv(index_label=label), "--transpose", "--target", "y"))


def test_unmatched_samples_are_never_guessed(select, tmp_path):
    table = NAMED.drop(columns="y").to_csv()
    NAMED.y[2:].to_csv(tmp_path / "y.csv")
    assert "lacks 2 of the samples: '0_1', '1_1'" in select(table, "--response", "y.csv")[2]
    assert "Dropped 2 of 30" in select(table, "--response", "y.csv", "--missing", "drop-rows")[2]
    NAMED.y.to_csv(tmp_path / "y.csv", index=False)
    assert "--by-order" in select(table, "--response", "y.csv")[2]
    assert_expected(select(table, "--response", "y.csv", "--by-order"))


def changed(row, column, value):
    frame = FRAME.astype(object)
    frame.iloc[row, column] = value
    return frame.to_csv(index=False)


def two_sheets(buffer):
    with pd.ExcelWriter(buffer) as book:
        FRAME.to_excel(book, sheet_name="raw")
        FRAME.to_excel(book, sheet_name="clean")


REFUSED = {
    "line 5, column 'd': 'oops' is not a number": changed(3, 2, "oops"),
    "line 5, column 'd': '1_0' is not a number": changed(3, 2, "1_0"),
    "line 5, column 'y': 'high' is not a number": changed(3, 4, "high"),
    "line 5, column 'd': '1,5' is not a number": changed(3, 2, "1,5"),
    "line 2, column 'd': '0%' is not a number": FRAME.assign(
        d=[f"{k}%" for k in range(30)]
    ).to_csv(),
    "line 5, column 'd': the value is infinite": changed(3, 2, "1e999"),
    "missing in 'd' (1), first in line 5": changed(3, 2, "NA"),
    "missing in 'y' (1)": changed(3, 4, ""),
    "'1,234' may hold a decimal mark": "a;y\n1,234;1\n2,345;2\n3,456;4\n",
    "line 32 has 2 fields": CSV + "1,2\n",
    "line 32 has 6 fields": CSV + "1,2,3,4,5,6\n",
    "'y' is not a column. Did you mean 'yy'": CSV.replace(",y", ",yy"),
    "add --transpose": NAMED.T.to_csv(),
    "fits the columns 4, 5": CSV.replace(",e,", ",y,"),
    "exactly two texts": FRAME.assign(y=list("abc") * 10).to_csv(),
    "both 'A' and 'a'": FRAME.assign(d=list("Aab") * 10).to_csv(),
    "'Total' looks like a summary": pd.concat([NAMED, NAMED.sum().to_frame("Total").T]).to_csv(),
    "y is constant": FRAME.assign(y=1).to_csv(),
    "no rows": "",
    "a header but no rows": "a,y\n",
    "--sheet": written(two_sheets),
    "damaged": SAME["gzip"][:-20],
    "no table in a known format": bytes(range(256)) * 4,
    "it is a pickle": pickle.dumps(FRAME),
    "pickled objects": written(np.save, arr=np.array([{}, {}])),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refused_with_the_cause(select, message):
    code, out, err = select(REFUSED[message])
    assert code == 2
    assert message in err
    assert message in json.loads(out)["error"]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (changed(3, 2, "oops"), ["--exclude", "d"]),
        (changed(3, 2, "oops"), ["--missing-value", "oops", "--missing", "drop-columns"]),
        (changed(3, 2, -999), ["--missing-value", "-999", "--missing", "drop-columns"]),
    ],
)
def test_options_settle_a_bad_column(select, content, options):
    found = json.loads(select(content, "--target", "y", *options)[1])["covariates"]
    expected = gc.stepwise(X, y, exclude=[2]).p_values
    assert [covariate["p_value"] for covariate in found] == pytest.approx(expected)


def test_categories_enter_as_a_group_and_text_targets_are_coded(select):
    site = np.tile(["north", "south", "west"], 10)
    frame = FRAME.assign(y=np.where((site == "west") ^ (np.arange(30) == 0), "ill", "well"))
    frame.insert(1, "site", site)
    _, out, err = select(frame.to_csv())
    found = [(each["name"], each["column"]) for each in json.loads(out)["covariates"]]
    assert found == [("site=south", 2), ("site=west", 2)]
    assert "'ill' = 0, 'well' = 1" in err
    assert "Set aside as sample names or row numbers" in err


def test_too_large_a_table_is_refused(select, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 100)
    assert "the limit is 100" in select(CSV)[2]


@pytest.mark.parametrize("shape", [(3000, 7), (5, 40), (2500, 1100)])
def test_turning_a_table_in_place_moves_no_value(shape):
    values = np.random.default_rng(0).random(shape)
    columns = list(range(1, shape[1]))
    expected = np.vstack([np.full(len(columns), np.nan), values[:, columns]])
    np.testing.assert_array_equal(orientation._narrowed(values, columns, 1), expected)
