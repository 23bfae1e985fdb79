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

_KERNEL_FOLDER = Path(__file__).resolve().parent.parent / "nwsw" / "_kernel"
_PER_INSTRUCTION_SET_SOURCE = _KERNEL_FOLDER / "simd" / "kernel_table.cpp"
_INSTRUCTION_SET_FLAGS: dict[str, dict[str, list[str]]] = {
    "x86_64": {"avx512": ["-mavx512bw", "-mavx512vl"], "avx2": ["-mavx2"], "generic": []},
    "aarch64": {"neon": [], "generic": []},
}
_LINK_FLAGS = "-shared", "-O2", "-s", "-w"
_CPUS = {"x86_64": "x86_64", "amd64": "x86_64", "aarch64": "aarch64", "arm64": "aarch64"}
_SYSTEMS = {"linux": "linux-gnu.2.17", "darwin": "macos.13.0", "win32": "windows-gnu"}


class Python(NamedTuple):
    """The interpreter that an extension module is compiled for."""

    target: str  # Zig's target triple. Naming one keeps Zig from tuning for this machine's CPU.
    headers: Sequence[str]
    libraries: Sequence[str] = ()


def _cpu() -> str | None:
    # On Windows, the machine's CPU may be emulating the one that Python was built for.
    name = (
        sysconfig.get_platform().split("-")[-1] if sys.platform == "win32" else os.uname().machine
    )
    return _CPUS.get(name) if sys.maxsize > 2**32 else None


def runs_here() -> bool:
    """Return whether PyPI has a Zig for this machine; requiring one that it lacks would fail the
    install.
    """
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


def _package_folder(name: str) -> Path:
    spec = find_spec(name)
    if not (spec and spec.origin):
        raise ImportError(f"{name} is not installed")
    return Path(spec.origin).parent


def compile_module(python: Python, module: Path, optimise: bool = True) -> None:
    """Compile and link all kernels into the extension module at the path `module`."""
    nanobind, instruction_sets = (
        _package_folder("nanobind"),
        _INSTRUCTION_SET_FLAGS[python.target.split("-")[0]],
    )
    headers = [
        _KERNEL_FOLDER,
        nanobind / "include",
        nanobind / "ext/robin_map/include",
        *python.headers,
    ]
    zig = [str(_package_folder("ziglang") / "zig"), "c++", "-target", python.target]
    flags = [
        *("-std=c++17", "-fPIC", "-fvisibility=hidden", "-g0", "-w", "-DNDEBUG"),
        *(["-O3"] if optimise else ["-O0", "-fno-sanitize=undefined"]),
        # Older Pythons' headers define this only for MSVC, and take the rest for 32-bit.
        *(["-DMS_WIN64="] if "windows" in python.target else []),
        *(f"-I{folder}" for folder in headers),
        *(f"-DNWSW_HAS_{name.upper()}" for name in instruction_sets),
    ]
    translation_units = [
        *(
            [
                str(_PER_INSTRUCTION_SET_SOURCE),
                f"-DNWSW_BUILD={name}",
                f"-DNWSW_{name.upper()}",
                *simd_flags,
            ]
            for name, simd_flags in instruction_sets.items()
        ),
        [str(nanobind / "src/nb_combined.cpp"), "-fno-strict-aliasing", "-DNB_COMPACT_ASSERTIONS"],
        *(
            [str(path)]
            for path in sorted(_KERNEL_FOLDER.rglob("*.cpp"))
            if path != _PER_INSTRUCTION_SET_SOURCE
        ),
    ]
    # On macOS, Python's own functions are found when it loads the module.
    lookup_flags = ["-undefined", "dynamic_lookup"] if "macos" in python.target else []
    module.parent.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        caches = {f"ZIG_{kind}_CACHE_DIR": folder for kind in ("GLOBAL", "LOCAL")}

        def run(arguments: list[str]) -> None:
            subprocess.run([*zig, *arguments], check=True, env=caches | dict(os.environ))

        objects = [os.path.join(folder, f"{number}.o") for number in range(len(translation_units))]
        # Zig's first link builds the C++ standard library, which takes a minute on one core.
        # Linking an empty file first lets that run alongside the compilation.
        empty_source = os.path.join(folder, "empty.cpp")
        Path(empty_source).touch()
        jobs = [
            [*_LINK_FLAGS, empty_source, "-o", os.path.join(folder, module.name)],
            *(
                [*flags, *unit, "-c", "-o", object_file]
                for unit, object_file in zip(translation_units, objects, strict=True)
            ),
        ]
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(run, jobs))
        run([*_LINK_FLAGS, *lookup_flags, *objects, *python.libraries, "-o", str(module)])
