"""Redraw the README's picture: python docs/images/make_pictures.py"""

from pathlib import Path

import ipfslib as ip
from ipfslib import views

instance = ip.benchmark("paper", "20_05").replace(max_wait=None)
names = ["nsga2", "nsga2-lbp", "mopso", "mopso-lbp"]
results = {name: ip.solve(instance, name, seed=1) for name in names}
knee = results["nsga2-lbp"].best()

figure, (left, right) = views.panels(1, 2, size=(12, 4.3), width_ratios=[1, 1.8])
views.fronts(results, left, chosen=knee).set_title("Trade-offs for 20 jobs on 3 lines")
views.gantt(knee, right, legend=False).set_title("The schedule behind the ringed point")
figure.savefig(Path(__file__).with_name("front-and-gantt.png"), dpi=130)
