"""The build backend: scikit-build-core, with a compiler from PyPI where the machine has none."""

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import nwsw_zig
from scikit_build_core import build as usual
from scikit_build_core.build import build_sdist, get_requires_for_build_sdist

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

Settings = dict[str, list[str] | str]

_WITHOUT_CMAKE: Settings = {"wheel.cmake": "false"}


def get_requires_for_build_wheel(config_settings: Settings | None = None) -> list[str]:
    return _requires(usual.get_requires_for_build_wheel, config_settings or {})


def get_requires_for_build_editable(config_settings: Settings | None = None) -> list[str]:
    return _requires(usual.get_requires_for_build_editable, config_settings or {})


def build_wheel(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    with TemporaryDirectory() as folder:
        settings = _with_kernels(config_settings or {}, Path(folder))
        return usual.build_wheel(wheel_directory, settings, metadata_directory)


def build_editable(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    settings = _with_kernels(config_settings or {}, Path("build").resolve())
    return usual.build_editable(wheel_directory, settings, metadata_directory)


def settings_to_pack(module: Path) -> Settings:
    """For a wheel around a module that is compiled already."""
    # As a setting, the path would be split at its dots.
    os.environ["SKBUILD_WHEEL_FORCE_INCLUDE"] = f"{module}=nwsw/_kernel/{module.name}"
    return _WITHOUT_CMAKE | {"wheel.platlib": "true"}


def _requires(hook: Callable[[Settings], list[str]], settings: Settings) -> list[str]:
    if _needs_zig():
        return [*hook(settings | _WITHOUT_CMAKE), nwsw_zig.REQUIREMENT]
    return hook(settings)


def _with_kernels(settings: Settings, folder: Path) -> Settings:
    if not _needs_zig():
        if compiler := _own_compiler():
            os.environ["CXX"] = compiler
        return settings
    module = folder / f"native{sysconfig.get_config_var('EXT_SUFFIX')}"
    try:
        nwsw_zig.compile_module(nwsw_zig.this_python(), module)
    except (ImportError, OSError, subprocess.CalledProcessError) as error:
        if os.environ.get("NWSW_REQUIRE_KERNELS", "0") not in ("", "0"):
            raise
        print(f"nwsw will run in plain Python: {error}", file=sys.stderr)
        return settings | _WITHOUT_CMAKE
    return settings | settings_to_pack(module)


def _needs_zig() -> bool:
    has_headers = Path(sysconfig.get_path("include"), "Python.h").exists()
    return not _own_compiler() and has_headers and nwsw_zig.runs_here()


@cache
def _own_compiler() -> str | None:
    """On Windows, MSVC lacks the vector extensions, and GCC misaligns vectors on the stack."""
    if os.environ.get("CXX") or sys.platform == "win32":
        return os.environ.get("CXX")
    # A Mac without developer tools has a c++ all the same, which only offers to install them.
    if sys.platform == "darwin" and not _succeeds("xcode-select", "--print-path"):
        return None
    probe = "-std=c++17", "-fsyntax-only", "-include", "charconv", "-x", "c++", os.devnull
    return next((name for name in ("g++", "clang++", "c++") if _succeeds(name, *probe)), None)


def _succeeds(program: str, *arguments: str) -> bool:
    path = shutil.which(program)
    return bool(path and not subprocess.run([path, *arguments], capture_output=True).returncode)
