// The fronts of some runs, on which a point is chosen.

import { add, clamp, largest, pointerIn, setAttributes, smallest, textWidth } from "./dom.js";
import { fittingTicks, roundTicks } from "./ticks.js";
import { number } from "./words.js";

// Matplotlib's markers, two units across, so that an algorithm looks as it does in print.
const MARKERS = {
  o: "M-1 0a1 1 0 0 0 2 0a1 1 0 0 0-2 0",
  s: "M-.9-.9H.9V.9H-.9Z",
  D: "M0-1.2L1.2 0L0 1.2L-1.2 0Z",
  "^": "M0-1.2L1.1 .9H-1.1Z",
  v: "M0 1.2L1.1-.9H-1.1Z",
  x: "M-1.2-1.2L1.2 1.2M-1.2 1.2L1.2-1.2",
  P: "M-.4-1.2H.4V-.4H1.2V.4H.4V1.2H-.4V.4H-1.2V-.4H-.4Z",
  X: "M-1.1-.6L-.6-1.1L0-.5L.6-1.1L1.1-.6L.5 0L1.1 .6L.6 1.1L0 .5L-.6 1.1L-1.1 .6L-.5 0Z",
  "*": "M0-1.4L.35-.45L1.35-.45L.55 .2L.85 1.15L0 .6L-.85 1.15L-.55 .2L-1.35-.45L-.35-.45Z",
};

function addMarker(parent, marker, x, y, size, className) {
  const transform = `translate(${x} ${y}) scale(${size})`;
  return add(parent, "path", { d: MARKERS[marker], transform, class: className });
}

function addSeries(parent, run) {
  const group = add(parent, "g", { class: run.hollow ? "plan-run plan-hollow" : "plan-run" });
  // Black would vanish on a dark page.
  group.style.setProperty("--own", run.colour === "#000000" ? "var(--ink)" : run.colour);
  return group;
}

function paddedRange(values) {
  const [low, high] = [smallest(values), largest(values)];
  const pad = (high - low) / 14 || Math.abs(high) / 20 || 1;
  return [low - pad, high + pad];
}

export class Front {
  /** `onChoose` is told a run and one of its points, or -1 for the edited plan. */
  constructor(svg, legend, onChoose) {
    Object.assign(this, { svg, legend, onChoose, runs: [], spots: [] });
    svg.onpointerdown = svg.onpointermove = (event) => {
      if (event.buttons === 1) this.chooseNearest(pointerIn(svg, event));
    };
    svg.onkeydown = (event) => this.press(event);
  }

  /** `edits` adds the user's own plan and earlier tries. */
  show(runs, unit, edits) {
    Object.assign(this, { runs, unit, edits });
    this.draw();
    this.drawLegend();
  }

  draw() {
    const own = this.edits ? [this.edits.plan, ...this.edits.tries] : [];
    const plans = [...this.runs.flatMap((run) => run.plans), ...own];
    this.svg.replaceChildren();
    this.spots = [];
    if (!plans.length || !this.svg.clientWidth) return;
    this.drawAxes(plans);
    for (const { makespan, cost } of own.slice(1)) {
      addMarker(this.svg, "o", this.x(makespan), this.y(cost), 2.5, "plan-try");
    }
    this.runs.forEach((run, index) => this.drawRun(run, index));
    if (this.edits) {
      const spot = { run: -1, point: 0, x: this.x(own[0].makespan), y: this.y(own[0].cost) };
      addMarker(this.svg, "*", spot.x, spot.y, 5, "plan-own");
      this.spots.push(spot);
    }
    this.ring = add(this.svg, "circle", { r: 9, class: "plan-ring" });
    this.mark(this.chosen);
  }

  drawAxes(plans) {
    const { svg } = this;
    const [top, right, bottom] = [4, svg.clientWidth - 12, svg.clientHeight - 32];
    const [soon, late] = paddedRange(plans.map((plan) => plan.makespan));
    const [cheap, dear] = paddedRange(plans.map((plan) => plan.cost));
    const costs = roundTicks(cheap, dear, (bottom - top) / 24).filter((cost) => cost >= 0);
    const left = 22 + largest([0, ...costs.map((cost) => textWidth(number(cost)))]);
    this.x = (makespan) => left + ((makespan - soon) / (late - soon)) * (right - left);
    this.y = (cost) => bottom - ((cost - cheap) / (dear - cheap)) * (bottom - top);

    for (const makespan of fittingTicks(soon, late, right - left, 14)) {
      const x = this.x(makespan);
      add(svg, "line", { x1: x, x2: x, y1: top, y2: bottom, class: "plan-grid" });
      const label = number(makespan);
      const fits = x + textWidth(label) / 2 < right + 12;
      if (fits) add(svg, "text", { x, y: bottom + 13, "text-anchor": "middle" }, label);
    }
    for (const cost of costs) {
      const y = this.y(cost);
      add(svg, "line", { x1: left, x2: right, y1: y, y2: y, class: "plan-grid" });
      add(svg, "text", { x: left - 4, y: y + 4, "text-anchor": "end" }, number(cost));
    }
    const across = { x: (left + right) / 2, y: bottom + 28, "text-anchor": "middle" };
    add(svg, "text", across, `Makespan (${this.unit ?? "time units"})`);
    const transform = `translate(10 ${bottom / 2 + 4}) rotate(-90)`;
    add(svg, "text", { transform, "text-anchor": "middle" }, "Earliness-tardiness");
  }

  drawRun(run, index) {
    const group = addSeries(this.svg, run);
    const spots = run.plans.map((plan, point) => {
      return { run: index, point, x: this.x(plan.makespan), y: this.y(plan.cost) };
    });
    // With a price on moving jobs, some points are beaten by others. The steps pass those by.
    const unbeaten = [];
    for (const spot of spots.toSorted((a, b) => a.x - b.x)) {
      if (!unbeaten.length || spot.y > unbeaten.at(-1).y) unbeaten.push(spot);
    }
    const steps = unbeaten.map(({ x, y }, at) => (at ? `H${x}V${y}` : `M${x} ${y}`));
    add(group, "path", { d: steps.join(""), class: "plan-steps" });
    const size = spots.length > 40 ? 2 : 3.5;
    for (const { x, y } of spots) addMarker(group, run.marker, x, y, size, "plan-point");
    this.spots.push(...spots);
  }

  drawLegend() {
    this.legend.replaceChildren();
    const addEntry = (label, run) => {
      const button = add(this.legend, "button", { type: "button", "data-run": run, title: label });
      button.onclick = () => this.chooseRun(run);
      const key = add(button, "span");
      key.innerHTML = '<svg width="12" height="12" aria-hidden="true"></svg>';
      add(button, "span", {}, label);
      return key.firstChild;
    };
    this.runs.forEach((run, index) => {
      const key = addSeries(addEntry(run.label, index), run);
      addMarker(key, run.marker, 6, 6, 4, "plan-key");
    });
    if (this.edits) addMarker(addEntry("Your plan", -1), "*", 6, 6, 4, "plan-own");
    this.mark(this.chosen);
  }

  /** Put the ring on a point, or take it away. */
  mark(chosen) {
    this.chosen = chosen;
    const spot = this.spots.find(({ run, point }) => run === chosen?.run && point === chosen.point);
    if (this.ring) setAttributes(this.ring, { cx: spot?.x ?? -99, cy: spot?.y ?? -99 });
    for (const button of this.legend.children) {
      button.setAttribute("aria-pressed", Number(button.dataset.run) === chosen?.run);
    }
  }

  chooseNearest(to, spots = this.spots) {
    if (!this.chosen || !spots.length) return;
    const distance = (spot) => Math.hypot(spot.x - to.x, spot.y - to.y);
    // Where the points of two runs coincide, stay with the run that is chosen.
    const rank = (spot) => distance(spot) - (spot.run === this.chosen.run ? 0.01 : 0);
    const { run, point } = spots.reduce((a, b) => (rank(b) < rank(a) ? b : a));
    this.onChoose({ run, point });
  }

  chooseRun(run) {
    const ringed = { x: this.ring.cx.baseVal.value, y: this.ring.cy.baseVal.value };
    this.chooseNearest(ringed, this.spots.filter((spot) => spot.run === run));
  }

  press(event) {
    if (!this.chosen || event.altKey || event.ctrlKey || event.metaKey) return;
    const { run, point } = this.chosen;
    const along = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity }[event.key];
    const across = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (along && run < 0) {
      this.chooseRun(this.edits.run);
    } else if (along) {
      this.onChoose({ run, point: clamp(point + along, 0, this.runs[run].plans.length - 1) });
    } else if (across) {
      const order = [...new Set(this.spots.map((spot) => spot.run))];
      this.chooseRun(order.at((order.indexOf(run) + across) % order.length));
    }
    if (along || across) event.preventDefault();
  }
}
