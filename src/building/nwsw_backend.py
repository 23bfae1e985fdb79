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
from scikit_build_core import build as scikit_build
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
_CXX17_PROBE_ARGUMENTS = (
    "-std=c++17",
    "-fsyntax-only",
    "-include",
    "charconv",
    "-x",
    "c++",
    os.devnull,
)
_GET_A_COMPILER = {
    "darwin": "Run `xcode-select --install`",
    "win32": "Use a 64-bit Python, for which pip can fetch the compiler ziglang",
}.get(sys.platform, "Install GCC or Clang")


def get_requires_for_build_wheel(config_settings: Settings | None = None) -> list[str]:
    return _build_requirements(scikit_build.get_requires_for_build_wheel, config_settings or {})


def get_requires_for_build_editable(config_settings: Settings | None = None) -> list[str]:
    return _build_requirements(scikit_build.get_requires_for_build_editable, config_settings or {})


def build_wheel(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    build = partial(
        scikit_build.build_wheel, wheel_directory, metadata_directory=metadata_directory
    )
    with TemporaryDirectory() as folder:
        return _build(build, config_settings or {}, Path(folder))


def build_editable(
    wheel_directory: str,
    config_settings: Settings | None = None,
    metadata_directory: str | None = None,
) -> str:
    build = partial(
        scikit_build.build_editable, wheel_directory, metadata_directory=metadata_directory
    )
    return _build(build, config_settings or {}, Path("build").resolve())


def settings_to_pack(module: Path) -> Settings:
    """Return the settings for a wheel that packs an already compiled extension module."""
    _add_to_wheel(module)
    return _WITHOUT_CMAKE | {"wheel.platlib": "true"}


def _add_to_wheel(file: Path) -> None:
    # As a setting, the path would be split at its dots.
    os.environ["SKBUILD_WHEEL_FORCE_INCLUDE"] = f"{file}=nwsw/_kernel/{file.name}"


def _build_requirements(hook: Callable[[Settings], list[str]], settings: Settings) -> list[str]:
    if _needs_zig() and not _asks_for_plain_python(settings):
        return [*hook(settings | _WITHOUT_CMAKE), nwsw_zig.REQUIREMENT]
    return hook(settings)


def _build(build: Callable[[Settings], str], settings: Settings, folder: Path) -> str:
    """Build a wheel with the C++ kernels, or a plain Python wheel if they do not compile."""
    try:
        return _build_with_kernels(build, settings, folder)
    except _NotCompiled as reason:
        if _is_enabled(os.environ.get("NWSW_REQUIRE_KERNELS", "")):
            raise SystemExit(f"nwsw's kernels were not compiled: {reason}.") from None
        print(f"nwsw will run in plain Python: {reason}.", file=sys.stderr)
        folder.mkdir(exist_ok=True)
        (folder / _WHY_NOT_COMPILED).write_text(str(reason), "utf-8", "replace")
    _add_to_wheel(folder / _WHY_NOT_COMPILED)
    return build(settings | _WITHOUT_CMAKE)


class _NotCompiled(Exception):
    """The kernels could not be compiled.

    The message gives the cause and then says what to do, without a final full stop.
    """


def _build_with_kernels(build: Callable[[Settings], str], settings: Settings, folder: Path) -> str:
    if _asks_for_plain_python(settings):
        raise _NotCompiled("the install was given wheel.cmake=false. Leave that setting out")
    if _needs_zig():
        return build(settings | settings_to_pack(_compile_with_zig(folder)))
    user_cxx = os.environ.get("CXX")
    if compiler := _system_compiler():
        os.environ["CXX"] = compiler
    try:
        return build(settings)
    except SystemExit:  # how scikit-build-core ends when CMake or the compiler fails
        raise _NotCompiled(_why_cmake_failed(user_cxx)) from None


def _compile_with_zig(folder: Path) -> Path:
    module = folder / f"native{sysconfig.get_config_var('EXT_SUFFIX')}"
    try:
        nwsw_zig.compile_module(nwsw_zig.this_python(), module)
    except ImportError as error:
        raise _NotCompiled(
            f"no C++ compiler was found, and {error}. Run `pip install '{nwsw_zig.REQUIREMENT}'`"
        ) from None
    except (OSError, subprocess.CalledProcessError) as error:
        print(error, file=sys.stderr)
        raise _NotCompiled(_failure_message("the compiler ziglang")) from None
    return module


def _why_cmake_failed(user_cxx: str | None) -> str:
    """Return the likely cause of a failed CMake build, and what to do about it.

    `user_cxx` is the CXX that the user set, which may be a command with arguments.
    """
    if user_cxx:
        command = (
            [user_cxx]
            if shutil.which(user_cxx)
            else shlex.split(user_cxx, posix=os.name == "posix")
        )
        advice = "Unset CXX or correct it"
        if not (command and shutil.which(command[0])):
            return f"CXX was set to {user_cxx}, which was not found. {advice}"
        if not _succeeds(*command, *_CXX17_PROBE_ARGUMENTS):
            return f"CXX was set to {user_cxx}, which cannot compile C++17. {advice}"
    if not _has_headers():
        return "Python's headers were missing. Install them (python3-dev or python3-devel)"
    if not _system_compiler():
        return f"no C++17 compiler was found. {_GET_A_COMPILER}"
    prefix = "CXX=" if user_cxx else ""
    return _failure_message(f"the build with {prefix}{_system_compiler()}")


def _failure_message(step: str) -> str:
    return f"{step} failed. To see its errors, set NWSW_REQUIRE_KERNELS=1"


def _is_enabled(value: object) -> bool:
    return str(value).lower() not in ("", "0", "false", "no", "off")


def _asks_for_plain_python(settings: Settings) -> bool:
    return not _is_enabled(settings.get("wheel.cmake", "true"))


def _has_headers() -> bool:
    return Path(sysconfig.get_path("include"), "Python.h").exists()


def _needs_zig() -> bool:
    return not _system_compiler() and _has_headers() and nwsw_zig.runs_here()


@cache
def _system_compiler() -> str | None:
    """Return CXX if it is set, or else an installed C++17 compiler, or None.

    Windows is not searched: MSVC lacks the vector extensions, and GCC misaligns vectors on the
    stack.
    """
    if os.environ.get("CXX") or sys.platform == "win32":
        return os.environ.get("CXX")
    # A Mac without developer tools still has a c++ command, which only offers to install them.
    if sys.platform == "darwin" and not _succeeds("xcode-select", "--print-path"):
        return None
    return next(
        (name for name in ("g++", "clang++", "c++") if _succeeds(name, *_CXX17_PROBE_ARGUMENTS)),
        None,
    )


def _succeeds(program: str, *arguments: str) -> bool:
    path = shutil.which(program)
    try:
        return bool(path and not subprocess.run([path, *arguments], capture_output=True).returncode)
    except OSError:  # a program for another CPU, or a script whose interpreter is gone
        return False
