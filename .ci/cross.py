"""Cross-compile the kernels on Linux with Zig, as an install without a compiler would.

    python .ci/cross.py FOLDER [TARGET ...]

For `windows`, FOLDER gets conda-forge's Windows build of this Python, and a wheel for it. For the
others, the kernels are linked and never run. Needs the build's requirements, ziglang, lief and
micromamba.
"""

import os
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import lief
from scikit_build_core import build as scikit_build

PROJECT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(PROJECT / "src/building"))

import nwsw_backend  # noqa: E402
from nwsw_zig import Python, compile_module  # noqa: E402

VERSION = sysconfig.get_python_version()
VERSION_DIGITS = VERSION.replace(".", "")
LINKED_ONLY = {
    "macos-intel": "x86_64-macos.13.0",
    "macos-arm": "aarch64-macos.13.0",
    "musl": "x86_64-linux-musl",
}


def windows_python(home):
    create = "micromamba", "create", "--quiet", "--yes", "--channel", "conda-forge"
    packages = "--platform", "win-64", f"python={VERSION}", "pip"
    subprocess.run([*create, "--prefix", home, *packages], check=True)
    return Python(
        "x86_64-windows-gnu", [f"{home}/include"], [f"{home}/libs/python{VERSION_DIGITS}.lib"]
    )


def windows_wheel(folder):
    module = folder / f"native.cp{VERSION_DIGITS}-win_amd64.pyd"
    compile_module(windows_python(folder / "python"), module)
    tags = {"wheel.tags": f"cp{VERSION_DIGITS}-cp{VERSION_DIGITS}-win_amd64"}
    os.chdir(PROJECT)
    return scikit_build.build_wheel(str(folder), nwsw_backend.settings_to_pack(module) | tags)


def build(name, folder):
    if name == "windows":
        return f"built {windows_wheel(folder)}"
    module = folder / f"native.{name}.so"
    python = Python(LINKED_ONLY[name], [sysconfig.get_path("include")])
    compile_module(python, module, optimise=False)
    if not any(
        "PyInit_native" in function.name for function in lief.parse(module).exported_functions
    ):
        sys.exit(f"{module.name} does not export PyInit_native, so Python could not import it")
    return f"linked {module.name}"


def main():
    lief.logging.disable()
    folder = Path(sys.argv[1]).resolve()
    folder.mkdir(exist_ok=True)
    names = sys.argv[2:] or ["windows", *LINKED_ONLY]
    with ThreadPoolExecutor(2) as pool:  # Much of each build is on one core.
        for line in pool.map(partial(build, folder=folder), names):
            print(line, flush=True)


if __name__ == "__main__":
    main()
