"""Output for programs. A format is a template over the columns, which one writer fills.

To add one, declare a `Format` in a module here, and list it below.
"""

from importlib import import_module

from nwsw.formats.format import Format

# Each format's module, which is imported only when it is used.
FORMATS = {
    "tsv": "tabular",
    "csv": "tabular",
    "jsonl": "tabular",
    "fasta": "fasta",
    "emboss": "emboss",
    "sam": "sam",
    "paf": "paf",
    "blast": "blast",
    "vcf": "vcf",
    "matrix": "pair_matrix",
}
TAKE_COLUMNS = ("tsv", "csv", "jsonl", "matrix")


def load_format(name: str) -> Format:
    format: Format = getattr(import_module(f"{__name__}.{FORMATS[name]}"), name.upper())
    return format
