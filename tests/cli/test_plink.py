import gzip
import io
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import pytest
from matplotlib.figure import Figure

import gausscov_core as gc
from gausscov_cli import read_table

N, Q = 203, 60
MICE = Path("/usr/share/doc/gemma/example")
pytestmark = pytest.mark.filterwarnings("ignore:Filled")


def write_study(G, phenotype=-9, alleles="A G", stem="study"):
    """Two families have a member 007."""
    ids = pd.DataFrame({"FID": [f"f{k // 102}" for k in range(len(G))]})
    ids["IID"] = [f"{k % 102:03}" for k in range(len(G))]
    family = ids.assign(father=0, mother=0, sex=1 + np.arange(len(G)) % 2, y=phenotype)
    family.to_csv(f"{stem}.fam", sep=" ", header=False, index=False)
    lines = (f"{1 + j // 30}\trs{j}\t0\t{1000 * j + 5} {alleles}\n" for j in range(G.shape[1]))
    Path(f"{stem}.bim").write_text("".join(lines))
    Path(f"{stem}.bed").write_bytes(b"\x6c\x1b\x01" + plain.packed(G).tobytes())
    return ids


@pytest.fixture
def study(gausscov):
    G, rng = plain.genotypes(0, N, Q, missing=0.02), np.random.default_rng(1)
    table = write_study(G).assign(age=rng.normal(50, 9, N), sex=rng.choice(["f", "m"], N))
    X = plain.imputed(G)
    table["height"] = 2 * X[:, 4] - 2 * X[:, 40] + table.age / 5 + rng.standard_normal(N)
    table["weight"] = 2 * X[:, 9] + rng.standard_normal(N)
    table.sample(frac=1, random_state=0).to_csv("pheno.tsv", sep="\t", index=False)
    return G, table


def selected(gausscov, *arguments):
    code, out, err = gausscov("select", "study.bed", "--json", *arguments)
    assert code == 0, err
    return pd.DataFrame(json.loads(out)["covariates"]), err


def assert_is_fit_of(found, X, y, **options):
    fit = gc.stepwise(X, np.asarray(y), **options)
    np.testing.assert_allclose(found.coefficient, fit.coef)
    np.testing.assert_allclose(found.p_value, fit.p_values, rtol=1e-6)


def test_the_example_of_plinks_specification(gausscov):
    Path("study.bed").write_bytes(bytes.fromhex("6c1b01 dc0f e70f 6b01"))
    Path("study.bim").write_text("1 snp1 0 1 G A\n1 snp2 0 2 1 2\n1 . 0 3 A C\n")
    Path("study.fam").write_text("".join(f"1 {k} 0 0 1 {k}.5\n" for k in range(6)))
    X = read_table("study.bed").X
    expected = [[2, 0, 0.4, 0, 0, 0], [0, 0.2, 1, 0, 0, 0], [0, 1, 1, 1, 1, 2]]
    np.testing.assert_allclose(X.take(range(3)), expected)
    assert X.labels == ["snp1", "snp2", "1:3:C:A"]


def test_a_phenotype_file_with_adjustments(gausscov, study):
    G, table = study
    roles = [
        "--response",
        "pheno.tsv",
        "--target",
        "height",
        "--include",
        "age",
        "--include",
        "sex",
    ]
    found, err = selected(gausscov, *roles, "--stand-ins", "--plot", "scan.png", "--csv", "out.csv")
    X = np.column_stack([plain.imputed(G), table.age, table.sex == "m"])
    assert_is_fit_of(found, X, table.height, include=[Q, Q + 1])
    assert sorted(found.name) == ["age", "rs4", "rs40", "sex=m"]
    variant = found.set_index("name").loc["rs40"]
    assert variant[["column", "chromosome", "position", "allele"]].tolist() == [41, "2", 40005, "A"]
    assert variant.frequency == pytest.approx(np.nanmean(G[:, 40]) / 2)
    assert f"Filled {np.isnan(G).sum()} missing values" in err and "FID and IID" in err
    assert ",2,40005,A,G," in Path("out.csv").read_text() and Path("scan.png").stat().st_size


@pytest.mark.parametrize("form", ["no header", "comment", "first is NA"])
def test_plinks_conventions_for_phenotype_files(gausscov, study, form):
    G, table = study
    rows = table[["FID", "IID", "weight"]].iloc[:-5].astype({"weight": object})
    rows.loc[:9, "weight"] = -9
    rows.loc[0, "weight"] = "NA" if form == "first is NA" else -9
    header = ["#FID", "IID", "weight"] if form == "comment" else False
    rows.to_csv("p.txt", sep=" ", header=header, index=False)
    found, err = selected(gausscov, "--response", "p.txt")
    assert_is_fit_of(found, plain.imputed(G[10:-5]), table.weight[10:-5])
    assert "15 of 203" in err


def test_a_status_in_the_fam_file(gausscov, study):
    G, table = study
    status = 1 + (table.weight > table.weight.median())
    status[:4], status[4:8] = 0, -9
    write_study(G, status)
    found, err = selected(gausscov, "--loss", "logistic", "--include", "sex", "--include", "rs1")
    X = np.column_stack([plain.imputed(G[8:]), 1 + np.arange(8, N) % 2])
    assert_is_fit_of(found, X, status[8:] - 1, loss="logistic", include=[Q, 1])
    assert "coded '1' = 0, '2' = 1" in err and "0 is missing" in err
    assert "Read 199 samples" in selected(gausscov, "--not-missing", "0")[1]


def test_filters_shrink_the_pool(gausscov, study):
    G, table = study
    roles = ["--response", "pheno.tsv", "--target", "weight"]
    frequencies = np.nanmean(G, axis=0) / 2
    kept = (np.minimum(frequencies, 1 - frequencies) >= 0.1) & (np.arange(Q) != 2)
    found, err = selected(gausscov, *roles, "--maf", "0.1", "--exclude", "rs2")
    assert_is_fit_of(found, plain.imputed(G)[:, kept], table.weight)
    assert found.column.tolist() == [10] and f"and {kept.sum()} covariates" in err
    assert gausscov("select", "study.bed", *roles, "--missing", "error")[0] == 2


def test_each_trait_has_its_own_samples(gausscov, study):
    _, table = study
    table.assign(again=table.weight.where(table.index > 20)).drop(columns="sex").to_csv(
        "pheno.tsv", sep="\t", index=False
    )
    roles = ["--response", "pheno.tsv", "--include", "age"]
    together, err = selected(gausscov, *roles, "--all-targets")
    assert list(together.target.unique()) == ["height", "weight", "again"] and "'again' 182" in err
    for trait, found in together.groupby("target"):
        alone = selected(gausscov, *roles, "--target", trait)[0]
        pd.testing.assert_frame_equal(found[list(alone)].reset_index(drop=True), alone)


def test_python_and_predictions_heed_the_counted_allele(gausscov, study):
    G, _ = study
    X, y, _ = read_table("study.bed", response="pheno.tsv", target="height", include="age")
    fit = gc.stepwise(X, y, include="age")
    assert fit.to_frame().position.dropna().sort_values().tolist() == [4005, 40005]
    axes = gc.plot_manhattan(fit, X, y, ax=Figure().subplots())
    assert sorted(text.get_text() for text in axes.texts) == ["rs4", "rs40"]
    roles = ["--response", "pheno.tsv", "--target", "height", "--include", "age"]
    selected(gausscov, *roles, "--save", "model.json")
    write_study(2 - G, alleles="G A", stem="flipped")
    for name in ("study.bed", "flipped.bed"):
        out = gausscov("predict", "model.json", name, "--covariates", "pheno.tsv")[1]
        np.testing.assert_allclose(pd.read_csv(io.StringIO(out)).prediction, fit.predict(X))
    with pytest.raises(ValueError, match="counts the allele A of rs4"):
        fit.predict(
            read_table("flipped.bed", response="pheno.tsv", target="height", include="age").X
        )
    write_study(G, alleles="T C", stem="other")
    assert "has T and C" in gausscov("predict", "model.json", "other.bed")[2]


def lines(count):
    return lambda content: b"".join(content.splitlines(keepends=True)[:count])


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("study.bed", lambda content: content[:-7], "is truncated"),
        ("study.bed", lambda content: b"", "is empty or no PLINK"),
        ("study.bed", lambda content: b"\x6c\x1b\x00" + content[3:], "samples in rows"),
        ("study.bim", lines(59), "the 59 variants"),
        ("study.fam", lines(190), "the 190 samples"),
        ("study.fam", lines(202), "holds more samples than the 202"),
        ("study.bim", lambda content: content.replace(b"rs7\t", b""), "line 8 of study.bim has 5"),
        ("study.fam", None, "cannot read study.fam"),
        ("pheno.tsv", lambda content: content.replace(b"\nf", b"\ng"), "no samples are in common"),
        ("pheno.tsv", lambda content: content + content.splitlines()[1], "must differ"),
    ],
)
def test_bad_files_are_refused(gausscov, study, name, change, message):
    if change:
        Path(name).write_bytes(change(Path(name).read_bytes()))
    else:
        Path(name).unlink()
    code, _, err = gausscov("select", "study.bed", "--response", "pheno.tsv", "--target", "height")
    assert code == 2 and message in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "'PHENO1' is missing for every sample"),
        (["--include", "3"], "Give a name"),
        (["--transpose"], "does not apply"),
        (["--csv", "study.bim"], "is an input"),
        (["--maf", "5"], "between 0 and 0.5"),
    ],
)
def test_bad_options_are_refused(gausscov, study, arguments, message):
    code, _, err = gausscov("select", "study.bed", *arguments)
    assert code == 2 and message in err


@pytest.mark.skipif(not (MICE.is_dir() and shutil.which("plink2")), reason="no gemma-doc or plink2")
def test_five_steps_on_the_mice_agree_with_plinks_conditional_scans(gausscov):
    for end in ("bed", "bim", "fam"):
        content = gzip.decompress((MICE / f"mouse_hs1940.{end}.gz").read_bytes())
        Path(f"study.{end}").write_bytes(content)
    found, _ = selected(gausscov, "--missing", "drop-columns", "--max-covariates", "5")
    assert len(found) == 5
    for step, ours in found.iterrows():
        Path("before").write_text("\n".join(found.name[:step]) + "\n")
        command = "plink2 --bfile study --glm hide-covar allow-no-covars --threads 1 --memory 1000"
        conditions = ["--condition-list", "before"] if step else []
        subprocess.run([*command.split(), *conditions], check=True, capture_output=True)
        theirs = pd.read_csv("plink2.PHENO1.glm.linear", sep="\t").nsmallest(1, "P").iloc[0]
        assert (ours["name"], ours.position) == (theirs.ID, theirs.POS)
        assert ours.single_p_value == pytest.approx(theirs.P, rel=1e-4, abs=0)
