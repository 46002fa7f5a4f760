"""Headings and cells that say what they are. Each pattern must match a whole text."""

import re


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE | re.VERBOSE)


ROW_NUMBERS = _pattern(
    r"|unnamed:\ ?\d+(\.\d+)?|\#|x|\.\.\.1|index|idx|level_0|n|n[°º]|no\.?|nr\.?|num(ber)?|"
    r"(row|line)[\ ._-]?(no\.?|nr|num|numbers?|names?|id)?|_n_"
)
SAMPLE_NAMES = _pattern(
    r"\#?(id|fid|iid|eid|seqn|name|barcode|accession|(.*[\ ._-])id|"
    r"(sample|patient|subject|participant|case|obs|observation)s?"
    r"[\ ._-]?(id|names?|no\.?|nr|numbers?)?)"
)
# Among those two, these headings stand above counts and measurements just as often.
PLURALS = _pattern(r"(sample|patient|subject|participant|case|observation)s")
MAY_BE_A_QUANTITY = _pattern(r"case|obs|observation|name|index|no\.?|nr\.?|num(ber)?|row|line")
# What pandas and R's readr call a first column that had no heading.
NO_HEADING = _pattern(r"|unnamed:\ ?0(\.\d+)?|\.\.\.1")
# Genotypes, in which case tells the alleles apart.
ALLELE_PAIRS = _pattern(r"(([a-z])/?\2[\ ;]?)+")
# Words among numbers that are likelier a gap than a category.
MAY_MEAN_MISSING = _pattern(
    r"\W+|n\.?[adr]\.?|n/[ad]|none|nil|miss(ing)?|unk(nown)?|\#.*|x+|b?lo[dq]|nd|err(or)?"
)
VARIABLE_NAMES = _pattern(
    r"\#?(genes?|probes?|probeset|features?|snp|rsid|marker|variable|transcript|protein|id_ref|"
    r"(hugo|hgnc|gene)?[\ ._-]?symbol|entrez|ensembl|locus)([\ ._-]?(gene)?[\ ._-]?(ids?|names?))?"
)
# Columns beside the samples of a table with variables in rows.
ANNOTATION = _pattern(
    r"(entrez|ensembl|refseq|uniprot|hugo|hgnc|ncbi).*|"
    r"(gene|locus|probe|transcript|tax)[\ ._-]?ids?|"
    r"((gene|transcript|eff|effective|exon)[\ ._-]?)?(length|start|end|stop|width|size)|"
    r"(start|end)[\ ._-]?(pos|position)|chr|chrom|chromosome|strand|pos|position|bp|cm|cytoband|"
    r"description|desc|name|gc([\ ._-]?content)?|gweight|gorder|"
    r"(row|base)?[\ ._-]?(means?|median|average|avg|sums?|totals?|sds?|std|stdev|vars?|variance)|"
    r"sem|cv|min|max|p[\ ._-]?val(ue)?|q[\ ._-]?val(ue)?|padj|fdr|adj\.p\.val|aveexpr|"
    r"log2?[\ ._-]?(fc|fold[\ ._-]?change)"
)
_COUNTER = _pattern(
    r"(__)?(no_feature|too_low_aqual|not_aligned|alignment_not_unique)|__ambiguous|"
    r"n_(unmapped|multimapping|nofeature|ambiguous)"
)
SUMMARY = _pattern(
    r"((grand|overall|column|col)[\ ._]?|sub-?)?(totals?|sums?|means?|average|median|"
    r"standard\ (deviation|error)|st(d|d?\.?\ ?dev)\.?|variance|gesamt|summe|mittelwert|moyenne)"
    r"(\ *[(\[].*[)\]]|\ *,?\ *n\ *=.*|\ *±.*)?:?"
)
# Each summary has one of these, in lower case.
SUMMARY_WORDS = re.compile(
    r"total|sum|mean|average|median|standard|std|st\.? ?dev|variance|gesamt|mittel|moy"
)
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_TIME = r"\d{1,2}:\d\d(:\d\d([.,]\d+)?)?(\ ?[ap]m)?(\ ?(z|utc|[+-]\d\d:?\d\d))?"
DATE = _pattern(
    rf"(\d{{4}}([-/.])\d\d?\2\d\d?|\d\d?([-/.])\d\d?\3(\d\d){{1,2}}|"
    rf"\d\d?\.?[-\ ]?{_MONTH}[-\ ]?(\d\d){{1,2}}|{_MONTH}\ \d\d?,?\ \d{{4}})([t\ ]+{_TIME})?|"
    rf"\d{{4}}([-\ ]?({_MONTH}|q[1-4]|w\d\d)|-(0\d|1[0-2]))|{_MONTH}[-\ ]\d{{4}}|{_TIME}"
)
QUANTITY = _pattern(r"[$€£<>≤≥~(]*\s*[-+−]?[$€£]?\d[\d.,'\ ]*\s*(%|[$€£)]|[a-zµμ°/]{1,5}|-)?")
# A longer unit must be set off from its number, or follow a fraction.
LONG_QUANTITY = _pattern(r"[<>≤≥~]?\s*[-+−]?(\d[\d.,]*\s+|\d*[.,]\d+)(?P<unit>[^\d\s.,_-].*)")


def may_hold_names(heading: str) -> bool:
    """Return whether a column under this heading may name rows, samples or variables."""
    patterns = (ROW_NUMBERS, SAMPLE_NAMES, VARIABLE_NAMES)
    return any(pattern.fullmatch(heading.strip()) for pattern in patterns)


def is_read_counter(name: str) -> bool:
    """Return whether this is one of the counters that HTSeq and STAR list among the genes."""
    return "_" in name and bool(_COUNTER.fullmatch(name))  # the first test spares most patterns
