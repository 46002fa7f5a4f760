"""Formats that are known and not read, each with the way to a table that is."""

import re

from gausscov_io.base.messages import InputError

SPARSE = "a sparse matrix. In Python, gc.stepwise takes what scipy.sparse loads"
_IN_PLACE = "it can be the main file, but no response file"
_TEXT = rb"(\xef\xbb\xbf)?\s*"
_FORMATS = {
    rb"\x80[\x02-\x05]": "a pickle, which can run code and is never loaded. Save it as Parquet",
    rb"MATLAB [57]\.": "a MATLAB file. Export it with writetable or writematrix",
    rb"\x89HDF\r\n": f"an HDF5 file. As AnnData {_IN_PLACE}. Export any other as Parquet or CSV",
    rb"%%MatrixMarket": f"Matrix Market. As .mtx or .mtx.gz {_IN_PLACE}",
    rb"\x6c\x1b\x01": f"a PLINK .bed file. Unpacked, and beside its .bim and .fam, {_IN_PLACE}",
    rb"\x6c\x1b[\x02\x10\x11]": f"a PLINK 2 .pgen file. Beside its .pvar and .psam, {_IN_PLACE}",
    rb"##fileformat=VCF|BCF\x02": "a VCF file. Convert it with plink2 --vcf FILE --make-bed",
    rb"BAM\x01|CRAM[\x02\x03]": "an alignment. Count its reads first, as with featureCounts",
    rb"\^(DATABASE|SERIES|DATASET) =": "a GEO SOFT file. Use the series matrix in its place",
    _TEXT + rb'(\[\s*[\[{]|\{\s*")': "JSON. Convert it with pandas.read_json and to_csv",
    _TEXT + rb"(?i:<(\?xml|!doctype|html|table|meta)\b)": "HTML or XML. Open it in a spreadsheet "
    "and save it as .xlsx or CSV",
    rb"SQLite format 3": "an SQLite database. Export a table with sqlite3 -header -csv",
    rb"%PDF-": "a PDF. Export the table as CSV from the program that made it",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive. Unpack it first",
    rb"CDF[\x01\x02]": "NetCDF. Export it with xarray's to_dataframe and to_csv",
    rb"Obj\x01|ORC[\0-\x1f]": "Avro or ORC. Convert it to Parquet",
    rb"FCS[23]\.\d ": "flow cytometry data. Export the events as CSV",
}


def refuse(head: bytes) -> None:
    """Raise an error if a file that starts with these bytes is of such a format."""
    for form, what in _FORMATS.items():
        if re.match(form, head):
            raise InputError(f"it is {what}")
