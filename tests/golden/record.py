"""Records what a released nwsw prints for each case that has no golden file yet.

python tests/golden/record.py PATH_OF_THE_RELEASED_NWSW
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
RECORDED = HERE / "recorded"


def cases():
    lines = (HERE / "cases.txt").read_text(encoding="utf-8").splitlines()
    return dict(line.split(" ", 1) for line in lines if not line.startswith("#"))


def as_recorded(arguments, status, printed):
    """The text of a golden file, for a run in the current folder."""
    written = [word for word in arguments.split() if word.startswith("OUT.")]
    text = Path(written[0]).read_text(encoding="utf-8") if written else printed
    return f"{text}exit status {status}\n" if status else text


def main(program):
    RECORDED.mkdir(exist_ok=True)
    environment = os.environ | {"COLUMNS": "80", "LC_ALL": "C.UTF-8"}
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.symlink(HERE.parent.parent / "data", "data")
        os.symlink(RECORDED, "golden")
        for name, arguments in cases().items():
            if not (path := RECORDED / f"{name}.txt").exists():
                command = [program, *arguments.split()]
                done = subprocess.run(
                    command, capture_output=True, encoding="utf-8", env=environment
                )
                text = as_recorded(arguments, done.returncode, done.stdout)
                path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(os.path.abspath(sys.argv[1]))
