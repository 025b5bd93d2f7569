import json
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner
from scipy import stats

import ipfslib as ip
from ipfslib import analysis
from ipfslib.cli import main
from ipfslib.cli.study_config import read_config

CASES = '[[cases]]\nsuite = "paper"\ngroups = ["20_05"]\ncases = 3\n'
ALGORITHMS = '[algorithms.mopso]\n[algorithms."=1+1"]\npreset = "nsga2-lbp"\npopulation = 8\n'
CONFIG = f"runs = 2\nseed = 5\n[budget]\nevaluations = 160\n{CASES}{ALGORITHMS}"


def study(folder, config, *options):
    path = folder / "my study.toml"
    path.write_text(config, encoding="utf-8")
    return CliRunner().invoke(main, ["study", str(path), "--out", str(folder / "out"), *options])


def table(folder, name):
    return pd.read_csv(folder / "out" / "tables" / f"{name}.csv")


def test_the_command_writes_what_the_library_computes(tmp_path):
    result = study(tmp_path, CONFIG, "--workers", "1")
    assert result.exit_code == 0, result.output
    expected = analysis.run_study(
        analysis.benchmark_cases("paper", groups="20_05", cases=3),
        {"mopso": "mopso", "small": ip.NSGA2(population=8)},
        runs=2,
        seed=5,
        evaluations=160,
        folder=tmp_path / "apart",
    )
    scores = table(tmp_path, "scores")
    assert scores.hv.tolist() == pytest.approx(expected.scores.hv.tolist())
    assert scores.algorithm.tolist() == ["mopso", "'=1+1"] * 3
    assert table(tmp_path, "runs").seed.tolist() == expected.runs.seed.tolist()

    a, b = scores.hv[::2], scores.hv[1::2]
    assert table(tmp_path, "anova").set_index("metric").F.hv == pytest.approx(
        stats.f_oneway(a, b)[0]
    )
    assert table(tmp_path, "ttests").set_index("metric").p.hv == pytest.approx(
        stats.ttest_rel(a, b)[1]
    )

    record = json.loads((tmp_path / "out" / "provenance.json").read_text())
    assert (record["seed"], record["algorithms"]["=1+1"]["population"]) == (5, 8)
    assert record["hardware"]["workers"] == 1
    assert record["versions"]["numba"] == record["machines"][0]["numba"]

    assert study(tmp_path, CONFIG).exit_code == 0
    assert table(tmp_path, "scores").equals(scores)  # CPU time too, so nothing ran again
    assert len(analysis.load_study(tmp_path / "out").runs) == 12


def test_one_algorithm_on_one_case_states_why_nothing_is_tested(tmp_path):
    config = f'runs = 1\nalgorithms = ["nsga2"]\n{CASES.replace("= 3", "= [7]")}'
    assert study(tmp_path, config).exit_code == 0
    assert table(tmp_path, "scores").case.tolist() == [7]
    assert table(tmp_path, "anova").note.notna().all()


def test_files_are_found_beside_the_config(tmp_path):
    (tmp_path / "b [1].csv").write_text("job,cut,weld\nA,1,2\nB,2,1\nC,9,9\n")
    (tmp_path / "a.csv").write_text("job,cut,weld\nA,1,2\nB,2,1\n")
    config = 'runs = 1\nalgorithms = ["nsga2-lbp"]\n[[cases]]\nfiles = ["*.csv"]\nlines = 3\n'
    result = study(tmp_path, config)
    assert result.exit_code == 0, result.output
    assert table(tmp_path, "cases").instance.tolist() == ["a.csv", "b [1].csv"]
    assert table(tmp_path, "scores").makespan.tolist() == [3, 18]


def test_the_example_config_is_valid():
    design = read_config(Path(__file__).parents[2] / "data" / "study.toml")
    assert (len(design["cases"]), design["algorithms"]["small-population"].population) == (10, 30)


def test_a_report_is_not_overwritten(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "index.html").touch()
    result = study(tmp_path, CONFIG)
    assert (result.exit_code, "holds a report" in result.output) == (2, True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("runs = 2", "runs =", "not valid TOML"),
        ("runs = 2", "rnus = 2", "Did you mean 'runs'?"),
        ("runs = 2", 'runs = "2"', "runs must be a whole number"),
        ("evaluations = 160", "seconds = 0", "[budget]: seconds must"),
        ("population = 8", "swarm = 8", "[algorithms.=1+1]: unknown key 'swarm'"),
        ("population = 8", "population = 1", "population must"),
        ('preset = "nsga2-lbp"', "", "add preset"),
        ('"nsga2-lbp"', '"nsga3"', "preset must be one of"),
        (ALGORITHMS, "", "add a table for each algorithm"),
        ("[[cases]]", "[cases]", "double brackets"),
        ('["20_05"]', "[20_05]", "in quotes"),
        ("cases = 3", "cases = 11", "[[cases]] number 1: cases must"),
        ("cases = 3", 'wait = "no"', "wait must be one of"),
        ("cases = 3", 'files = ["x.csv"]', "either suite or files"),
        (CASES, '[[cases]]\nfiles = "x*.csv"\n', "no file matches 'x*.csv'"),
        (CASES, CASES * 2, "2 times"),
    ],
)
def test_a_bad_config_names_the_place_and_writes_nothing(tmp_path, old, new, message):
    result = study(tmp_path, CONFIG.replace(old, new))
    assert result.exit_code == 2
    assert message in result.output and "my study.toml" in result.output
    assert not (tmp_path / "out").exists()
