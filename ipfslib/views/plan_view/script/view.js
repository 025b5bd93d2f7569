// The plan view: a front, and the shop floor and Gantt chart of the point chosen on it.

import { EARLY, LATE, ON_TIME, jobColours } from "./colours.js";
import { add, largest, saveFile } from "./dom.js";
import { Editor } from "./editor.js";
import { Finder } from "./finder.js";
import { Floor } from "./floor.js";
import { Front } from "./front.js";
import { Gantt } from "./gantt.js";
import { GanttInput } from "./gantt_input.js";
import { Plan } from "./plan.js";
import { Player } from "./player.js";
import { fillTable, planCsv } from "./tables.js";
import { showTooltip } from "./tooltip.js";
import { duration, moment, number } from "./words.js";

export class PlanView {
  /** `root` holds view.html. `kernel` passes requests to Python, if there is one. */
  constructor(root, kernel = null) {
    const parts = new Map();
    const part = (name) => {
      if (!parts.has(name)) parts.set(name, root.querySelector(`.plan-${name}`));
      return parts.get(name);
    };
    Object.assign(this, { root, kernel, part, data: null, edits: null, plan: null });
    root.hidden = false;
    for (const node of root.querySelectorAll("[data-needs-kernel]")) if (!kernel) node.remove();

    this.front = new Front(part("front"), part("legend"), (chosen) => this.userChooses(chosen));
    this.chart = new Gantt(part, () => {
      showTooltip(part("tooltip"), part("spoken"), this.chart);
      part("tall").parentNode.hidden = !this.chart.hasThinRows;
      this.editor?.showControls();
    });
    this.floor = new Floor(part("floor"), part("tally"));
    this.player = new Player(part, (time, isMoving) => {
      this.floor.showTime(time);
      this.chart.showTime(time, isMoving);
    });
    this.editor = kernel && new Editor(part, this, kernel);
    this.finder = new Finder(part, this.chart, new GanttInput(this.chart, this.editor));
    this.connectControls();
    this.watchSize();
  }

  connectControls() {
    const { part, chart, kernel } = this;
    part("slider").oninput = () => {
      const run = this.chosen.run < 0 ? this.edits.run : this.chosen.run;
      this.userChooses({ run, point: part("slider").valueAsNumber - 1 });
    };
    part("colour").onchange = () => this.drawPlan();
    part("table").ontoggle = () => fillTable(part("rows"), this.plan);
    part("tall").onchange = () => {
      chart.tallRows = part("tall").checked;
      chart.resize();
    };
    for (const button of this.root.querySelectorAll("[data-zoom]")) {
      button.onclick = () => chart.zoomBy(Number(button.dataset.zoom));
    }
    part("download").onclick = () => {
      if (kernel) kernel.download(part("format").value, this.chosen);
      else saveFile("plan.csv", planCsv(this.plan));
    };
    if (kernel) part("stop").onclick = () => kernel.cancel();
    for (const [name, shades] of Object.entries({ early: EARLY, punctual: [ON_TIME], late: LATE })) {
      for (const shade of shades) add(part(name), "i").style.background = shade;
    }
  }

  watchSize() {
    const { root } = this;
    let before = "";
    const redraw = () => {
      const size = `${root.clientWidth} ${window.innerHeight} ${window.devicePixelRatio}`;
      if (size === before || !root.clientWidth) return;
      before = size;
      this.front.draw();
      if (this.plan) this.floor.layOut();
      this.drawPlan();
    };
    // A frame later, since redrawing changes the height, which the observer would report again.
    const observer = new ResizeObserver(() => requestAnimationFrame(redraw));
    observer.observe(root);
    const listening = new AbortController();
    const listen = (type, action) => window.addEventListener(type, action, listening);
    listen("resize", redraw);
    for (const type of ["beforeprint", "afterprint"]) {
      listen(type, () => {
        root.classList.toggle("plan-on-paper", type === "beforeprint");
        redraw();
      });
    }
    this.close = () => {
      observer.disconnect();
      listening.abort();
      this.player.pause();
    };
  }

  /** Show what data.py has made. `edits` holds the user's own plan, if there is one. */
  show(data, edits = null, chosen = data.chosen) {
    if (data !== this.data) this.startOn(data);
    Object.assign(this, { data, edits, isStale: false });
    if (edits) this.editor?.answered(edits.answers);
    this.root.classList.remove("plan-stale", "plan-empty", "plan-searching");
    this.root.classList.toggle("plan-single", Boolean(data.isSingle));
    this.setInert(false);
    this.front.show(data.runs, data.shop.unit, edits);
    this.choose(chosen);
  }

  startOn({ shop, opensTable }) {
    if (opensTable) this.part("table").open = true;
    const hasSameJobs = JSON.stringify(shop.jobs) === JSON.stringify(this.data?.shop.jobs);
    if (!hasSameJobs) [this.chart.zoom, this.player.time] = [1, 0];
    Object.assign(this.chart, { lit: null, picked: null, drop: null });
    this.finder.search(shop);
    const hasDues = shop.due.some((due) => due !== null);
    this.part("colour").parentNode.hidden = this.part("due-key").hidden = !hasDues;
    if (!hasDues) this.part("colour").value = "job";
  }

  /** What is shown no longer answers the question. `search` tells of a run that will. */
  showStale(search) {
    const { part, root } = this;
    this.isStale = true;
    this.player.pause();
    root.classList.add("plan-stale");
    root.classList.toggle("plan-searching", Boolean(search));
    this.setInert(true);
    part("caption").replaceChildren();
    part("doing").textContent = search?.doing ?? "";
    if (search?.share) part("progress").value = search.share;
    else part("progress").removeAttribute("value");
    this.front.mark(null);
    if (search?.runs) this.front.show(search.runs, search.unit, null);
    part("fronts").classList.toggle("plan-live", Boolean(search?.runs));
  }

  setInert(isInert) {
    for (const node of this.root.querySelectorAll("[data-result]")) node.inert = isInert;
  }

  isChosen({ run, point }) {
    return run === this.chosen.run && point === this.chosen.point;
  }

  userChooses(chosen) {
    if (this.isChosen(chosen)) return;
    this.choose(chosen);
    this.kernel?.choose(chosen);
  }

  choose(chosen) {
    const { data, edits, part } = this;
    const isOwn = chosen.run < 0;
    const run = data.runs[isOwn ? edits.run : chosen.run];
    this.chosen = chosen;
    this.plan = new Plan(data.shop, run, isOwn ? edits.plan : run.plans[chosen.point]);
    this.front.mark(chosen);
    const slider = part("slider");
    Object.assign(slider, { max: run.plans.length, disabled: run.plans.length < 2 && !isOwn });
    if (!isOwn) slider.value = chosen.point + 1;
    this.writeCaption(isOwn ? "Your plan" : this.nameOf(run, chosen.point), isOwn ? edits : run);
    this.drawPlan();
  }

  nameOf(run, point) {
    if (this.data.isSingle) return "Plan";
    const place = `${point + 1} of ${run.plans.length}`;
    const name = this.data.runs.length > 1 ? `${run.label}, point ${place}` : `Point ${place}`;
    return point === run.recommended ? `${name} (recommended)` : name;
  }

  writeCaption(name, { note }) {
    const { plan } = this;
    const { shop } = plan;
    const caption = this.part("caption");
    const end = shop.origin === null ? "" : ` All done at ${moment(shop, plan.makespan)}.`;
    const makespan = `makespan ${duration(shop, plan.makespan)}`;
    caption.replaceChildren();
    add(caption, "strong", {}, `${name}: ${makespan}, earliness-tardiness ${number(plan.cost)}.`);
    add(caption, "span", {}, `${end} `);
    if (plan.breach) add(caption, "span", { class: "plan-alert" }, `${plan.breach}. `);
    add(caption, "span", {}, note);
  }

  drawPlan() {
    const { plan, part } = this;
    if (!plan) return;
    const colours = jobColours(plan, part("colour").value);
    part("lateness-key").hidden = part("colour").value === "job";
    part("breach-key").hidden = !plan.excess;
    this.chart.show(plan, colours, this.horizon());
    this.floor.show(plan, colours);
    this.player.show(plan);
    // A long table would hold up the chart, so it waits until the user has settled on a plan.
    clearTimeout(this.tableTimer);
    if (part("table").open) this.tableTimer = setTimeout(() => fillTable(part("rows"), plan), 150);
  }

  /** One axis for a whole front, so that plans can be compared, unless it would crush this one. */
  horizon() {
    const { makespan, run, shop } = this.plan;
    const latest = largest([makespan, run.plans.at(-1).makespan, ...shop.due]);
    return 1.01 * Math.min(latest, 1.6 * makespan) || 1;
  }
}
