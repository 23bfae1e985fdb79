"""Biopython's parsers and matrix files, without the cost of importing all of Biopython.

The functions here rely on Biopython's folder layout, and use its public API if that has changed.
"""

import atexit
import importlib
import importlib.util
import os
import sys
from contextlib import suppress
from functools import cache
from types import ModuleType

_ALIAS = "nwsw_bio_seqio"


@cache
def seqio_module(name: str) -> ModuleType:
    """Import one module of `Bio.SeqIO`.

    The package's `__init__` loads NumPy and every format, which takes longer than aligning two
    mitochondria. So the module is imported through an empty package with another name and the
    same folder. That skips the `__init__`, and does not affect other users of `Bio.SeqIO`.
    """
    with suppress(Exception):  # A module that needs the `__init__` may fail in any way.
        if _ALIAS not in sys.modules:
            package = sys.modules[_ALIAS] = ModuleType(_ALIAS)
            package.__path__ = [_folder("SeqIO")]
            _load_when_used("Bio.Data", "CodonTable")
        return importlib.import_module(f"{_ALIAS}.{name}")
    return importlib.import_module(f"Bio.SeqIO.{name}")


def _load_when_used(package: str, name: str) -> None:
    """Defer a module's import until it is first used.

    Every Biopython parser imports the genetic codes, which take a fifth of a short run to build.
    """
    if f"{package}.{name}" in sys.modules:
        return
    if (spec := importlib.util.find_spec(f"{package}.{name}")) and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        setattr(sys.modules[package], name, module)


@cache
def matrix_files() -> dict[str, str]:
    """Return the path of each substitution matrix that Biopython ships, by name."""
    folder = _folder("Align", "substitution_matrices", "data")
    if not os.path.isfile(os.path.join(folder, "BLOSUM62")):
        folder = _write_matrices()
    return {
        name: os.path.join(folder, name) for name in sorted(os.listdir(folder)) if name.isupper()
    }


def _write_matrices() -> str:
    """Write the matrices to a temporary folder, using the public loader, which imports NumPy."""
    import shutil
    import tempfile

    from Bio.Align.substitution_matrices import load

    folder = tempfile.mkdtemp(prefix="nwsw-matrices-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for name in load():
        matrix = load(name)
        with open(os.path.join(folder, name), "w", encoding="utf-8") as file:
            print("", *matrix.alphabet, file=file)
            for row in matrix.alphabet:
                print(row, *(f"{matrix[row, column]:g}" for column in matrix.alphabet), file=file)
    return folder


def _folder(*parts: str) -> str:
    spec = importlib.util.find_spec("Bio")
    assert spec and spec.origin, "Biopython is a dependency"
    return os.path.join(os.path.dirname(spec.origin), *parts)
