import subprocess
import sys
from pathlib import Path

import pytest
import sufsync


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


def check_installation(python, folder):
    program = (
        "import sufsync; sufsync.Index.build(b'ba').save('x');"
        "print(open('/proc/self/maps').read())"
    )
    libraries = {
        line.split()[-1]
        for line in output(python, "-c", program, cwd=folder).splitlines()
        if "libtbb.so" in line
    }
    assert [Path(path).parent.name for path in libraries] == ["sufsync"]
    assert output(Path(python).with_name("sufsync"), "sa", "x", "0", cwd=folder) == "1\n"


def test_the_wheel_brings_its_tbb_its_command_and_its_types(tmp_path):
    check_installation(sys.executable, tmp_path)
    package = Path(sufsync.__file__).parent
    assert f"{package}/libtbb" in output("ldd", package / "sufsync")
    assert {"py.typed", "_core.pyi"} <= {path.name for path in package.iterdir()}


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
