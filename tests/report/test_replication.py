"""The replication report and the README's summary say what the kept tables of a full run show."""

import re
import shutil

import pandas as pd
import pytest

from ipfslib.report.replication import fill_template
from tests.support.reports import ROOT

KEPT = ROOT / "reports/summary"
PRESETS = "suite == 'paper' and baseline == 'modulo' and sorted == 'neither'"


def report_from(folder):
    text = fill_template("replication.md", folder, figure=lambda name: "", data=lambda *names: "")
    return " ".join(text.split())


@pytest.fixture
def report_with(tmp_path):
    """The report after some rows of one table are given other values."""

    def changed(name, rows, **values):
        shutil.copytree(KEPT, tmp_path, dirs_exist_ok=True)
        table = pd.read_csv(KEPT / f"{name}.csv")
        chosen = table.query(rows).index
        assert len(chosen)
        for column, value in values.items():
            table.loc[chosen, column] = value
        table.to_csv(tmp_path / f"{name}.csv", index=False)
        return report_from(tmp_path)

    return changed


def test_the_kept_report_follows_from_the_kept_tables():
    lines = (ROOT / "reports/README.md").read_text("utf-8").splitlines()
    prose = [line for line in lines if not line.startswith(("![", "Data: "))]
    assert report_from(KEPT) in " ".join(" ".join(prose).split())


def test_the_readme_has_the_reports_table_of_gains():
    lines = (ROOT / "README.md").read_text("utf-8").splitlines()
    rows = [line for line in lines if line.startswith(("| Makespan, ", "| Earliness-tardiness, "))]
    report = report_from(KEPT)
    assert len(rows) == 4
    assert [row for row in rows if row not in report] == []


def test_the_readme_counts_the_comparisons_as_the_report_does():
    readme = " ".join((ROOT / "README.md").read_text("utf-8").split())
    pattern = r"clearly better in \d+ of \d+ comparisons, and clearly worse in \d+"
    [count] = re.findall(pattern, readme)
    assert count + "." in report_from(KEPT)


@pytest.mark.parametrize(("gain", "verb"), [(-50.0, "falls"), (50.0, "rises")])
def test_the_effect_of_equal_settings_follows_its_table(report_with, gain, verb):
    report = report_with("readings", f"{PRESETS} and settings == 'equal'", measured=gain)
    assert f"earliness-tardiness {verb} from" in report


@pytest.mark.parametrize(("option", "choice"), [("genes", "baseline"), ("equal", "settings")])
def test_the_choice_that_matters_most_follows_its_table(report_with, option, choice):
    report = report_with("reading_options", f"option == '{option}'", **{"makespan-mopso": 500.0})
    assert f"Makespan, MOPSO: **the {choice}**" in report


def test_the_closest_reading_is_runnable_and_has_the_papers_settings(report_with):
    rows = "sorted == 'literal' or settings == 'equal' or (baseline == 'genes' and sorted == 'lbp')"
    report = report_with("reading_fits", rows, distance=0.0)
    assert "baseline `genes`, and sorting for `lbp`" in report


def test_a_loss_is_named_only_where_its_interval_is_below_0(report_with):
    assert "nowhere a clear loss" in report_with("gains_by_group", "group != ''", ci_high=0.1)
    one_loss = report_with("gains_by_group", "group == '20_05'", ci_high=-1.0)
    assert "a clear loss on 20_05" in one_loss


def test_a_reading_that_fits_every_trace_is_reported(report_with):
    fits = {"abstract": 4, "front sizes": 4, "load gap": 2, "makespans": 4, "metric gains": 8}
    assert "2 of the readings fit every trace" in report_with("reading_fits", PRESETS, **fits)
    assert "No reading fits" in report_with("reading_fits", "suite != ''", makespans=0)


def test_wins_and_losses_against_a_rival_follow_their_intervals(report_with):
    wins = report_with("rivals", "metric == 'hv'", ci_low=1.0, ci_high=2.0)
    losses = report_with("rivals", "metric == 'hv'", ci_low=-2.0, ci_high=-1.0)
    assert wins.count("clearly lower on no group") == 4
    assert losses.count("clearly higher on no group") == 4
    assert "clearly higher on no group" not in wins


def test_quoted_gains_that_follow_from_their_values_are_counted(report_with):
    report = report_with("quoted_gains", "before > 0", paper=20.0, recomputed=20.1)
    assert "4 of them follow from those values" in report


def test_replanning_is_reported_from_its_table_and_only_with_its_lesson(tmp_path):
    shutil.copytree(KEPT, tmp_path, dirs_exist_ok=True)
    (tmp_path / "short_budgets.csv").unlink(missing_ok=True)
    assert "short budgets" not in report_from(tmp_path)

    (tmp_path / "short_budgets.csv").write_text(
        "evaluations,days,jobs,mopso,mopso_ms,local_search,local_search_ms,safety_net,hindsight,"
        "measured,ci_low,ci_high\n"
        "100,20,20,550,9,500,10,600,150,50,10,90\n"
        "1000,20,20,480,12,470,11,600,150,10,-30,50\n"
    )
    report = report_from(tmp_path)
    assert "better of the two at no budget, and clearly the worse at 100 evaluations." in report
    assert "is 50 (10 to 90) minutes" in report
    blank = {"figure": lambda name: "", "data": lambda *names: ""}
    assert "short budgets" not in fill_template("replication.md", tmp_path, False, **blank)
