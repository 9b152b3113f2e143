import os
import shutil
import sys

import pytest
import readme
from conftest import BUILD, ROOT, shell


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="dpkg-dev is not installed")
def test_the_deb_names_its_dependencies_and_runs_the_readmes_examples(tmp_path):
    if (BUILD / "route").read_text().strip() != "apt":
        pytest.skip("the libraries do not come from apt")
    shell("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("*.deb")
    depends = shell("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libhdf5", "libtbb", "libclp", "python3-plotly"))
    shell("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"
    # Debian's own Python and its packages, which tools/setup installs.
    environment = {"PATH": f"{usr}/bin:/usr/bin:/bin", "HOME": str(tmp_path)}
    readme.run_examples(tmp_path, environment, "python3", site=usr / "lib/python3/dist-packages")


@pytest.mark.skipif(
    not os.environ.get("BUBBLECOVER_TEST_WHEEL"),
    reason="it builds everything again; set BUBBLECOVER_TEST_WHEEL=1",
)
def test_a_build_by_pip_has_the_command_and_the_module(tmp_path):
    pip = [sys.executable, "-m", "pip"]
    shell(*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
    shell(*pip, "install", "--no-deps", "--target", tmp_path / "site", *tmp_path.glob("*.whl"))
    only_this = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
    code = (
        "import bubblecover as b; print(b.load_map(p := b.bundled('scenes/flat.json')).bounds, p)"
    )
    assert str(tmp_path) in shell(sys.executable, "-c", code, env=only_this)
    assert (tmp_path / "site/bubblecover/py.typed").exists()
    only_this["PATH"] = f"{tmp_path}/site/bin:{os.environ['PATH']}"
    readme.run_examples(tmp_path, only_this, sys.executable)
