"""Biopython's parsers and matrix files, without the cost of importing all of Biopython."""

import importlib
import importlib.util
import os
import sys
from types import ModuleType

_ALIAS = "nwsw_bio_seqio"


def seqio_module(name: str) -> ModuleType:
    """A module of `Bio.SeqIO`.

    The package's `__init__` loads NumPy and every format, which takes longer than aligning two
    mitochondria. A bare package over the same folder leaves it out, and leaves `Bio.SeqIO` as it
    is for anyone else in the process.
    """
    if _ALIAS not in sys.modules:
        package = sys.modules[_ALIAS] = ModuleType(_ALIAS)
        package.__path__ = [_folder("SeqIO")]
        _load_when_used("Bio.Data", "CodonTable")
    try:
        return importlib.import_module(f"{_ALIAS}.{name}")
    except ImportError:  # a Biopython that is laid out differently
        return importlib.import_module(f"Bio.SeqIO.{name}")


def _load_when_used(package: str, name: str) -> None:
    """Every parser imports the genetic codes, which take a fifth of a short run to build."""
    if f"{package}.{name}" in sys.modules:
        return
    if (spec := importlib.util.find_spec(f"{package}.{name}")) and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(sys.modules[package], name, module)


def matrix_files() -> dict[str, str]:
    """The path of each matrix that Biopython ships, by name."""
    folder = _folder("Align", "substitution_matrices", "data")
    return {
        name: os.path.join(folder, name) for name in sorted(os.listdir(folder)) if name.isupper()
    }


def _folder(*parts: str) -> str:
    spec = importlib.util.find_spec("Bio")
    assert spec and spec.origin, "Biopython is a dependency"
    return os.path.join(os.path.dirname(spec.origin), *parts)
