import hashlib

import numpy as np
import pytest
from cases import SHARED, needs_public_data

import ipfslib as ip

CASES = [(group, case) for group in ip.GROUPS for case in range(1, 11)]


@needs_public_data
def test_all_sixty_taillard_instances_equal_the_published_ones():
    for group, case in CASES:
        jobs, machines = map(int, group.split("_"))
        path = SHARED / "taillard" / f"tai{jobs}_{machines}_{case - 1}.fsp"
        published = np.loadtxt(path, skiprows=3).T
        assert np.array_equal(ip.benchmark("taillard", group, case).processing, published)


def test_the_paper_suite_fills_the_ranges_of_table_5():
    cases = [ip.benchmark("paper", "50_20", case) for case in range(1, 11)]
    times = np.array([case.processing for case in cases])
    assert (times.min(), times.max(), times.var()) == (10, 60, pytest.approx(216.7, rel=0.05))
    assert all(400 <= case.due.min() < case.due.max() <= 2000 for case in cases)
    assert all(case.release.max() <= 40 and case.max_wait == 15 for case in cases)


def test_only_arrivals_can_meet_the_limit():
    for group, case in CASES:
        assert ip.wait_conflict(ip.benchmark("paper", group, case))
        arrivals = ip.benchmark("arrivals", group, case)
        assert not ip.wait_conflict(arrivals)
        assert 0.55 < arrivals.processing[:, 0].sum() / 3 / arrivals.release.max() < 1


def test_the_suites_never_change():
    prints = [ip.benchmark(suite, *case).fingerprint for suite in ip.SUITES for case in CASES]
    assert len(set(prints)) == 180
    assert hashlib.sha256("".join(prints).encode()).hexdigest()[:12] == "985e0d096d5c"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("x", "20_05"), "'paper'"),
        (("paper", "20_5"), "'20_05'"),
        (("paper", "20_05", 0), "1 to 10"),
    ],
)
def test_an_unknown_case_lists_the_known(arguments, words):
    with pytest.raises(ValueError, match=words):
        ip.benchmark(*arguments)
