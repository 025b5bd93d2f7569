"""Compiled code is reused, never goes stale, survives damage, and needs no writable package."""

import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import ipfslib
from ipfslib.algorithms.kernels.jit import awaits_caching
from ipfslib.algorithms.local_search.annealing import anneal
from ipfslib.algorithms.local_search.compiling import compile_annealing

CHECKOUT = Path(ipfslib.__file__).parents[1]
# `tournament` is in nsga2.py, and draws its numbers through a step in randomness.py.
PROGRAM = """
import numpy as np
from ipfslib.algorithms.evolutionary.nsga2 import tournament
print(tournament(np.zeros(99, np.uint32), np.zeros(99), 4, np.ones(1, np.uint64)))
"""


def run(folder, **variables):
    environment = os.environ | {"PYTHONPATH": str(folder), "PYTHONUTF8": "1"} | variables
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout, "compiling" in done.stderr


def test_an_edit_to_a_step_in_another_file_is_noticed(tmp_path):
    folder = tmp_path / "mes leçons"
    shutil.copytree(CHECKOUT / "ipfslib", folder / "ipfslib")
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    first, compiled = run(folder, **cache)
    assert compiled
    assert run(folder, **cache) == (first, False)
    source = folder / "ipfslib" / "algorithms" / "kernels" / "randomness.py"
    source.write_text(source.read_text().replace("np.uint64(30)", "np.uint64(29)"))
    assert run(folder, **cache)[0] != first
    assert not list(folder.rglob("*.nbi"))


def test_it_works_with_nowhere_to_keep_compiled_code(tmp_path):
    (tmp_path / "file").touch()
    nowhere = str(tmp_path / "file" / "folder")
    output, _ = run(CHECKOUT, NUMBA_CACHE_DIR=nowhere, XDG_CACHE_HOME=nowhere)
    assert len(output.strip("[]\n ").split()) == 4


@pytest.mark.parametrize(
    ("files", "damaged"),
    [
        ("*.nbi", lambda content: b""),
        ("*.nbc", lambda content: content[: len(content) // 2]),
        ("*.nbc", lambda content: content[:200] + bytes(2000) + content[2200:]),
    ],
    ids=["empty index", "half the code", "zeros within the code"],
)
def test_a_damaged_file_is_compiled_again_once(tmp_path, files, damaged):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path)}
    first, _ = run(CHECKOUT, **cache)
    (path,) = tmp_path.rglob(files)
    path.write_bytes(damaged(path.read_bytes()))
    assert run(CHECKOUT, **cache) == (first, True)
    assert run(CHECKOUT, **cache) == (first, False)


@pytest.mark.parametrize(("days_idle", "kept"), [([1, 29, 31, 400], 2), ([1, 2, 3, 4, 5, 6], 4)])
def test_old_folders_are_removed_and_no_others(tmp_path, days_idle, kept):
    ours = [tmp_path / f"kernels-{days:016x}" for days in days_idle]
    theirs = [tmp_path / "kernels-of-mine", tmp_path / "another-project"]
    for folder, days in zip(theirs + ours, [999, 999, *days_idle]):
        (folder / "inside").mkdir(parents=True)
        os.utime(folder, (time.time() - days * 24 * 3600,) * 2)
    run(CHECKOUT, NUMBA_CACHE_DIR=str(tmp_path))
    assert [folder for folder in theirs + ours if folder.exists()] == theirs + ours[:kept]


@pytest.mark.parametrize("algorithm", ["local-search", "milp"])
def test_no_kernel_of_the_local_search_is_left_to_compile_within_a_budget(algorithm):
    program = f"""
import sys
import ipfslib as ip
from ipfslib.algorithms.settings import settings_of
from ipfslib.algorithms.solve import load_kernels

def loaded():
    modules = [module for name, module in sys.modules.items() if ".local_search." in name]
    kernels = [each for module in modules for each in vars(module).values()]
    return {{each.__name__: len(each.signatures) for each in kernels if hasattr(each, "py_func")}}

load_kernels(settings_of({algorithm!r}))
before = loaded()
for wait in ("enforce", "report"):
    ip.solve(ip.benchmark("arrivals", "20_05"), wait=wait, iterations=20).best()
assert before["anneal_places"] and loaded() == before
"""
    subprocess.run([sys.executable, "-c", program], cwd=CHECKOUT, check=True)


def test_changeovers_have_their_own_kernels_and_none_is_left_to_compile_within_a_budget():
    program = """
import sys
import numpy as np
import ipfslib as ip
from ipfslib.algorithms.local_search.compiling import compile_annealing
from ipfslib.algorithms.solve import load_kernels

def loaded():
    modules = [module for name, module in sys.modules.items() if ".local_search." in name]
    kernels = [each for module in modules for each in vars(module).values()]
    return {each.__name__: len(each.signatures) for each in kernels if hasattr(each, "py_func")}

shop = ip.benchmark("arrivals", "20_05").replace(family=[0, 1, 2, 3] * 5, changeover=9)
load_kernels(ip.LocalSearch(), shop)
before = loaded()
compile_annealing(changeovers=True)
for changeover in (9, np.arange(16).reshape(4, 4), np.arange(80).reshape(5, 4, 4)):
    for lines, wait in ((1, "report"), (3, "report"), (3, "enforce")):
        ip.solve(shop.replace(lines=lines, changeover=changeover), wait=wait, iterations=5).best()
assert before["anneal"] == before["anneal_stretches"] == 1 and loaded() == before
"""
    subprocess.run([sys.executable, "-c", program], cwd=CHECKOUT, check=True)


def test_the_second_process_compiles_the_annealing_that_the_search_calls():
    ipfslib.solve(ipfslib.benchmark("arrivals", "20_05"), iterations=5)
    signatures = list(anneal.signatures)  # an earlier test may have had changeovers
    compile_annealing()
    assert anneal.signatures == signatures
    assert not awaits_caching(anneal)
