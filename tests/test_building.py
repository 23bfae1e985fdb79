"""A build that cannot compile the kernels records why, and each run says so."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from command import ROOT

pytest.importorskip("scikit_build_core")
pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="names Linux's programs")


def backend(code, **environment):
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("CXX", "NWSW_", "SKBUILD_"))
    }
    return subprocess.run(
        [sys.executable, "-c", f"import nwsw_backend as backend; {code}"],
        cwd=ROOT,
        env=kept | {"PYTHONPATH": str(ROOT / "src/building")} | environment,
        capture_output=True,
        text=True,
    )


def note_of_a_build(folder, settings=None, **environment):
    built = backend(f"backend.build_wheel({str(folder)!r}, {settings})", **environment)
    assert built.returncode == 0, built.stderr
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    # -S keeps an editable install of nwsw from being found first.
    script = "from nwsw.engine.kernels import note_if_slow; note_if_slow(print)"
    path = os.pathsep.join([str(folder), *sys.path])
    return subprocess.check_output(
        [sys.executable, "-S", "-c", script], env=os.environ | {"PYTHONPATH": path}, text=True
    )


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs CMake")
@pytest.mark.parametrize(
    ("compiler", "fault"),
    [("/gone/g++ -O2", "was not found"), ("false", "cannot compile C++17")],
)
def test_a_stale_cxx_is_named_as_the_cause(compiler, fault, tmp_path):
    note = note_of_a_build(tmp_path, CXX=compiler)
    assert f"CXX was set to {compiler}, which {fault}. Unset CXX" in note
    assert "headers" not in note
    assert "--force-reinstall --no-cache-dir" in note


def test_plain_python_can_be_asked_for_and_needs_no_ziglang(tmp_path):
    settings = {"wheel.cmake": "false"}
    asking = "print(backend.get_requires_for_build_wheel({}))".format
    assert "ziglang" in backend(asking(None), PATH="").stdout
    assert backend(asking(settings), PATH="").stdout == "[]\n"
    assert "given wheel.cmake=false" in note_of_a_build(tmp_path, settings, PATH="")


def test_missing_headers_are_named_only_when_they_are_missing():
    asking = "backend._has_headers = lambda: {}; print(backend._why_cmake_failed(None))".format
    assert "Python's headers were missing" in backend(asking(False), PATH="").stdout
    assert "no C++17 compiler was found" in backend(asking(True), PATH="").stdout


@pytest.mark.skipif(not shutil.which("cmake"), reason="needs CMake")
def test_required_kernels_fail_the_build_with_the_cause(tmp_path):
    code = f"backend.build_wheel({str(tmp_path)!r})"
    built = backend(code, CXX="/gone/g++", NWSW_REQUIRE_KERNELS="1")
    assert built.returncode == 1
    assert "not compiled: CXX was set to /gone/g++" in built.stderr
    assert not list(tmp_path.glob("*.whl"))
