"""The colours of jobs and algorithms, in print and on screen. It needs no Matplotlib."""

from collections.abc import Iterable
from itertools import cycle
from typing import NamedTuple

from ipfslib.problem.instance import Instance
from ipfslib.problem.schedule import Schedule

# Dark text can be read on all of these.
JOB_COLOURS = (
    # Paul Tol's light scheme, which is safe for colour-blind readers.
    "#77aadd",
    "#ee8866",
    "#eedd88",
    "#44bb99",
    "#ffaabb",
    "#99ddff",
    "#bbcc33",
    "#dddddd",
    "#aaaa00",
    # Nine more, far from those and from each other, also under simulated red-green blindness.
    "#229999",
    "#00ccff",
    "#998877",
    "#aa99ff",
    "#ccbb88",
    "#aa77cc",
    "#669933",
    "#dd88cc",
    "#cc7700",
)
# For families that are named after colours, as paints are: red drawn in blue would mislead.
_NAMED_COLOURS = {
    "white": "#dcdcd2",
    "grey": "#bbbbbb",
    "gray": "#bbbbbb",
    "black": "#909090",
    "red": "#ee7766",
    "orange": "#ffaa44",
    "yellow": "#eedd66",
    "green": "#66bb77",
    "blue": "#77aadd",
    "purple": "#aa88dd",
    "pink": "#ffaacc",
    "brown": "#bb9066",
}


class Look(NamedTuple):
    """How an algorithm, or any other named series, is drawn."""

    label: str
    colour: str
    marker: str


# Okabe and Ito's colours. A baseline has the lighter shade of its LBP variant.
ALGORITHMS = {
    "nsga2": Look("NSGA-II", "#56b4e9", "s"),
    "nsga2-lbp": Look("NSGA-II-LBP", "#0072b2", "o"),
    "mopso": Look("MOPSO", "#e69f00", "v"),
    "mopso-lbp": Look("MOPSO-LBP", "#d55e00", "^"),
    "milp": Look("MILP", "#000000", "x"),
    "local-search": Look("Local search", "#009e73", "D"),
}
_SPARE_COLOURS = ("#882255", "#44aa99", "#332288", "#ddaa33", "#777777", "#cc6677", "#117733")
_SPARE_MARKERS = ("o", "s", "^", "D", "v", "P", "*", "X")


def looks(names: Iterable[object]) -> list[Look]:
    """A look for each name in one figure. An algorithm keeps its own; others get a spare one."""
    known = ALGORITHMS | {look.label: look for look in ALGORITHMS.values()}
    texts = [str(name) for name in names]
    used_markers = {known[name].marker for name in texts if name in known}
    spare_markers = cycle(marker for marker in _SPARE_MARKERS if marker not in used_markers)
    spare_colours = cycle(_SPARE_COLOURS)
    return [
        known.get(name) or Look(name, next(spare_colours), next(spare_markers)) for name in texts
    ]


def label_of(algorithm: str) -> str:
    return looks([algorithm])[0].label


def family_colours(instance: Instance) -> list[str]:
    """A colour for each family, in the order of a changeover table's rows."""
    names = [str(family).lower() for family in instance._families]
    if all(name in _NAMED_COLOURS for name in names):
        return [_NAMED_COLOURS[name] for name in names]
    return [colour for _, colour in zip(names, cycle(JOB_COLOURS))]


def colour_numbers(schedule: Schedule) -> list[int]:
    """Each job's place in `JOB_COLOURS`.

    If there are enough colours, a job has the same one in every schedule. If not, each line goes
    round the palette, so that a colour returns only after all the others. A plan that was made
    anew keeps the colours of the old one.
    """
    if schedule._situation:
        before = schedule._situation.before
        old = dict(zip(before.instance.job_names, colour_numbers(before)))
        spare = cycle(sorted(range(len(JOB_COLOURS)), key=list(old.values()).count))
        return [old[job] if job in old else next(spare) for job in schedule.instance.job_names]
    numbers = list(range(schedule.instance.jobs))
    if len(numbers) > len(JOB_COLOURS):
        for line, jobs in enumerate(schedule.sequences):
            first = 5 * line  # so that the lines do not look alike
            for turn, job in enumerate(jobs):
                numbers[job] = (first + turn) % len(JOB_COLOURS)
    return numbers
