"""Several filesets, .pgen, covariates, lists and sex chromosomes, with plink2 as the judge."""

import json
import shutil
import subprocess
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import plain
import pytest

import gausscov_core as gc
from gausscov_io import InputError, load_model, read_kinship, read_table, save_model

pgenlib = pytest.importorskip("pgenlib")
pytestmark = pytest.mark.filterwarnings("ignore::gausscov_core.FitWarning", "ignore::UserWarning")
needs_plink2 = pytest.mark.skipif(not shutil.which("plink2"), reason="plink2 is not installed")
N, Q = 203, 40
RNG = np.random.default_rng(0)
COUNTS = plain.genotypes(1, N, Q)
SEX = np.where(np.arange(N) % 3, 2, 1)
Y = COUNTS[:, 4] - COUNTS[:, 27] + RNG.standard_normal(N)
SAMPLES = pd.DataFrame({"FID": np.arange(N) // 2, "IID": [f"s{k}" for k in range(N)]})
VARIANTS = pd.DataFrame(
    {"CHROM": (1 + np.arange(Q) // 20).astype(str), "ID": [f"v{j}" for j in range(Q)]}
)
VARIANTS = VARIANTS.assign(CM=0, POS=100 + np.arange(Q), ALT="A", REF="G")
EVERY = slice(None)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_bed(stem, counts=COUNTS, variants=VARIANTS, rows=EVERY, y=Y, sex=SEX):
    family = SAMPLES.assign(PAT=0, MAT=0, SEX=sex, y=y).iloc[rows]
    family.to_csv(f"{stem}.fam", sep=" ", header=False, index=False)
    variants.to_csv(f"{stem}.bim", sep="\t", header=False, index=False)
    Path(f"{stem}.bed").write_bytes(b"\x6c\x1b\x01" + plain.packed(counts[rows]).tobytes())
    return f"{stem}.bed"


def write_pgen(stem, values, variants=VARIANTS):
    samples = SAMPLES.rename(columns={"FID": "#FID"}).assign(SEX=SEX, height=Y)
    samples.to_csv(f"{stem}.psam", sep="\t", index=False)
    table = variants[["CHROM", "POS", "ID", "REF", "ALT"]].assign(INFO="a note")
    Path(f"{stem}.pvar").write_text("##source=test\n#" + table.to_csv(sep="\t", index=False))
    filled, has_dosages = np.nan_to_num(values.T, nan=-9), bool((values % 1 > 0).any())
    with pgenlib.PgenWriter(f"{stem}.pgen".encode(), N, Q, dosage_present=has_dosages) as writer:
        for column in np.ascontiguousarray(filled):
            writer.append_dosages(column) if has_dosages else writer.append_biallelic(
                column.astype(np.int8)
            )
    return f"{stem}.pgen"


def assert_fit_of(table, X, y=Y, **options):
    fit, wanted = gc.stepwise(table.X, table.y, **options), gc.stepwise(X, y, **options)
    assert fit.indices.tolist() == wanted.indices.tolist() != []
    np.testing.assert_allclose(fit.p_values, wanted.p_values, rtol=1e-5)


def test_filesets_are_one_search_with_one_pool():
    first = write_bed("one", COUNTS[:, :20], VARIANTS[:20])
    second = write_bed("two", COUNTS[:, 20:], VARIANTS[20:], RNG.permutation(N))
    assert_fit_of(read_table([first, second]), COUNTS)
    for other, message in {
        first: "given twice",
        write_bed("few", rows=slice(1, None)): "differ in '0 s0'",
        "absent.bed": "absent.bed does not exist",
    }.items():
        with pytest.raises(InputError, match=message):
            read_table([first, other])


@pytest.mark.parametrize("has_dosages", [False, True])
@pytest.mark.parametrize("options", [{}, {"loss": "huber"}, {"clusters": np.arange(N) // 7}])
def test_a_pgen_is_its_matrix(has_dosages, options):
    values = np.clip(COUNTS + has_dosages * RNG.integers(-8, 9, (N, Q)) / 32, 0, 2)
    values[RNG.random((N, Q)) < 0.02] = np.nan
    assert_fit_of(read_table(write_pgen("p", values)), plain.imputed(values), **options)


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("p.pgen", lambda content: content[:-9]),
        ("p.pvar", lambda content: content[: content.rindex(b"\n", 0, -1)]),
        ("p.psam", lambda content: content[: content.rindex(b"\n", 0, -1)]),
    ],
)
def test_a_pgen_that_does_not_fit_is_named(name, change):
    write_pgen("p", COUNTS)
    Path(name).write_bytes(change(Path(name).read_bytes()))
    with pytest.raises(InputError, match=r"p\.pgen is truncated or damaged, or lacks"):
        read_table("p.pgen")


def test_each_alternative_allele_of_a_site_is_a_column():
    write_pgen("p", COUNTS, VARIANTS.assign(ALT="A,T"))
    codes = RNG.integers(0, 3, (Q, N, 2)).astype(np.int32)
    with pgenlib.PgenWriter(b"p.pgen", N, Q, allele_ct_limit=3) as writer:
        for site in np.sort(codes):
            writer.append_alleles(site.ravel(), allele_ct=3)
    wanted = np.stack([(codes == allele).sum(axis=2).T for allele in (1, 2)], axis=2)
    np.testing.assert_array_equal(read_table("p.pgen").X, wanted.reshape(N, -1))


def test_the_conventions_of_plink2():
    write_bed("g", variants=VARIANTS.drop(columns="CM"))
    cells = [[f"{value}", "north" if k % 2 else "south"] for k, value in enumerate(Y)]
    cells[0][0], cells[1][0], cells[2][1] = "nA", "Nan", "NONE"
    lines = [
        f"{fid}\t{iid}  {y} \t{site}"
        for (fid, iid), (y, site) in zip(SAMPLES.to_numpy(), cells, strict=True)
    ]
    Path("p.txt").write_text("\n".join(["#FID IID\theight site", *lines]))
    table = read_table("g.bed", response="p.txt", target="height", covariates="p.txt")
    np.testing.assert_array_equal(table.y, Y[3:])
    assert table.X.names()[Q:] == ["site=south"]


def glm(*flags):
    subprocess.run(["plink2", *flags, "--out", "o"], check=True, capture_output=True)
    return pd.read_csv(next(Path().glob("o.*.glm.linear")), sep="\t").query("TEST == 'ADD'")


@needs_plink2
@pytest.mark.parametrize("form", ["bed", "pgen"])
def test_samples_variants_and_p_values_are_those_of_plink2(form, gausscov):
    write_bed("g")
    subprocess.run(
        ["plink2", "--bfile", "g", "--make-pgen", "vzs", "--out", "g"],
        check=True,
        capture_output=True,
    )
    components = SAMPLES.assign(a=RNG.standard_normal(N), b=RNG.standard_normal(N))
    components.iloc[5:].assign(b=components.b.mask(components.b > 2, -9)).to_csv(
        "g.eigenvec", sep=" ", header=False, index=False
    )
    SAMPLES.iloc[:180].to_csv("keep.txt", sep="\t", header=False, index=False)
    SAMPLES.iloc[50:60].to_csv("remove.txt", sep=" ", header=False, index=False)
    Path("extract.txt").write_text(" ".join(VARIANTS.ID[5:]) + "\nv999")
    lists = ["--keep", "keep.txt", "--remove", "remove.txt", "--extract", "extract.txt"]
    scan = glm("--bfile", "g", "--glm", "--covar", "g.eigenvec", *lists)
    found = json.loads(
        gausscov(
            "select",
            f"g.{form}",
            "--covariates",
            "g.eigenvec",
            *lists,
            "--json",
            "--save",
            "m.json",
        )[1]
    )
    best = scan.loc[scan.P.idxmin()]
    assert [each["name"] for each in found["covariates"]][:3] == ["PC1", "PC2", best.ID]
    assert found["covariates"][2]["single_p_value"] == pytest.approx(best.P, rel=1e-4, abs=0)
    assert (found["read"]["samples"], found["read"]["covariates"]) == (best.OBS_CT, len(scan) + 2)
    for tally in found["read"]["ledger"]["data"].values():
        assert tally["used"] + sum(tally["set_aside"].values()) == tally["in_file"]
    assert (
        len(gausscov("predict", "m.json", "g.bed", "--covariates", "g.eigenvec")[1].split())
        == N + 1
    )


def with_sex_chromosomes(y):
    counts, sex = COUNTS.copy(), np.where(np.arange(N) < 5, 0, SEX)
    counts[sex == 1, 20:] = 2 * (counts[sex == 1, 20:] > 0)
    counts[(sex != 1) & (np.arange(N) % 10 > 0), 30:] = np.nan  # some women have stray calls
    variants = VARIANTS.assign(CHROM=np.repeat(["1", "1", "X", "Y"], 10))
    return write_bed("g", counts, variants, y=y(counts), sex=sex)


@needs_plink2
@pytest.mark.parametrize("true", [4, 24, 34])
def test_sex_chromosomes_are_tested_as_in_plink2(true):
    noise = np.random.default_rng(1).standard_normal(N) * np.where(SEX == 1, 2, 1) + 2 * SEX
    X, y, _ = read_table(
        with_sex_chromosomes(lambda counts: noise + 2 * np.nan_to_num(counts[:, true]))
    )
    first = gc.stepwise(X, y).to_frame().iloc[0]
    best = glm("--bfile", "g", "--glm", "allow-no-covars").sort_values("P").iloc[0]
    assert first["name"] == best.ID == f"v{true}"
    assert first.single_p_value == pytest.approx(best.P, rel=1e-4, abs=0)


def test_men_who_vary_more_give_no_variant_of_y():
    X = read_table(with_sex_chromosomes(lambda _: Y)).X
    rng = np.random.default_rng(2)
    fits = gc.stepwise_many(
        X, rng.standard_normal((N, 100)) * np.where(SEX == 1, 5, 1)[:, None], 0.05
    )
    assert sum((fit.indices >= 30).any() for fit in fits) <= 5
    y = np.nan_to_num(np.asarray(X)[:, 34]) * 3 + rng.standard_normal(N)
    assert "chromosome Y was judged on all samples" in gc.stepwise(X, y, loss="huber").notes[-1]


REWRITINGS = {
    "reordered": (COUNTS[:, ::-1], lambda variants: variants[::-1]),
    "renamed": (COUNTS, lambda variants: variants.assign(ID=".", CHROM="chr" + variants.CHROM)),
    "swapped": (2 - COUNTS, lambda variants: variants.assign(ALT=variants.REF, REF=variants.ALT)),
    "on the other strand": (COUNTS, lambda v: v.replace({"A": "T", "G": "C", "T": "A"})),
    "as a pgen": (COUNTS, lambda variants: variants),
}


@pytest.mark.parametrize("kind", REWRITINGS)
def test_a_model_gives_its_fitted_values_on_any_rewriting(kind):
    variants = VARIANTS.assign(ID="same")
    variants.loc[5, ["POS", "ALT"]] = variants.POS[4], "T"  # a site with three alleles
    X, y, _ = read_table(write_bed("g", variants=variants))
    save_model(fit := gc.stepwise(X, y), "m.json")
    counts, rewrite = REWRITINGS[kind]
    name = (write_pgen if "pgen" in kind else write_bed)("new", counts, rewrite(variants))
    for new in (name, read_table(name).X):
        with pytest.warns(match="other strand") if "strand" in kind else nullcontext():
            np.testing.assert_allclose(load_model("m.json").predict(new), fit.predict(X))


def test_a_model_refuses_another_variant_by_name():
    save_model(gc.stepwise(*read_table(write_bed("g"))[:2]), "m.json")
    model = load_model("m.json")
    for variants, message in [
        (VARIANTS.assign(ALT="C", REF="A"), "alleles A/G, and here it has C/A"),
        (VARIANTS.assign(POS=VARIANTS.POS + 500), "fitted at 1:104, and here it is at 1:604"),
        (VARIANTS.assign(CHROM="7", ID="."), "'v4', at 1:104, is not among"),
    ]:
        with pytest.raises(InputError, match=message):
            model.predict(write_bed("new", variants=variants))
    moved = write_bed("new", variants=VARIANTS.assign(POS=VARIANTS.POS + 500))
    np.testing.assert_allclose(model.predict(moved, as_is=True), model.predict("g.bed"))
    without = model.predict(write_bed("new", 0 * COUNTS, VARIANTS.assign(ALT="0")))
    only = model.predict(write_bed("new", 0 * COUNTS, VARIANTS.assign(ALT="0", REF="A")))
    np.testing.assert_allclose(without, model.predict(write_bed("new", 0 * COUNTS)))
    np.testing.assert_allclose(only, model.predict(write_bed("new", 0 * COUNTS + 2)))


def chromosomes(*names):
    return VARIANTS.assign(CHROM=np.repeat(names, Q // len(names)))


@pytest.mark.parametrize(
    ("names", "is_human", "told"),
    [
        ((1, 24), False, "the females have genotypes on 24"),
        ((1, 23), False, "the males are heterozygous"),
        ((23, 29), False, "there is a chromosome 29"),
        ((1, 23), True, "taken for the human X and Y"),
        ((1, 24), True, "taken for the human X and Y"),
    ],
)
def test_the_data_say_whether_23_and_24_are_autosomes(names, is_human, told):
    counts = COUNTS.astype(float)
    if is_human:
        counts[SEX == 1, 20:] = 2 * (counts[SEX == 1, 20:] > 0)
        counts[(SEX == 2) & (names[1] == 24), 20:] = np.nan
    table = read_table(write_bed("g", counts, chromosomes(*names)))
    assert told in table.report and bool(table.X.strata) == is_human
    if not is_human:
        assert_fit_of(table, COUNTS)


def test_the_stated_species_decides():
    pvar = Path(write_pgen("g", COUNTS, chromosomes(23, 24, 27, 28))).with_suffix(".pvar")
    pvar.write_text("##chrSet=<ID=1,autosomePairCt=26,X,Y,XY,M>\n" + pvar.read_text())
    strata = read_table("g.pgen", target="height").X.strata
    assert [(each.chromosome, each.columns[0]) for each in strata] == [("X", 20), ("Y", 30)]


def test_what_is_labelled_is_matched_to_the_samples_of_a_file():
    X, y, _ = read_table(write_pgen("g", COUNTS), target="height")
    order, families = RNG.permutation(N), pd.Series(SAMPLES.FID.to_numpy(), y.index)
    kinship = pd.DataFrame(np.cov(COUNTS), y.index, y.index)
    for name, value, shuffled in [
        ("clusters", families, families.iloc[order]),
        ("kinship", kinship, kinship.iloc[order, order]),
    ]:
        wanted = gc.stepwise(X, y.to_numpy(), **{name: value.to_numpy()})
        assert gc.stepwise(X, y.iloc[order], **{name: shuffled}).p_values == pytest.approx(
            wanted.p_values
        )


def test_samples_without_families_meet_their_kinship():
    psam = Path(write_pgen("g", COUNTS)).with_suffix(".psam")
    psam.write_text("#IID\theight\n" + "".join(f"s{k}\t{Y[k]}\n" for k in range(N)))
    Path("k.grm.id").write_text("".join(f"s{k} s{k}\n" for k in reversed(range(N))))
    np.diag(np.arange(N, 0, -1.0)).tofile("k.grm.bin")
    assert read_kinship("k", read_table("g.pgen").X).diagonal().tolist() == list(range(1, N + 1))
