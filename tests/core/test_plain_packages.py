"""The plain packages never import Sage, at the top of a file or inside a function."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import sage_sgcodes

ROOT = Path(sage_sgcodes.__file__).parent
PLAIN = ("_core", "circuits", "distance", "formats", "hardware", "search")
FORBIDDEN = ("sage.", "cypari2.", "sage_sgcodes.algebra.", "sage_sgcodes.codes.")


def imported_names(source, package):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def sage_imports(source, package):
    return [name for name in imported_names(source, package) if f"{name}.".startswith(FORBIDDEN)]


def test_the_scan_sees_every_kind_of_import():
    source = (
        "import sage\ndef f():\n from .. import codes\n from ..algebra.x import y\nimport sagex"
    )
    assert len(sage_imports(source, "sage_sgcodes.formats")) == 3


@pytest.mark.parametrize("package", PLAIN)
def test_no_file_names_sage_or_a_package_that_starts_it(package):
    files = list((ROOT / package).rglob("*.py"))
    assert files
    for file in files:
        parent = ".".join(file.relative_to(ROOT.parent).parts[:-1])
        assert sage_imports(file.read_text(encoding="utf-8"), parent) == [], file


def test_importing_every_plain_module_leaves_sage_unloaded():
    script = f"""
import importlib, pkgutil, sys
for name in {(*PLAIN, "cli")}:
    package = importlib.import_module("sage_sgcodes." + name)
    for module in pkgutil.iter_modules(package.__path__, package.__name__ + "."):
        try:
            importlib.import_module(module.name)
        except ImportError as error:  # an optional package may be absent
            missing = error.__cause__ or error
            assert not missing.name.startswith("sage"), error
print([name for name in sys.modules if name.partition(".")[0] == "sage"][:3])
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (0, "[]\n"), run.stderr
