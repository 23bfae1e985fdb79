"""Records a release's interface, and each of its cases that has no golden file yet.

Add the cases to cases.txt under the release's number. Then, in tests/, run this with the Python of
an environment in which that release is installed:

    PYTHON -m golden.record
"""

import json
import os
import subprocess
import sys
import tempfile

from golden.cases import CASES, FOLDERS, HERE, RELEASES, command_text, python_text
from golden.interface import interface, interface_path, released_interface

import nwsw


def run(arguments):
    done = subprocess.run(
        [sys.executable, "-m", "nwsw", *arguments.split()],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | {"COLUMNS": "80", "LC_ALL": "C.UTF-8"},
    )
    return done.returncode, done.stdout, done.stderr


def record(release):
    if not (path := interface_path(release)).exists():
        path.write_text(json.dumps(interface(run), indent=1) + "\n", encoding="utf-8")
    for case in CASES:
        if case.release != release or case.path.exists():
            continue
        if case.is_python:
            text = python_text(case, released_interface(release)["columns"])
        else:
            status, printed, errors = run(case.arguments)
            if status:
                print(f"{case.name}: exit status {status}\n{errors}", end="")
            text = command_text(case, status, printed)
        case.path.write_text(text, encoding="utf-8")
        for name in os.listdir():
            if name.startswith("OUT."):
                os.remove(name)


def main():
    if nwsw.__version__ not in RELEASES:
        sys.exit(f"cases.txt has no heading [{nwsw.__version__}]")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name, path in (FOLDERS | {"data": HERE.parent.parent / "data"}).items():
            os.symlink(path, name)
        record(nwsw.__version__)


if __name__ == "__main__":
    main()
