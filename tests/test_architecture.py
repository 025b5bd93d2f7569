"""The public surface is pinned, imports point one way, and `import ipfslib` stays light."""

import ast
import dataclasses
import inspect
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import click

from ipfslib import cli
from ipfslib.algorithms.evolutionary.steps import Population
from ipfslib.algorithms.lbp.balancing import Decision
from ipfslib.algorithms.milp.smallest_wait import SmallestWait
from ipfslib.algorithms.result import Snapshot
from ipfslib.analysis.chance.shop import Shop
from ipfslib.analysis.chance.simulation import Simulation
from ipfslib.analysis.chance.stress import Stress
from ipfslib.problem.conflict import WaitConflict

ROOT = Path(__file__).parents[1]
PINNED = ROOT / "tests" / "public_surface.txt"
PACKAGES = ["ipfslib", *(f"ipfslib.{p}" for p in ("algorithms", "analysis", "views", "course"))]
LAYERS = [
    "problem",
    "files",
    "algorithms",
    "analysis",
    "views",
    "saving",
    "course",
    "report",
    "classroom",
    "cli",
]


def arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name != "self" and not parameter.name.startswith("_"):
            where = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else f"position {place}"
            default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
            yield f"{name}({parameter.name}{default}) {where}"


def members(name, kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    for member in {*dir(kind), *(field.name for field in fields)} - set(dir(tuple)):
        if not member.startswith("_"):
            yield f"{name}.{member}"
            method = getattr(kind, member, None)
            if inspect.isfunction(method) or inspect.ismethod(method):
                yield from arguments(f"{name}.{member}", method)


def surface():
    for package in map(import_module, PACKAGES):
        for short in package.__all__:
            name, value = f"{package.__name__}.{short}", getattr(package, short)
            yield name
            if callable(value) and short not in ("Result", "Study", "Tuning"):  # only returned
                yield from arguments(name, value)
            if inspect.isclass(value):
                yield from members(name, value)
    returned = Decision, Population, Shop, Simulation, SmallestWait, Snapshot, Stress, WaitConflict
    for kind in returned:
        yield from members(f"(returned) {kind.__name__}", kind)
    context = click.Context(cli.main)
    for command in cli.main.list_commands(context):
        yield f"$ ipfslib {command}"
        for parameter in cli.main.get_command(context, command).params:
            yield from (f"$ ipfslib {command} {flag}" for flag in parameter.opts)


def test_the_public_surface_is_as_pinned():
    pinned, present = set(PINNED.read_text().splitlines()), set(surface())
    assert not pinned - present, "released names must keep working"
    assert not present - pinned, f"add these to {PINNED.name} if they are meant to last for ever"


def imported_names(path):
    package = ".".join(path.relative_to(ROOT).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name for name in names if name.startswith("ipfslib."))


def imported_layers(path):
    return (name.split(".")[1] for name in imported_names(path))


def test_the_algorithms_import_in_no_circle():
    imports = {}
    for path in (ROOT / "ipfslib" / "algorithms").rglob("*.py"):
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        names = set(imported_names(path))  # each is a module, or a name within one
        imports[module] = names | {name.rpartition(".")[0] for name in names}
    in_order = list(TopologicalSorter(imports).static_order())  # raises on a circle
    assert in_order.index("ipfslib.algorithms.result") < in_order.index("ipfslib.algorithms.run")


def test_imports_point_one_way():
    for index, layer in enumerate(LAYERS):
        forbidden = {*LAYERS[index + 1 :], *["files"] * (layer == "algorithms")}
        for path in (ROOT / "ipfslib" / layer).rglob("*.py"):
            assert not forbidden & set(imported_layers(path)), path


def test_solving_loads_no_plotting_statistics_or_solver_package():
    code = (
        "import sys, ipfslib as ip; assert 'numpy' not in sys.modules;"
        "ip.solve, ip.Instance([[1]]);"
        "print({'matplotlib', 'pandas', 'ortools', 'statsmodels'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.strip() == "set()", done.stderr


if __name__ == "__main__":
    print(*sorted(set(surface())), sep="\n")
