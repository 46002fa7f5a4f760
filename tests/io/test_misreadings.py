"""Each kind of file that invites a silent misreading gives the right table, or a refusal."""

import gzip
import io
import json
import tarfile
import warnings
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
import rdata

from gausscov_cli import read_table
from gausscov_io.cells import sheet
from gausscov_io.formats import bulk, text

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
RNG = np.random.default_rng(0)
TABLE = pd.DataFrame(
    RNG.normal(8, 1, (20, 5)).round(3), [f"S{k:02}" for k in range(20)], [*"abcd", "y"]
).rename_axis("sample")
X, GENES = TABLE.drop(columns="y"), TABLE.drop(columns="y").T.rename_axis("gene")
CSV = TABLE.to_csv()


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TABLE.y.sample(frac=1, random_state=0).to_csv("y.csv")

    def run(content, **options):
        if content is not None:
            Path("t").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table("t", **(options or {"target": "y"}))

    return run


def assert_right(table, expected=X):
    assert list(table.X) == list(expected)
    np.testing.assert_array_equal(table.X, expected)
    np.testing.assert_array_equal(table.y, TABLE.y)


def tabs(frame, **options):
    return frame.to_csv(sep="\t", **options)


def before(frame, **columns):
    return frame.assign(**columns)[[*columns, *frame]]


GCT_13 = before(GENES, weight=[0.1, 5, 3, 9]).T.assign(batch=["na", *[1, 2] * 10]).T
IN_ROWS = {
    "cBioPortal": tabs(before(GENES, Entrez_Gene_Id=[7, 1950, 46, 3]).rename_axis("Hugo_Symbol")),
    "featureCounts": "# Program:featureCounts v2\n"
    + tabs(before(GENES, Chr=1, Start=["1;5", 2, 3, 4], End=9, Strand="+", Length=[5, 6, 70, 8])),
    "GCT 1.2": "#1.2\n4\t20\n" + tabs(before(GENES, Description=[1, 2, 3, 4])),
    "GCT 1.3": "#1.3\n4\t20\t1\t1\n" + tabs(GCT_13.loc[["batch", *"abcd"]].rename_axis("id")),
    "GEO": '!Series_title\t"T"\n' * 50
    + "\n!series_matrix_table_begin\n"
    + tabs(GENES.rename_axis("ID_REF"), quoting=2)
    + "!series_matrix_table_end\n",
    "trailing statistics": tabs(GENES.assign(mean=GENES.mean(axis=1), SD=GENES.std(axis=1))),
    "HTSeq": tabs(GENES.T.assign(__no_feature=np.arange(20) * 900, N_unmapped=5).T),
    "saved index": tabs(GENES.reset_index()),
}


@pytest.mark.parametrize("kind", IN_ROWS)
def test_genes_in_rows(read, kind):
    assert_right(read(IN_ROWS[kind], transpose=True, response="y.csv"))


def test_an_unknown_annotation_is_named_and_can_be_excluded(read):
    content = tabs(before(TABLE.T, weight=[900, 70, 3000, 50, 400]))
    assert "sample 'weight' is far out" in read(content, transpose=True, target="y").report
    for option in ("exclude", "exclude_sample"):
        assert_right(read(content, transpose=True, target="y", **{option: "weight"}))


def test_names_of_variables(read):
    names = ["2310009E13", "nan", "007", "007"]
    table = read(tabs(GENES.set_axis(names)), transpose=True, response="y.csv")
    assert_right(table, X.set_axis(names, axis=1))
    assert "more than once" in table.report
    nameless = read(tabs(GENES, index=False), transpose=True, response="y.csv")
    assert_right(nameless, X.set_axis(["x1", "x2", "x3", "x4"], axis=1))


@pytest.mark.parametrize("transpose", [False, True])
def test_text_genotypes(read, transpose):
    calls = X.map(lambda value: ["AA", "AB", "BB"][int(value * 1000) % 3]).rename_axis(None)
    content = tabs(calls.T if transpose else calls)
    assert_right(read(content, transpose=transpose, response="y.csv"), calls)


def test_joins(read):
    TABLE[["y", "a"]].iloc[::-1].reset_index().to_csv("indexed.csv")
    content = X.drop(columns="a").reset_index().to_csv()
    table = read(content, response="indexed.csv", include="a")
    assert_right(table, X[[*"bcda"]])
    assert "joined on 'sample'" in table.report
    coded = TABLE.assign(code=np.arange(20) ** 2 + 5)
    coded[["code", "y"]].iloc[::-1].reset_index(drop=True).to_csv("coded.csv")
    content = coded.drop(columns="y").reset_index(drop=True).to_csv()
    with pytest.raises(ValueError, match="`key` 'code'"):
        read(content, response="coded.csv", target="y")
    assert_right(read(content, response="coded.csv", key="code"))
    assert_right(read(content.replace("code", "own"), response="coded.csv", key="own=code"))
    with pytest.raises(ValueError, match="pairs other rows"):
        read(X.assign(twin_id=X.index[::-1]).to_csv(), response="y.csv")


def with_row(label, values):
    return CSV + ",".join([label, *(f"{value:.2f}" for value in values)]) + "\n"


def with_cell(cell, **options):
    frame = TABLE.astype(object)
    frame.iloc[4, 2] = cell
    return frame.to_csv(**options)


NOTED = TABLE.assign(note=["fine", "odd"] * 10).to_csv()
REFUSED = [
    ("line 22: 'Mean' looks like a summary", with_row("Mean", TABLE.mean())),
    ("line 22: 'Total .n=20.' looks like", with_row("Total (n=20)", TABLE.sum())),
    ("line 22 looks like a summary", with_row("", TABLE.sum())),
    ("line 22: 'Ø' looks like a summary", with_row("Ø", TABLE.mean())),
    ("line 22: 'SD' looks like a summary", with_row("SD", TABLE.std())),
    ("line 2 opens a quotation mark", NOTED.replace("fine", '"fine', 1)),
    ("line 2 opens a quotation mark", NOTED.replace("fine", '"fine', 2).replace(",", "\t")),
    ("line 6, column 'c': '4,114' is not a number", with_cell("4,114", sep="\t")),
    ("'8.126 kg/m2' is not a number", TABLE.assign(a=TABLE.a.map("{} kg/m2".format)).to_csv()),
    ("units or more names", CSV.replace("y\n", "y\n,mg,mg,kg,cm,points\n")),
    ("line 2 has 5 fields, but the header has 4", TABLE.to_csv(index=False).replace("d,y", "y")),
    ("line 6 has a NUL", with_cell("1\0")),
    ("line 3 has b'Z.xfc", NOTED.replace("fine", "Zü").encode().replace(b"odd", b"Z\xfc", 1)),
    ("it is JSON", TABLE.to_json(orient="records")),
    ("it is HTML", TABLE.to_html()),
    ("HDF5", b"\x89HDF\r\n\x1a\n"),
    ("has a password", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")),
    ("announces 9 rows", "#1.2\n9\t20\n" + tabs(before(GENES, Description="-"))),
]


@pytest.mark.parametrize(("message", "content"), REFUSED, ids=[each[0] for each in REFUSED])
def test_refusals(read, message, content):
    with pytest.raises(ValueError, match=message):
        read(content)


def test_the_advice_for_summary_rows_works(read):
    assert_right(read(with_row("", TABLE.sum()), target="y", exclude_sample=21))
    content = tabs(TABLE.assign(Total=TABLE.sum(axis=1)).T)
    with pytest.raises(ValueError, match="`exclude` 'Total'"):
        read(content, transpose=True, target="y")
    assert_right(read(content, transpose=True, target="y", exclude="Total"))


def in_memory(write, **options):
    write(buffer := io.BytesIO(), **options)
    return buffer.getvalue()


def tarred(buffer):
    with tarfile.open(fileobj=buffer, mode="w:gz") as archive:
        member = tarfile.TarInfo("t.csv")
        member.size = len(CSV)
        archive.addfile(member, io.BytesIO(CSV.encode()))


ARFF = "% c\n@relation r\n" + "".join(f"@ATTRIBUTE '{name}' real\n" for name in TABLE) + "@data\n"
SAME = {
    "comments": "# one\n" * 40 + CSV.replace("S05", "# checked\nS05"),
    "cBioPortal": "#Id\tA\tB\tC\tD\tY\n#1\t1\t1\t1\t1\t1\n" + tabs(TABLE),
    "savetxt": "# " + TABLE.to_csv(sep=" ", index=False),
    "# for row numbers": TABLE.reset_index(drop=True).to_csv(index_label="#"),
    "two rows of header": CSV.replace("sample,a,b,c,d,y", "sample,Before,,,,y\n,a,b,c,d,"),
    "notes of two lines": TABLE.assign(note=[f"{k}, or\nso" for k in range(20)]).to_csv(),
    "dates": TABLE.assign(one=["01.03.2024", "02.03.2024"] * 10, two="2024-03-01 10:00").to_csv(),
    "ARFF": ARFF + TABLE.to_csv(index=False, header=False),
    "Feather": in_memory(TABLE.reset_index().to_feather),
    "Stata": in_memory(TABLE.to_stata),
    "numbers as text": in_memory(TABLE.astype(str).to_parquet),
    "tar": in_memory(tarred),
    "Zstandard": pa.compress(CSV.encode(), "zstd", asbytes=True),
}


@pytest.mark.parametrize("kind", SAME)
def test_read_as_they_come(read, kind):
    assert_right(read(SAME[kind]))


def test_declared_categories(read):
    frame = TABLE.assign(stage=[1, 2, 3, 2] * 5).reset_index(drop=True)
    factor = frame.astype({"stage": str}).astype({"stage": object}).astype({"stage": "category"})
    labels = {"stage": {1: "1", 2: "2", 3: "3"}}
    for write in (
        lambda: pyreadstat.write_sav(frame, "t", variable_value_labels=labels),
        lambda: rdata.write_rds("t", factor),
        lambda: frame.astype({"stage": "category"}).to_parquet("t"),
    ):
        write()
        assert read(None).X.stage.tolist() == ["1", "2", "3", "2"] * 5
    pyreadstat.write_xport(TABLE, "t")
    np.testing.assert_allclose(read(None).X, X)


def test_an_r_list_of_a_vector_and_a_matrix(read):
    rdata.write_rda("t", {"trial": [TABLE.y.to_numpy(), X.to_numpy()]})
    assert_right(read(None), X.set_axis(["x1", "x2", "x3", "x4"], axis=1))


def test_an_archive_of_several(read):
    with zipfile.ZipFile("t", "w") as archive:
        archive.writestr("README", "")
        archive.writestr("t.csv", CSV)
    with pytest.raises(ValueError, match="'README', 't.csv'"):
        read(None)
    assert_right(read(None, target="y", sheet="t.csv"))


def test_codes_for_missing_values(read):
    plink = before(TABLE, FID=0, IID=TABLE.index, PAT=0).assign(y=TABLE.y.mask(X.a > 9, -9))
    table = read(plink.to_csv(sep=" ", index=False), target="y", missing="drop-rows")
    np.testing.assert_array_equal(table.X, X[X.a <= 9])
    assert "-999 in 'c'" in read(with_cell(-999)).report
    content = TABLE.assign(region=["NA", "EU"] * 10).to_csv()
    assert read(content, target="y", not_missing="NA").X.region.tolist() == ["NA", "EU"] * 10
    headless = "?" + TABLE.to_csv(index=False, header=False)[5:]
    assert len(read(headless, target=5, missing_value="?", missing="drop-rows").X) == 19


def test_numbers_as_headings_and_a_covariate_that_counts(read):
    spectra = X.set_axis(["900", "902", "904", "906"], axis=1)
    assert_right(read(spectra.to_csv(), response="y.csv"), spectra)
    assert_right(read(TABLE.assign(dose=range(20)).to_csv()), X.assign(dose=range(20)))


def test_excel_numbers_keep_their_point_beside_text_with_commas(read):
    mixed = TABLE.assign(a=TABLE.a.map(lambda value: f"{value:.4f}".replace(".", ",")))
    assert_right(read(in_memory(mixed.to_excel)))


def test_chinese_names(read):
    named = TABLE.rename(columns={"a": "年龄", "b": "体重"})
    assert_right(read(named.to_csv().encode("gbk")), named.drop(columns="y"))


def test_limits(read, monkeypatch):
    codes = pd.DataFrame({"code": [f"L{k % 1500}x" for k in range(4000)], "y": RNG.random(4000)})
    with pytest.raises(ValueError, match="'code' has 1,500 categories"):
        read(codes.to_csv(index=False))
    monkeypatch.setattr(sheet, "MAX_CELLS", 1000)
    monkeypatch.setattr(text, "start_collecting", None)
    with pytest.raises(ValueError, match="the limit is 1,000"):
        read(gzip.compress(b"1,2,3\n" * 1000))


def test_the_account_is_given_on_failure_too(gausscov):
    TABLE.assign(**{f"g{k}": ["A", "B"] * 10 for k in range(90)}).to_csv("t.csv")
    _, out, err = gausscov("select", "t.csv", "--target", "y", "--json")
    assert err.startswith("Read 20 samples and 94 covariates. The target is 'y'.")
    assert len(json.loads(out)["read"]["notices"]) == 1
    code, out, err = gausscov("select", "t.csv", "--target", "y", "--json", "--include", "z")
    assert (code, json.loads(out)["read"]["samples"]) == (2, 20)
    assert err.startswith("Read 20 samples")


@pytest.mark.parametrize("seed", range(60))
def test_any_dialect_gives_the_table_back(read, monkeypatch, seed):
    rng, taken = np.random.default_rng(seed), []

    def pick(*options):
        return options[rng.integers(len(options))]

    n, q = rng.integers(12, 60, 2)
    values = rng.normal(size=(n, q)) * 10.0 ** rng.integers(-6, 7, q)
    frame = pd.DataFrame(values, [f"s-{k}" for k in range(n)]).add_prefix(pick("g", "é ", "a,b;"))
    frame = frame.assign(site=np.resize(["north", "süd", "x, y"], n), y=rng.normal(size=n))
    frame.iloc[-2, 1] = pick(1.5, np.nan)
    delimiter, decimal = pick((",", "."), (";", ","), ("\t", "."), ("\t", ","), ("|", "."))
    transpose, encoding = pick(False, True), pick("utf-8", "utf-8-sig", "utf-16", "cp1252")
    cells = frame.map(lambda x: repr(x).replace(".", decimal) if isinstance(x, float) else x)
    content = pick("", "# made today\n", "A title\n\n") + (cells.T if transpose else cells).to_csv(
        sep=delimiter, quoting=pick(0, 1), lineterminator=pick("\n", "\r\n", "\r")
    )
    add_lines = bulk.add_lines
    monkeypatch.setattr(bulk, "add_lines", lambda *given: taken.append(1) or add_lines(*given))
    monkeypatch.setattr(text, "FIRST_BLOCK", 300)
    monkeypatch.setattr(text, "BLOCK", 2000)
    data = pick(bytes, gzip.compress)(content.encode(encoding))
    table, expected = (
        read(data, target="y", transpose=transpose, missing="drop-rows"),
        frame.dropna(),
    )
    assert taken
    pd.testing.assert_frame_equal(
        table.X.astype({"site": str}).assign(y=table.y), expected, check_exact=True
    )


@pytest.mark.parametrize("gap", range(4))
@pytest.mark.parametrize("mark", ".,")
def test_a_first_row_of_numbers_with_a_gap_is_no_header(tmp_path, gap, mark):
    rows = np.random.default_rng(0).uniform(1, 9, (12, 4)).round(2)
    rows[:, 0], rows[0, 1:] = np.arange(12) * 1.5, [2.5, 3.5, 4.5]
    rows[0, gap] = np.nan
    pd.DataFrame(rows).to_csv(tmp_path / "t.csv", header=False, index=False, sep=";", decimal=mark)
    with warnings.catch_warnings(action="ignore"):
        assert read_table(tmp_path / "t.csv", missing="mean").X.shape == (12, 4)


@pytest.mark.parametrize("step", [1, -1])
def test_a_dilution_series_holds_no_total(tmp_path, step):
    doses = 2.0 ** np.arange(12)[::step]
    table = pd.DataFrame({"dose": doses, "conc": doses / 4, "y": np.log(doses) + np.sin(doses)})
    table.to_csv(tmp_path / "t.csv", index=False)
    with warnings.catch_warnings(action="ignore"):
        assert len(read_table(tmp_path / "t.csv", target="y").X) == 12
