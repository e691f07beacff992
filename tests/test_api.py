"""The public names: each is listed, documented, and kept from release to release."""

import ast
import importlib
import inspect
import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LISTS = dict(
    re.findall(
        r"^\[`(relco[\w.]*)`\]\S*: (.*?)(?:\n\n|\Z)",
        (ROOT / "docs/reference/api.md").read_text(),
        re.M | re.S,
    )
)
RELEASED = json.loads((ROOT / "tests/released_api.json").read_text())


def exported(package):
    module = importlib.import_module(package)
    found = {name: getattr(module, name) for name in module.__all__}
    return {name: value for name, value in found.items() if not inspect.ismodule(value)}


def functions(package):
    """The public functions of a package, each with the syntax tree of its definition."""
    for name, value in exported(package).items():
        if inspect.isfunction(value):
            yield name, value, ast.parse(inspect.getsource(inspect.unwrap(value))).body[0]


@pytest.mark.parametrize("package", LISTS)
def test_the_api_page_lists_exactly_the_public_names(package):
    assert set(re.findall(r"`(\w+)`", LISTS[package])) == set(exported(package))


@pytest.mark.parametrize("package", LISTS)
def test_a_public_function_describes_its_arguments_and_its_result(package):
    missing = []
    for name, function, tree in functions(package):
        arguments = [node.arg for node in ast.walk(tree.args) if isinstance(node, ast.arg)]
        described = re.findall(r"^    \**(\w+):", inspect.getdoc(function), re.M)
        missing += [f"{name}: {argument}" for argument in arguments if argument not in described]
        if ast.unparse(tree.returns) != "None" and not re.search(
            r"^(Returns|Yields):", inspect.getdoc(function), re.M
        ):
            missing.append(f"{name}: Returns")
    assert not missing


@pytest.mark.parametrize("package", LISTS)
def test_the_classes_that_public_functions_return_are_public(package):
    public = {id(value) for other in LISTS for value in exported(other).values()}
    hidden = set()
    for _, function, tree in functions(package):
        for word in re.findall(r"\w+", ast.unparse(tree.returns)):
            kind = inspect.unwrap(function).__globals__.get(word)
            if inspect.isclass(kind) and kind.__module__.startswith("relco"):
                hidden |= set() if id(kind) in public else {word}
    assert not hidden


@pytest.mark.parametrize("package", RELEASED)
def test_released_names_keep_their_arguments_and_members(package):
    """The file lists what the releases up to commit 3d80ebf offered."""
    for name, released in RELEASED[package].items():
        value = exported(package)[name]
        members = {*dir(value), *getattr(value, "__dataclass_fields__", ())}
        assert set(released["members"]) <= members, name
        if released["positional"] or released["keywords"]:
            parameters = inspect.signature(value).parameters
            assert list(parameters)[: len(released["positional"])] == released["positional"], name
            assert set(released["keywords"]) <= set(parameters), name
