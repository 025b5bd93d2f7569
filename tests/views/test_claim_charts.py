"""The charts of lesson 10 draw the numbers that they are given."""

import math

import numpy as np
import pandas as pd
import pytest

from ipfslib import views


@pytest.mark.parametrize("runs", [1, 2, 7, 10, 30])
def test_the_median_surface_is_what_half_of_all_runs_reach(runs):
    random = np.random.default_rng(runs)
    fronts = [random.integers(0, 20, (4 * (run % 4 != 3), 2)) for run in range(runs)]
    line = views.attainment({"mine": fronts}).lines[0].get_xydata()
    corners = line[1:-1:2]
    assert len(corners)
    for goal in np.ndindex(20, 20):
        reached = sum((front <= goal).all(axis=1).any() for front in fronts)
        assert (corners <= goal).all(axis=1).any() == (reached >= math.ceil(runs / 2))


def test_runs_without_a_valid_schedule_are_named_and_reach_nothing():
    ax = views.attainment({"nsga2": [[], [], [[1, 2]]], "mopso": [[]]})
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["NSGA-II (1 of 3 runs valid)", "MOPSO (0 of 1 runs valid)"]
    assert all(len(line.get_xydata()) == 1 for line in ax.lines)


@pytest.fixture
def table():
    return pd.DataFrame(
        {
            "suite": ["b", "a"],
            "statement": "cost in $ and $",
            "verdict": ["not reproduced", "cannot be tested"],
            "measured": [2, np.nan],
            "ci_low": [1, np.nan],
            "ci_high": [4, np.nan],
            "paper_low": 18,
            "paper_high": 22,
        }
    )


def test_intervals_stand_beside_the_papers_band(table):
    ax = views.interval_dots(table, by="suite")
    assert ax.collections[0].get_segments()[0].tolist() == [[1, 0], [4, 0]]
    assert (ax.patches[0].get_x(), ax.patches[0].get_width()) == (18, 4)
    assert [(t.get_text(), t.get_position()[1]) for t in ax.texts] == [("cannot be tested", 1)]
    with pytest.raises(ValueError, match="no column 'algorithm'"):
        views.interval_dots(table)


def test_each_verdict_has_its_cell_and_its_mark(table):
    ax = views.verdict_map(table)
    assert [label.get_text() for label in ax.get_xticklabels()] == ["b", "a"]
    assert [text.get_text() for text in ax.texts] == ["✗", "·"]
    with pytest.raises(ValueError, match="several verdicts"):
        views.verdict_map(table.assign(suite="a"))
