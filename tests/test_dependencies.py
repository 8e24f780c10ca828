"""The package imports everything that it makes users install.

Tools such as deptry do not see the optional packages, which are imported by name on first use.
"""

import ast
import re
import tomllib
from importlib.metadata import packages_distributions

from tests.shared import ROOT, missing

FOLDERS = ("monogfx", "hal", "fonts", "widgets")
# The package needs none of these itself. `luma` is for the programs that draw on our `Device`.
EXTRAS_FOR_OTHERS = ("dev", "bench", "luma")
# The functions that import the module which their first argument names.
IMPORTERS = {"require", "library", "import_module"}


def imported(source):
    """The top-level modules that a source file imports."""
    names = []
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(aliases):
                names += [alias.name for alias in aliases]
            case ast.ImportFrom(str(name)):
                names.append(name)
            case ast.Call(ast.Name(call) | ast.Attribute(attr=call), [ast.Constant(str(name)), *_]):
                names += [name] if call in IMPORTERS else []
    return {name.partition(".")[0] for name in names}


def project_name(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def unused(requirements, modules):
    providers = packages_distributions()
    used = {project_name(name) for module in modules for name in providers.get(module, ())}
    # A module of the project's name counts too: CI takes evdev from another project's wheel.
    return sorted(set(map(project_name, requirements)) - used - modules)


def test_the_check_finds_a_dependency_that_is_only_mentioned():
    modules = imported('import numpy.linalg\nrequire("PIL.Image")\nprint("click")  # import anyio')
    requirements = ["numpy>=2", "Pillow", "click", "anyio[trio]; sys_platform == 'linux'"]
    assert unused(requirements, modules) == ["anyio", "click"]


def test_every_dependency_of_the_package_and_its_extras_is_imported():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    requirements = list(project["dependencies"])
    for extra, more in project["optional-dependencies"].items():
        requirements += [] if extra in EXTRAS_FOR_OTHERS else more
    if not {"periphery", "bidi"} <= packages_distributions().keys():
        missing("the dev extra is not installed, so some modules cannot be traced to projects")
    files = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")]
    modules = set().union(*(imported(path.read_text()) for path in files))
    assert unused(requirements, modules) == []
