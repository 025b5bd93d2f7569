"""The orders that the explorer offers: the samples, the benchmarks, and the user's own."""

import ipywidgets as widgets

import ipfslib as ip
from ipfslib.course.order_files import sample_orders
from ipfslib.course.widgets import controls

SAMPLE = "18 sample orders"
SMALL_SAMPLE = "8 sample orders"
WEEK = "a week, with shifts"
GIVEN = "your instance"
UPLOAD = "your upload"
_BENCHMARKS = {f"benchmark: {suite}": suite for suite in ip.SUITES}


class OrderMenu:
    def __init__(self, given: ip.Instance | None) -> None:
        self.given = given
        options = [GIVEN] if given else []
        self.menu = controls.menu("Orders", [*options, SAMPLE, SMALL_SAMPLE, WEEK, *_BENCHMARKS])
        self.group = controls.menu("Size", [(_in_words(group), group) for group in ip.GROUPS])
        self.case = controls.number("Case", 1, 1, 10)
        self.all = [self.menu, self.group, self.case]
        self._of_benchmark = widgets.VBox([self.group, self.case])
        self.box = widgets.VBox([self.menu, self._of_benchmark])

    def choose_upload(self) -> None:
        if UPLOAD not in self.menu.options:
            self.menu.options = [*self.menu.options, UPLOAD]
        self.menu.value = UPLOAD

    def fold(self) -> None:
        """Only a benchmark has a size and a case."""
        self._of_benchmark.layout.display = None if self.menu.value in _BENCHMARKS else "none"

    @property
    def wait(self) -> str:
        """The paper's own cases can seldom meet their wait limit, so it is only reported."""
        return ip.SUITES.get(_BENCHMARKS.get(self.menu.value, ""), "enforce")

    def chosen(self) -> tuple[ip.Instance, str]:
        """Any orders but an upload, with the Python that makes them."""
        if self.menu.value in _BENCHMARKS:
            case = _BENCHMARKS[self.menu.value], self.group.value, self.case.value
            return ip.benchmark(*case), f"ip.benchmark{case!r}"
        if self.given and self.menu.value == GIVEN:
            return self.given, f"ip.Instance.from_dict({self.given.to_dict()!r})"
        if self.menu.value == WEEK:
            python = "ip.read_instance(course.sample_orders('shop.xlsx'))"
            return ip.read_instance(sample_orders("shop.xlsx")), python
        sample = ip.read_instance(sample_orders("wide.csv"), unit="min", lines=2, max_wait=120)
        if self.menu.value == SAMPLE:
            return sample, "ip.read_instance(course.sample_orders('wide.csv'), unit='min')"
        small = _first_released(sample, 8)
        return small, f"ip.Instance.from_dict({small.to_dict()!r})"


def _in_words(group: str) -> str:
    jobs, machines = map(int, group.split("_"))
    return f"{jobs} jobs, {machines} machines"


def _first_released(instance: ip.Instance, count: int) -> ip.Instance:
    jobs = sorted(instance.release.argsort(kind="stable")[:count].tolist())
    per_job = ("processing", "release", "due", "earliness_weight", "tardiness_weight", "job_names")
    return instance.replace(
        **{name: [getattr(instance, name)[job] for job in jobs] for name in per_job}
    )
