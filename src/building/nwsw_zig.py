"""Compiles the kernels with the Clang inside Zig, which pip can install, for any platform.

It does what `_kernel/CMakeLists.txt` does with the machine's own compiler.
"""

import os
import platform
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

REQUIREMENT = "ziglang~=0.17.1"  # Its command line changes between minor versions.

_KERNEL = Path(__file__).resolve().parent.parent / "nwsw" / "_kernel"
_PER_BUILD = _KERNEL / "simd" / "kernel_table.cpp"
_BUILDS: dict[str, dict[str, list[str]]] = {
    "x86_64": {"avx512": ["-mavx512bw", "-mavx512vl"], "avx2": ["-mavx2"], "generic": []},
    "aarch64": {"neon": [], "generic": []},
}
_LINKING = "-shared", "-O2", "-s", "-w"
_CPUS = {"x86_64": "x86_64", "amd64": "x86_64", "aarch64": "aarch64", "arm64": "aarch64"}
_SYSTEMS = {"linux": "linux-gnu.2.17", "darwin": "macos.13.0", "win32": "windows-gnu"}


class Python(NamedTuple):
    """The interpreter that a module is for."""

    target: str  # as Zig names it. That also keeps it from using all that this CPU has
    headers: Sequence[str]
    libraries: Sequence[str] = ()


def _cpu() -> str | None:
    # On Windows, the machine's CPU may be emulating the one that Python was built for.
    name = sysconfig.get_platform().split("-")[-1] if sys.platform == "win32" else os.uname()[4]
    return _CPUS.get(name) if sys.maxsize > 2**32 else None


def runs_here() -> bool:
    """Whether PyPI has a Zig for this machine. To ask in vain would fail the install."""
    is_old_mac = sys.platform == "darwin" and int(platform.mac_ver()[0].split(".")[0]) < 13
    return sys.platform in _SYSTEMS and _cpu() is not None and not is_old_mac


def this_python() -> Python:
    is_musl = "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or "")
    library = Path(sys.base_prefix, "libs", "python{}{}.lib".format(*sys.version_info))
    return Python(
        f"{_cpu()}-{'linux-musl' if is_musl else _SYSTEMS[sys.platform]}",
        [sysconfig.get_path("include"), sysconfig.get_path("platinclude")],
        [str(library)] if sys.platform == "win32" else [],
    )


def _package(name: str) -> Path:
    spec = find_spec(name)
    if not (spec and spec.origin):
        raise ImportError(f"{name} is not installed")
    return Path(spec.origin).parent


def compile_module(python: Python, module: Path, optimise: bool = True) -> None:
    nanobind, builds = _package("nanobind"), _BUILDS[python.target.split("-")[0]]
    headers = [_KERNEL, nanobind / "include", nanobind / "ext/robin_map/include", *python.headers]
    zig = [str(_package("ziglang") / "zig"), "c++", "-target", python.target]
    flags = [
        *("-std=c++17", "-fPIC", "-fvisibility=hidden", "-g0", "-w", "-DNDEBUG"),
        *(["-O3"] if optimise else ["-O0", "-fno-sanitize=undefined"]),
        # Older Pythons' headers define this only for MSVC, and take the rest for 32-bit.
        *(["-DMS_WIN64="] if "windows" in python.target else []),
        *(f"-I{folder}" for folder in headers),
        *(f"-DNWSW_HAS_{name.upper()}" for name in builds),
    ]
    units = [
        *(
            [str(_PER_BUILD), f"-DNWSW_BUILD={name}", f"-DNWSW_{name.upper()}", *own]
            for name, own in builds.items()
        ),
        [str(nanobind / "src/nb_combined.cpp"), "-fno-strict-aliasing", "-DNB_COMPACT_ASSERTIONS"],
        *([str(path)] for path in sorted(_KERNEL.rglob("*.cpp")) if path != _PER_BUILD),
    ]
    # On macOS, Python's own functions are found when it loads the module.
    unbound = ["-undefined", "dynamic_lookup"] if "macos" in python.target else []
    module.parent.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        caches = {f"ZIG_{kind}_CACHE_DIR": folder for kind in ("GLOBAL", "LOCAL")}

        def run(arguments: list[str]) -> None:
            subprocess.run([*zig, *arguments], check=True, env=caches | dict(os.environ))

        objects = [os.path.join(folder, f"{number}.o") for number in range(len(units))]
        # The first link builds the C++ library, for a minute on one core. So make one at once.
        Path(empty := os.path.join(folder, "empty.cpp")).touch()
        jobs = [
            [*_LINKING, empty, "-o", os.path.join(folder, module.name)],
            *([*flags, *unit, "-c", "-o", made] for unit, made in zip(units, objects, strict=True)),
        ]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(run, jobs))
        run([*_LINKING, *unbound, *objects, *python.libraries, "-o", str(module)])
