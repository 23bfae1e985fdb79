"""Finding a format by its name. To add one, declare a `OutputFormat` in a module here, and list it
in `options/output.py`.
"""

from importlib import import_module

from nwsw.formats.columns import columns_of
from nwsw.formats.format import OutputFormat
from nwsw.model.alignment import TRACEBACK_COLUMNS
from nwsw.options.output import COLUMN_FORMATS
from nwsw.options.values import Options
from nwsw.run.plan import OutputRequirements

# The others' modules have their own names. Each is imported only when it is used.
_MODULES = {"tsv": "tabular", "csv": "tabular", "jsonl": "tabular", "matrix": "pair_matrix"}


def format_of(options: Options) -> OutputFormat:
    name = options.chosen_format
    format: OutputFormat = getattr(
        import_module(f"nwsw.formats.{_MODULES.get(name, name)}"), name.upper()
    )
    return format


def requirements_of(options: Options) -> OutputRequirements:
    needs = format_of(options).requirements
    if options.chosen_format not in COLUMN_FORMATS:
        return needs
    columns = set(columns_of(options))
    return needs._replace(
        paths=bool(columns & TRACEBACK_COLUMNS),
        bits=bool(columns & {"bits", "evalue"}),
        evalues="evalue" in columns,
    )
