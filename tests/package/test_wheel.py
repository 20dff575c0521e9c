import importlib.metadata
import subprocess
import sys
from pathlib import Path

import pytest
import sufsync


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def check_installation(python, folder):
    """Returns the oneTBB that was loaded."""
    program = "import sufsync; sufsync.Index.build(b'ba').save('x');"
    program += "print(open('/proc/self/maps').read())"
    maps = output(python, "-c", program, cwd=folder)
    assert output(Path(python).with_name("sufsync"), "sa", "x", "0", cwd=folder) == "1\n"
    return Path(next(line.split()[-1] for line in maps.splitlines() if "libtbb" in line))


@pytest.mark.slow
def test_the_wheel_brings_its_libraries_its_command_and_its_types(tmp_path):
    tbb = check_installation(sys.executable, tmp_path)
    assert (tbb.parent.name, tbb.name[:7]) == ("sufsync.libs", "libtbb-")
    package = Path(sufsync.__file__).parent
    assert "sufsync.libs/libtbb-" in output("ldd", package / "sufsync")
    assert {"py.typed", "_core.pyi"} <= {path.name for path in package.iterdir()}
    assert importlib.metadata.version("sufsync") == sufsync.__version__
    notices = {path.name for path in package.parent.glob("sufsync-*.dist-info/licenses/*")}
    assert {"libtbb12.txt", "libzstd1.txt", "pybind11.txt", "Apache-2.0"} <= notices


def test_the_command_and_the_package_have_one_version(cli):
    assert cli("--version").decode() == f"sufsync {sufsync.__version__}\n"


@pytest.mark.slow
@pytest.mark.parametrize("source", ["folder", "sdist", "git"])
def test_every_way_to_install(root, tmp_path, source):
    target = {"folder": root, "git": f"git+file://{root}"}.get(source)
    if source == "sdist":
        output(sys.executable, "-m", "build", "--sdist", "--outdir", tmp_path, root)
        (target,) = tmp_path.glob("*.tar.gz")
    output(sys.executable, "-m", "venv", tmp_path / "venv")
    output(tmp_path / "venv/bin/pip", "install", target)
    check_installation(tmp_path / "venv/bin/python", tmp_path)
