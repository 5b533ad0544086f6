"""An editable install sees the whole tree, and so hides files that a wheel would leave out."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def test_every_file_of_the_package_is_shipped():
    settings = pytest.importorskip("tomllib").loads((ROOT / "pyproject.toml").read_text())
    patterns = settings["tool"]["setuptools"]["package-data"]
    shipped = set()
    for marker in (ROOT / "sage_sgcodes").rglob("__init__.py"):
        package = ".".join(marker.parent.relative_to(ROOT).parts)
        for pattern in ["*.py", *patterns["*"], *patterns.get(package, [])]:
            shipped.update(marker.parent.glob(pattern))
    files = {path for path in (ROOT / "sage_sgcodes").rglob("*") if path.is_file()}
    assert {path for path in files - shipped if path.suffix not in (".pyc", ".so")} == set()
