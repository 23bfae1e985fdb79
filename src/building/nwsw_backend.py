"""The build backend: scikit-build-core, with a compiler from PyPI where the machine has none.

If the kernels cannot be compiled, the wheel runs in plain Python and holds a file that says why.
"""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from functools import cache, partial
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
_WHY_NOT_COMPILED = "why_not_compiled.txt"  # nwsw.engine.kernels reads it
_PROBE = "-std=c++17", "-fsyntax-only", "-include", "charconv", "-x", "c++", os.devnull
_GET_A_COMPILER = {
    "darwin": "Run `xcode-select --install`",
    "win32": "Use a 64-bit Python, for which pip can fetch the compiler ziglang",
}.get(sys.platform, "Install GCC or Clang")


def get_requires_for_build_wheel(config_settings: Settings | None = None) -> list[str]:
    return _requires(usual.get_requires_for_build_wheel, config_settings or {})


def get_requires_for_build_editable(config_settings: Settings | None = None) -> list[str]:
    return _requires(usual.get_requires_for_build_editable, config_settings or {})


def build_wheel(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    build = partial(usual.build_wheel, wheel_directory, metadata_directory=metadata_directory)
    with TemporaryDirectory() as folder:
        return _build(build, config_settings or {}, Path(folder))


def build_editable(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    build = partial(usual.build_editable, wheel_directory, metadata_directory=metadata_directory)
    return _build(build, config_settings or {}, Path("build").resolve())


def settings_to_pack(module: Path) -> Settings:
    """For a wheel around a module that is compiled already."""
    _include(module)
    return _WITHOUT_CMAKE | {"wheel.platlib": "true"}


def _include(file: Path) -> None:
    # As a setting, the path would be split at its dots.
    os.environ["SKBUILD_WHEEL_FORCE_INCLUDE"] = f"{file}=nwsw/_kernel/{file.name}"


def _requires(hook: Callable[[Settings], list[str]], settings: Settings) -> list[str]:
    if _needs_zig() and not _asks_for_plain_python(settings):
        return [*hook(settings | _WITHOUT_CMAKE), nwsw_zig.REQUIREMENT]
    return hook(settings)


def _build(build: Callable[[Settings], str], settings: Settings, folder: Path) -> str:
    try:
        return _with_kernels(build, settings, folder)
    except _NotCompiled as reason:
        if _is_on(os.environ.get("NWSW_REQUIRE_KERNELS", "")):
            raise SystemExit(f"nwsw's kernels were not compiled: {reason}.") from None
        print(f"nwsw will run in plain Python: {reason}.", file=sys.stderr)
        folder.mkdir(exist_ok=True)
        (folder / _WHY_NOT_COMPILED).write_text(str(reason), "utf-8", "replace")
    _include(folder / _WHY_NOT_COMPILED)
    return build(settings | _WITHOUT_CMAKE)


class _NotCompiled(Exception):
    """The cause, and then a sentence that says what to do, without its full stop."""


def _with_kernels(build: Callable[[Settings], str], settings: Settings, folder: Path) -> str:
    if _asks_for_plain_python(settings):
        raise _NotCompiled("the install was given wheel.cmake=false. Leave that setting out")
    if _needs_zig():
        return build(settings | settings_to_pack(_compiled_by_zig(folder)))
    named = os.environ.get("CXX")
    if compiler := _own_compiler():
        os.environ["CXX"] = compiler
    try:
        return build(settings)
    except SystemExit:  # how scikit-build-core ends when CMake or the compiler fails
        raise _NotCompiled(_why_cmake_failed(named)) from None


def _compiled_by_zig(folder: Path) -> Path:
    module = folder / f"native{sysconfig.get_config_var('EXT_SUFFIX')}"
    try:
        nwsw_zig.compile_module(nwsw_zig.this_python(), module)
    except ImportError as error:
        raise _NotCompiled(
            f"no C++ compiler was found, and {error}. Run `pip install '{nwsw_zig.REQUIREMENT}'`"
        ) from None
    except (OSError, subprocess.CalledProcessError) as error:
        print(error, file=sys.stderr)
        raise _NotCompiled(_failed("the compiler ziglang")) from None
    return module


def _why_cmake_failed(named: str | None) -> str:
    """`named` is the user's own CXX, which may be a command with arguments."""
    if named:
        command = [named] if shutil.which(named) else shlex.split(named, posix=os.name == "posix")
        cure = "Unset CXX or correct it"
        if not (command and shutil.which(command[0])):
            return f"CXX was set to {named}, which was not found. {cure}"
        if not _succeeds(*command, *_PROBE):
            return f"CXX was set to {named}, which cannot compile C++17. {cure}"
    if not _has_headers():
        return "Python's headers were missing. Install them (python3-dev or python3-devel)"
    if not _own_compiler():
        return f"no C++17 compiler was found. {_GET_A_COMPILER}"
    return _failed(f"the build with {'CXX=' if named else ''}{_own_compiler()}")


def _failed(what: str) -> str:
    return f"{what} failed. To see its errors, set NWSW_REQUIRE_KERNELS=1"


def _is_on(value: object) -> bool:
    return str(value).lower() not in ("", "0", "false", "no", "off")


def _asks_for_plain_python(settings: Settings) -> bool:
    return not _is_on(settings.get("wheel.cmake", "true"))


def _has_headers() -> bool:
    return Path(sysconfig.get_path("include"), "Python.h").exists()


def _needs_zig() -> bool:
    return not _own_compiler() and _has_headers() and nwsw_zig.runs_here()


@cache
def _own_compiler() -> str | None:
    """On Windows, MSVC lacks the vector extensions, and GCC misaligns vectors on the stack."""
    if os.environ.get("CXX") or sys.platform == "win32":
        return os.environ.get("CXX")
    # A Mac without developer tools has a c++ all the same, which only offers to install them.
    if sys.platform == "darwin" and not _succeeds("xcode-select", "--print-path"):
        return None
    return next((name for name in ("g++", "clang++", "c++") if _succeeds(name, *_PROBE)), None)


def _succeeds(program: str, *arguments: str) -> bool:
    path = shutil.which(program)
    try:
        return bool(path and not subprocess.run([path, *arguments], capture_output=True).returncode)
    except OSError:  # a program for another CPU, or a script whose interpreter is gone
        return False
