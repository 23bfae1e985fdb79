"""Looking up an output format by name.

To add a format, declare an `OutputFormat` in this package, return it from `format_of`, and list
its name in `options/output.py`.
"""

from nwsw.formats.columns import columns_of
from nwsw.formats.writer import OutputFormat
from nwsw.model.columns import TRACEBACK_COLUMNS
from nwsw.options.output import COLUMN_FORMATS
from nwsw.options.values import Options
from nwsw.run.plan import OutputRequirements


def format_of(options: Options) -> OutputFormat:
    """Return the chosen format. Only its module is imported, which keeps start-up fast."""
    match options.chosen_format:
        case "tsv":
            from nwsw.formats.tabular import TSV

            return TSV
        case "csv":
            from nwsw.formats.tabular import CSV

            return CSV
        case "jsonl":
            from nwsw.formats.tabular import JSONL

            return JSONL
        case "fasta":
            from nwsw.formats.tabular import FASTA

            return FASTA
        case "emboss":
            from nwsw.formats.emboss import EMBOSS

            return EMBOSS
        case "sam":
            from nwsw.formats.sam import SAM

            return SAM
        case "paf":
            from nwsw.formats.sam import PAF

            return PAF
        case "blast":
            from nwsw.formats.blast import BLAST

            return BLAST
        case "vcf":
            from nwsw.formats.vcf import VCF

            return VCF
        case "matrix":
            from nwsw.formats.pair_matrix import MATRIX

            return MATRIX
    raise ValueError(f"{options.chosen_format} is not a machine-readable format")


def requirements_of(options: Options) -> OutputRequirements:
    """Return what the run must compute for the chosen format and columns."""
    requirements = format_of(options).requirements
    if options.chosen_format not in COLUMN_FORMATS:
        return requirements
    columns = set(columns_of(options))
    return requirements._replace(
        paths=bool(columns & TRACEBACK_COLUMNS),
        bits=bool(columns & {"bits", "evalue"}),
        evalues="evalue" in columns,
    )
