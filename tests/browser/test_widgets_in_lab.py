"""The widgets that answer with a picture, operated in real JupyterLab."""

import re

import pytest

import ipfslib as ip
from ipfslib import algorithms
from tests.support.hosts import in_lab
from tests.support.pages import Widget

SHOP = """ip.Instance(
    [[5, 1], [1, 5], [2, 2]], due=[7, 6, 20], lines=2, max_wait=9, job_names=["X", "Y", "<i>Z"]
)"""
CASE = ip.benchmark("paper", "20_05")
SOURCE = f"""
import pandas as pd
import ipfslib as ip
from ipfslib import analysis, course

shop, case = {SHOP}, ip.benchmark("paper", "20_05")
course.lbp_widget(shop)
course.operators_widget()
course.generations_widget(case, "nsga2-lbp", wait="report")
course.generations_widget(case, "mopso-lbp", wait="report")
course.metrics_widget()
course.taguchi_widget(analysis.tune(
    analysis.Case(case, wait="report"), "nsga2-lbp", factors={{"population": [4, 20, 60]}}, runs=2
))
a, b, c = [62, 75, 58, 91, 70, 84], [57, 72, 59, 84, 66, 78], [1, 9, 2, 5, 3, 4]
scores = pd.DataFrame(dict(a=a, b=b, c=c)).melt(var_name="algorithm", value_name="hv")
course.statistics_widget(scores.assign(suite="s", group="g", case=scores.index % 6))
"""
pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def lab(page, lab_server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lab")
    with in_lab(page, lab_server, f"%env IPFSLIB_OUT={folder}\n{SOURCE}"):
        yield page


def test_the_lbp_explains_each_decision(lab):
    widget = Widget(lab, "lbp")
    widget.says("Z is not critical")
    widget.enter("Wait limit", 1)
    widget.says("No line meets the wait limit")
    widget.enter("Critical share", 1)
    widget.says("Z is critical")
    widget.enter("Decision", 1)
    widget.says("Y is critical (score 2.00)")


def test_operators_breed_the_right_child(lab):
    widget = Widget(lab, "operators")
    widget.choose("Crossover", "one-point")
    widget.says("Child: A B H D G F C E.")
    widget.choose("Mutation", "inversion")
    widget.says("After the inversion: C F G D H B A E.")


@pytest.mark.parametrize(("name", "step"), [("nsga2", "Generation"), ("mopso", "Iteration")])
def test_a_search_can_be_played(lab, name, step):
    widget = Widget(lab, name)
    before = widget.pixels()
    widget.enter(step, 58)
    widget.says(f"{step} 58")
    widget.box.locator(".widget-play button").first.click()
    last = algorithms.generations(CASE, f"{name}-lbp", iterations=60, wait="report")[-1]
    widget.says(f"{step} 60: shortest makespan {last.front[0, 0]:g},")
    assert widget.pixels() != before


def test_metrics_follow_the_front_and_the_corner(lab):
    widget = Widget(lab, "metrics")
    widget.choose("Start from", "the two ends")
    widget.says("Hypervolume 0.210")
    widget.enter("Reference x", 1.5)
    widget.says("Hypervolume 0.650")
    widget.enter("Its x", 0)
    widget.says("Hypervolume 1.650 and NPS 1")


def test_a_prediction_is_put_to_the_test(lab):
    widget = Widget(lab, "taguchi")

    def ratios():
        return [float(n) for n in re.findall(r"(-?[\d.]+) dB", widget.caption.inner_text())]

    best = ratios()
    widget.choose("Population", "4")
    widget.says("Run these levels to see")
    widget.click("Run these levels")
    widget.says("Observed")
    assert [worst < good for worst, good in zip(ratios(), best)] == [True, True]


def test_a_correction_removes_a_difference(lab):
    widget = Widget(lab, "statistics")
    widget.says("2 of 3 pairs")  # a against b has p = 0.018
    widget.choose("Correction", "none")
    widget.says("3 of 3 pairs")
