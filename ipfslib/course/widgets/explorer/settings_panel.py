"""A control and a line of help for every parameter of one algorithm."""

from dataclasses import replace
from typing import Any

import ipywidgets as widgets

import ipfslib as ip
from ipfslib.algorithms import settings as choices
from ipfslib.course.widgets import controls

# A number's lowest value, highest value and step, or a menu's choices; and the line of help.
_PARAMETERS: dict[str, tuple[tuple[Any, ...], str]] = {
    "population": ((2, 1000, 1), "How many job orders breed in each generation."),
    "selection": (choices.SELECTIONS, "How parents are picked from the population."),
    "crossover": (choices.CROSSOVERS, "How two parents' orders are mixed."),
    "crossover_probability": ((0, 1, 0.01), "The chance that two parents are mixed, not copied."),
    "mutation": (choices.MUTATIONS, "The small random change that a child may get."),
    "mutation_probability": ((0, 1, 0.01), "The chance that a child gets that change."),
    "swarm": ((2, 1000, 1), "How many particles search; each is a job order."),
    "inertia": ((0, 1.2, 0.05), "How much of its speed a particle keeps."),
    "cognitive": ((0, 2.5, 0.05), "The pull towards the particle's own best place."),
    "social": ((0, 2.5, 0.05), "The pull towards a leader from the archive."),
    "velocity_limit": ((1, 50, 1), "The longest step, for keys that run from 0 to 100."),
    "grid_padding": ((0, 0.5, 0.01), "How far the archive's grid reaches beyond the front."),
    "grid_divisions": ((1, 20, 1), "The grid's cells along each objective."),
    "grid_pressure": ((0, 6, 0.5), "How strongly leaders come from uncrowded cells."),
    "decoder": (choices.DECODERS, "How jobs get their lines; lbp balances the load."),
    "repair": (choices.REPAIRS, "When the LBP sorts a line by release."),
    "critical_share": ((0, 1, 0.05), "The share of the jobs that the LBP places first."),
    "start": (("random", "release"), "Whether the first orders are near release order."),
    "sort_by_release": ((), "Sort every line by release, whatever the decoder."),
    "same_order": ((), "All the machines of a line take its jobs in one order."),
}
_GRID = ("grid_padding", "grid_divisions", "grid_pressure")  # the parts of MOPSO's `grid`
_MOST_ITERATIONS = 10**7


class SettingsPanel:
    def __init__(self, algorithm: str) -> None:
        self.preset = ip.preset(algorithm)
        self.controls = {
            name: _control(name, value) for name, value in _adjustable(self.preset).items()
        }
        helped = [(control, _PARAMETERS[name][1]) for name, control in self.controls.items()]
        self.iterations = None  # the MILP runs until it has its proof
        if not isinstance(self.preset, ip.MILP):
            self.iterations = controls.number("Iterations", 0, 0, _MOST_ITERATIONS)
            unit = "1,000 moves" if isinstance(self.preset, ip.LocalSearch) else "one generation"
            helped.insert(0, (self.iterations, f"How long to search. Each is {unit}."))
        self.all = [control for control, _ in helped]
        self.box = widgets.VBox([part for pair in helped for part in with_help(*pair)])

    def settings(self) -> choices.Settings:
        values = {name: control.value for name, control in self.controls.items()}
        if isinstance(self.preset, ip.MOPSO):
            values["grid"] = tuple(values.pop(part) for part in _GRID)
        return replace(self.preset, **values)


def with_help(control: Any, words: str) -> tuple[widgets.Widget, widgets.Widget]:
    if not isinstance(control, widgets.Checkbox):
        controls.resize(control, label=104, whole=222)
    return control, controls.help_line(words)


def _adjustable(settings: choices.Settings) -> dict[str, Any]:
    """The value for each control, in the order of `_PARAMETERS`."""
    values = dict(vars(settings))
    values.update(zip(_GRID, values.get("grid", ())))
    return {name: values[name] for name in _PARAMETERS if name in values}


def _control(name: str, value: Any) -> Any:
    label = name.replace("probability", "prob.").replace("_", " ").capitalize()
    options, _ = _PARAMETERS[name]
    if isinstance(value, bool):
        return controls.checkbox(label, value)
    if isinstance(value, str):
        return controls.menu(label, options, value)
    return controls.number(label, value, *options)
