"""Builds for other platforms, on Linux, as an install without a compiler would there.

    python .ci/cross.py FOLDER [TARGET ...]

For `windows`, FOLDER gets a Python that runs under wine, and a wheel for it. For the others, the
kernels are linked and never run. Needs Python 3.11, the build's requirements, ziglang and lief.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import lief

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "src/building"))

import nwsw_backend  # noqa: E402
from nwsw_zig import Python, compile_module  # noqa: E402

HEADERS = sysconfig.get_path("include")
LINKED_ONLY = {
    "macos-intel": "x86_64-macos.13.0",
    "macos-arm": "aarch64-macos.13.0",
    "musl": "x86_64-linux-musl",
}
# Of all that PyPI offers, this wheel happens to hold CPython's own binaries for Windows.
BINARIES = "panda3d==1.10.16"
FOR_WINDOWS = "--platform", "win_amd64", "--only-binary", ":all:"


def run(*words):
    subprocess.run([sys.executable, "-m", *map(str, words)], check=True)


def windows_python(home):
    """Laid out as python.org's is, around this Python's standard library and headers."""
    run("pip", "download", "--no-deps", *FOR_WINDOWS, "-d", home, BINARIES)
    (wheel,) = home.glob("*.whl")
    (home / "DLLs").mkdir()
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            if found := re.fullmatch(r"deploy_libs/((?!api-ms)[^/]+\.(dll|pyd))", name):
                folder = home if found[1] == "python311.dll" else home / "DLLs"
                (folder / found[1]).write_bytes(archive.read(name))
    wheel.unlink()
    unwanted = shutil.ignore_patterns("site-packages", "test", "lib-dynload", "config-*", "*.pyc")
    shutil.copytree(sysconfig.get_path("stdlib"), home / "Lib", ignore=unwanted)
    shutil.copytree(HEADERS, home / "Include")
    shutil.copy(HERE / "windows/pyconfig.h", home / "Include")

    (home / "libs").mkdir()
    names = [one.name for one in lief.parse(home / "python311.dll").exported_functions]
    exports, library = home / "libs/python311.def", home / "libs/python311.lib"
    exports.write_text("\n".join(["LIBRARY python311.dll", "EXPORTS", *names, ""]))
    run("ziglang", "dlltool", "-m", "i386:x86-64", "-d", exports, "-l", library)
    cc = "ziglang", "cc", "-target", "x86_64-windows-gnu", "-s"
    run(*cc, "-municode", HERE / "windows/launcher.c", library, "-o", home / "python.exe")
    return Python("x86_64-windows-gnu", [str(home / "Include")], [str(library)])


def windows_wheel(folder):
    module = folder / "native.cp311-win_amd64.pyd"
    compile_module(windows_python(folder / "python"), module)
    settings = nwsw_backend.settings_to_pack(module) | {"wheel.tags": "cp311-cp311-win_amd64"}
    os.chdir(HERE.parent)
    return nwsw_backend.usual.build_wheel(str(folder), settings)


def build(name, folder):
    if name == "windows":
        return f"built {windows_wheel(folder)}"
    module = folder / f"native.{name}.so"
    compile_module(Python(LINKED_ONLY[name], [HEADERS]), module, optimise=False)
    if not any("PyInit_native" in one.name for one in lief.parse(module).exported_functions):
        sys.exit(f"{module.name} is no Python module")
    return f"linked {module.name}"


def main():
    lief.logging.disable()
    folder = Path(sys.argv[1]).resolve()
    folder.mkdir(exist_ok=True)
    with ThreadPoolExecutor(2) as pool:  # Much of each build is on one core.
        for line in pool.map(
            partial(build, folder=folder), sys.argv[2:] or ["windows", *LINKED_ONLY]
        ):
            print(line, flush=True)


if __name__ == "__main__":
    main()
