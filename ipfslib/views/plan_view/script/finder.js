// Finding jobs by name.

import { counted } from "./words.js";

export class Finder {
  constructor(part, chart, input) {
    Object.assign(this, { chart, input, box: part("find"), count: part("found"), matches: [] });
    this.box.oninput = () => {
      this.search();
      this.goTo(0);
    };
    this.box.onkeydown = (event) => {
      if (event.key === "Enter") this.goTo(this.matches.indexOf(chart.picked?.job) + 1);
    };
    this.box.onblur = () => chart.highlight({ lit: null });
  }

  /** A name that matches as a whole comes first, so that J1 is not lost among J10 to J199. */
  search(shop = this.chart.plan.shop) {
    const wanted = this.box.value.trim().toLowerCase();
    const names = shop.jobs.map((name) => name.toLowerCase());
    this.matches = [...names.keys()].filter((job) => wanted && names[job].includes(wanted));
    this.matches.sort((a, b) => (names[b] === wanted) - (names[a] === wanted));
    this.chart.found = wanted ? new Set(this.matches) : null;
    this.count.textContent = wanted ? counted(this.matches.length, "job") : "";
  }

  goTo(turn) {
    const job = this.matches[turn % this.matches.length];
    if (job !== undefined) return this.input.pick({ job, machine: 0 });
    this.chart.highlight({ lit: null, picked: null });
    this.chart.draw();
  }
}
