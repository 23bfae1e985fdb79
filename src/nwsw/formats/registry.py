"""Finding a format by its name. To add one, declare a `Format` in a module here, and list it
in `options/output.py`.
"""

from importlib import import_module

from nwsw.formats.columns import columns_of
from nwsw.formats.format import Format
from nwsw.model.alignment import NEED_PATH
from nwsw.options.given import Options
from nwsw.options.output import TAKE_COLUMNS
from nwsw.run.plan import Needs

# The others' modules have their own names. Each is imported only when it is used.
_MODULES = {"tsv": "tabular", "csv": "tabular", "jsonl": "tabular", "matrix": "pair_matrix"}


def format_of(options: Options) -> Format:
    name = options.chosen_format
    format: Format = getattr(
        import_module(f"nwsw.formats.{_MODULES.get(name, name)}"), name.upper()
    )
    return format


def needs_of(options: Options) -> Needs:
    needs = format_of(options).needs
    if options.chosen_format not in TAKE_COLUMNS:
        return needs
    columns = set(columns_of(options))
    return needs._replace(
        paths=bool(columns & NEED_PATH),
        bits=bool(columns & {"bits", "evalue"}),
        evalues="evalue" in columns,
    )
