"""Kinship files in each format, and the columns on rows in the command and in saved models."""

import gzip
import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
from benchmarks.dependence import mice
from gausscov_io import InputError, load_model, read_kinship, read_table, save_model

pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning")
N, Q = 60, 240
RNG = np.random.default_rng(0)
COUNTS = np.where(
    RNG.random((N, Q)) < 0.5, plain.genotypes(1, N, Q), plain.genotypes(2, N // 4, Q).repeat(4, 0)
)
Y = 2 * COUNTS[:, 5] + RNG.standard_normal(N // 4).repeat(4) + RNG.standard_normal(N) / 2
# The same IIDs recur in every family, and the third sample has no phenotype.
IDS, USED = [f"f{k // 4}\ti{k % 4}" for k in range(N)], np.arange(N) != 2
KINSHIP = np.cov(COUNTS).astype(np.float32).astype(float)
ORDER = RNG.permutation(N)
SHUFFLED, LOWER = KINSHIP[np.ix_(ORDER, ORDER)], np.tril_indices(N)


@pytest.fixture
def genotypes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.bed").write_bytes(b"\x6c\x1b\x01" + plain.packed(COUNTS).tobytes())
    Path("g.bim").write_text("".join(f"{1 + j // 80} v{j} 0 {j + 1} A G\n" for j in range(Q)))
    values = np.where(USED, Y, -9)
    Path("g.fam").write_text("".join(f"{k} 0 0 1 {y}\n" for k, y in zip(IDS, values, strict=True)))
    for kind, header in {"grm": [], "rel": ["#FID\tIID"]}.items():
        Path(f"k.{kind}.id").write_text("\n".join([*header, *(IDS[k] for k in ORDER)]))
    return read_table("g.bed").X


def lines(rows):
    return "".join("\t".join(map(str, row)) + "\n" for row in rows).encode()


FILES = {
    "k.cXX.txt": lines(KINSHIP),
    "k.grm.bin": SHUFFLED[LOWER].astype("<f4").tobytes(),
    "k.grm.gz": gzip.compress(
        lines((i + 1, j + 1, Q, SHUFFLED[i, j]) for i, j in zip(*LOWER, strict=True))
    ),
    "k.grm.sp": lines((i, j, SHUFFLED[i, j]) for i, j in zip(*LOWER, strict=True)),
    "k.rel": lines(row[: k + 1] for k, row in enumerate(SHUFFLED)),
    "k.rel.bin": np.tril(SHUFFLED).tobytes(),
}


@pytest.mark.parametrize("name", FILES)
def test_each_format_is_matched_to_the_samples(name, genotypes):
    Path(name).write_bytes(FILES[name])
    np.testing.assert_allclose(read_kinship(name, genotypes), KINSHIP[USED][:, USED])
    Path(name).write_bytes(FILES[name][: len(FILES[name]) * 2 // 3 + 1].rstrip(b"0123456789.e-"))
    with pytest.raises(InputError, match=name):
        read_kinship(name, genotypes)


@pytest.mark.parametrize(
    "options", [{}, {"sep": "\t"}, {"index": False}, {"sep": " ", "index_label": False}]
)
def test_a_table_with_names_is_matched_to_a_frame(options, tmp_path):
    names = np.array([f"m{k}" for k in range(N)])
    pd.DataFrame(SHUFFLED, names[ORDER], names[ORDER]).to_csv(tmp_path / "k.txt", **options)
    np.testing.assert_allclose(
        read_kinship(tmp_path / "k.txt", pd.DataFrame(COUNTS, names)), KINSHIP
    )


def test_ids_that_do_not_match_are_named(genotypes):
    Path("k.grm.bin").write_bytes(FILES["k.grm.bin"])
    np.testing.assert_allclose(read_kinship("k", genotypes), KINSHIP[USED][:, USED])
    Path("k.grm.id").write_text(Path("k.grm.id").read_text().replace("f7\t", "g7\t"))
    with pytest.raises(InputError, match="lacks 4 of 59 samples, such as 'f7 i0'"):
        read_kinship("k", genotypes)
    Path("small.txt").write_bytes(lines(KINSHIP[:9, :9]))
    with pytest.raises(InputError, match="the data's 60 samples in their order, but it has 9"):
        read_kinship("small.txt", genotypes)


@pytest.mark.skipif(not shutil.which("plink2"), reason="plink2 is not installed")
@pytest.mark.parametrize(
    "made",
    [
        "--make-rel",
        "--make-rel square zs",
        "--make-rel bin4 triangle",
        "--make-grm-list",
        "--make-grm-bin",
    ],
)
def test_the_files_of_plink2_hold_the_standardised_relationships(made, genotypes):
    subprocess.run(f"plink2 --bfile g {made} --out p".split(), check=True, capture_output=True)
    shares = COUNTS.mean(axis=0) / 2
    units = (COUNTS - 2 * shares)[USED] / np.sqrt(2 * shares * (1 - shares))
    np.testing.assert_allclose(read_kinship("p", genotypes), units @ units.T / Q, atol=1e-5)


def test_an_estimated_kinship_leaves_out_the_tested_chromosome(genotypes):
    X, y = COUNTS[USED], Y[USED]
    fit = gc.stepwise(genotypes, y, kinship="estimate")
    others = (X[:, 80:] - X[:, 80:].mean(axis=0)) / X[:, 80:].std(axis=0)
    wanted = gc.stepwise(X, y, kinship=others @ others.T, max_covariates=1)
    assert fit.names[0] == "v5"
    assert fit.p_values[0] == pytest.approx(wanted.p_values[0], rel=1e-3, abs=0)
    (line,) = gc.plot_manhattan(fit, genotypes, y).lines[:1]
    assert line.get_ydata()[5] == pytest.approx(-np.log10(fit.to_frame().single_p_value[0]), 1e-4)
    with pytest.raises(ValueError, match="cannot be combined with prune on genotypes"):
        gc.stepwise(genotypes, y, kinship="estimate", prune=True)


def test_the_command_takes_a_kinship_and_the_families(genotypes, gausscov):
    Path("k.rel").write_bytes(FILES["k.rel"])
    for flags, keywords in {
        ("--kinship", "k.rel"): {"kinship": KINSHIP[USED][:, USED]},
        ("--clusters", "FID"): {"clusters": (np.arange(N) // 4)[USED]},
        ("--serial",): {"serial": True},
    }.items():
        found = json.loads(gausscov("select", "g.bed", *flags, "--json", "--stand-ins")[1])
        wanted = gc.stepwise(COUNTS[USED], Y[USED], **keywords)
        assert [each["p_value"] for each in found["covariates"]] == pytest.approx(wanted.p_values)
        assert found["fits"][0]["dependence"].keys() == wanted.dependence.keys()


@pytest.fixture
def visits(tmp_path):
    rng = np.random.default_rng(1)
    table = pd.DataFrame(rng.standard_normal((N, 3)), columns=["a", "b", "c"])
    table["log_years"], table["w"] = rng.uniform(0, 3, N), rng.uniform(1, 2, N)
    table["visits"] = rng.poisson(np.exp(table.log_years + table.b))
    table.to_csv(tmp_path / "t.csv", index=False)
    return table


def test_a_model_of_counts_finds_its_offset(visits, gausscov):
    flags = ["--loss", "poisson", "--offset", "log_years", "--weights", "w", "--save", "m.json"]
    assert gausscov("select", "t.csv", "--target", "visits", *flags)[0] == 0
    X, y, _ = read_table("t.csv", target="visits", offset="log_years", weights="w")
    model = gc.GaussianCovariateRegressor(loss="poisson").fit(X, y, offset="log_years", weights="w")
    wanted = model.predict(X, offset="log_years")
    assert model.fit_.names == ["b"]
    save_model(model, "p.json")
    for name in ("m.json", "p.json"):
        np.testing.assert_allclose(load_model(name).predict(visits), wanted)
        rates = gausscov("predict", name, "t.csv", "--offset", "0")[1].split()[1:]
        np.testing.assert_allclose(np.array(rates, float) * np.exp(visits.log_years), wanted)
    visits.drop(columns="log_years").to_csv("new.csv", index=False)
    assert "needs the offset 'log_years'" in gausscov("predict", "m.json", "new.csv")[2]
    save_model(gc.stepwise(X[["b"]], y, loss="poisson", offset=X.log_years.to_numpy()), "u.json")
    with pytest.raises(InputError, match="fitted with an offset"):
        load_model("u.json").predict(visits)


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        (-1, "line 5, column 'w': --weights needs a finite number that is not negative, not '-1'"),
        (np.nan, "line 5, column 'w': the value for --weights is missing"),
    ],
)
def test_a_bad_weight_is_named_by_its_line(cell, message, visits, gausscov):
    visits.loc[3, "w"] = cell
    visits.to_csv("t.csv", index=False)
    command = ["select", "t.csv", "--target", "visits", "--weights", "w"]
    assert message in gausscov(*command, "--missing", "mean")[2]
    assert ("Read 59 samples" in gausscov(*command, "--missing", "drop-rows")[2]) == np.isnan(cell)


@pytest.mark.skipif(not mice.is_installed(), reason="gemma and gemma-doc are not installed")
def test_the_first_step_on_the_mice_is_gemmas_variant(tmp_path):
    bed = mice.unpacked(tmp_path)
    X, y, _ = read_table(bed, maf=0.01, as_is=True)
    gemma = ["gemma", "-bfile", bed.with_suffix(""), "-outdir", tmp_path, "-o", "m"]
    subprocess.run([*gemma, "-gk", "1"], check=True, capture_output=True)
    fit = gc.stepwise(X, y, kinship=read_kinship(tmp_path / "m.cXX.txt", X), max_covariates=1)
    # GEMMA 0.98.5 names this variant in its own scan, with a Wald P-value of 2.58e-17.
    assert fit.names == ["mCV22965443"]
    assert 1 / 3 < fit.to_frame().single_p_value[0] / 2.58e-17 < 3


@pytest.mark.parametrize(("name", "stem"), [("k.grm.bin", "no.king.grm"), ("k.rel", "not.grm.rel")])
def test_only_the_end_of_a_name_tells_the_format(genotypes, name, stem):
    Path(stem + name[5:]).write_bytes(FILES[name])
    shutil.copy("k.grm.id", f"{stem}.id")
    np.testing.assert_allclose(
        read_kinship(stem + name[5:], genotypes), KINSHIP[np.ix_(USED, USED)]
    )


def test_a_gap_is_named_if_it_concerns_the_samples(genotypes):
    def without(sample):
        gap = max(place := int(np.argmax(sample == ORDER)), 1), place if place == 0 else 0
        pairs = [
            (i + 1, j + 1, Q, SHUFFLED[i, j]) for i, j in zip(*LOWER, strict=True) if (i, j) != gap
        ]
        Path("k.grm").write_bytes(lines(pairs))
        return read_kinship("k.grm", genotypes)

    assert np.isfinite(without(2)).all()
    with pytest.raises(InputError, match="has no value for 1 pairs"):
        without(7)
