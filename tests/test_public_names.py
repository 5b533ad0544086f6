"""What users can reach is documented, and shows well in a notebook."""

import inspect
import pkgutil
from functools import cached_property
from importlib import import_module
from pathlib import Path

import pytest

import sage_sgcodes
from sage_sgcodes import SpaceGroup, SpaceGroupCode

API_PAGE = Path(__file__).resolve().parent.parent / "docs" / "api.rst"
MODULES = [
    module.name
    for module in pkgutil.walk_packages(sage_sgcodes.__path__, "sage_sgcodes.")
    if "._" not in module.name
]


def is_ours(value):
    return str(getattr(value, "__module__", "")).startswith("sage_sgcodes")


def public_objects(module):
    names = getattr(module, "__all__", None) or [
        name for name, value in vars(module).items() if inspect.getmodule(value) is module
    ]
    values = {name: getattr(module, name) for name in names if not name.startswith("_")}
    return {name: value for name, value in values.items() if callable(value) and is_ours(value)}


def docstrings(name, value):
    yield name, value.__doc__
    for base in filter(is_ours, getattr(value, "__mro__", ())):
        for key, member in vars(base).items():
            is_code = inspect.isroutine(member) or isinstance(member, (property, cached_property))
            if is_code and not key.startswith("_") and "Alias for field" not in str(member.__doc__):
                yield f"{name}.{key}", member.__doc__


@pytest.mark.parametrize("module", MODULES)
def test_every_public_function_has_an_example(module):
    objects = public_objects(import_module(module))
    texts = [item for name, value in objects.items() for item in docstrings(name, value)]
    assert [name for name, text in texts if "sage: " not in (text or "")] == []
    assert not objects or f"automodule:: {module}\n" in API_PAGE.read_text()


def test_the_walk_reaches_inherited_methods():
    module = import_module("sage_sgcodes.codes.torus_code")
    found = dict(docstrings("K", public_objects(module)["TorusCode"]))
    assert {"K.cells", "K.route", "K.minimum_distance"} <= found.keys()


def test_algebraic_objects_show_as_formulas():
    group = SpaceGroup("C2v")
    code = SpaceGroupCode("1 + x", "1 + x")
    assert group.algebra()("1 + s_y t_x^-2")._repr_html_() == r"\(1 + t_x^{-2} s_y\)"
    parents = [group, group.algebra(), group.free_module()]
    others = [group.invariant_subring(), code, code.local_logical_operator()]
    for shown in [*parents, *(parent.an_element() for parent in parents), *others]:
        assert shown._repr_html_() == rf"\({shown._latex_()}\)"
