// The plan view: a front, and the shop floor and Gantt chart of the point chosen on it.

import { pointName, writeCaption } from "./caption.js";
import { jobColours } from "./colours.js";
import { planCsv } from "./csv.js";
import { saveFile } from "./dom.js";
import { Editor } from "./editor.js";
import { Finder } from "./finder.js";
import { Floor } from "./floor.js";
import { Front } from "./front.js";
import { Gantt } from "./gantt.js";
import { GanttInput } from "./gantt_input.js";
import { Key } from "./key.js";
import { OldPlan, Plan } from "./plan.js";
import { Player } from "./player.js";
import { watchSize } from "./resizing.js";
import { JobTable } from "./table.js";
import { showTooltip } from "./tooltip.js";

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
    this.key = new Key(part);
    this.table = new JobTable(part);
    this.editor = kernel && new Editor(part, this, kernel);
    this.finder = new Finder(part, this.chart, new GanttInput(this.chart, this.editor));
    this.connectControls();
    this.stopWatching = watchSize(root, () => this.redraw());
  }

  close() {
    this.stopWatching();
    this.player.pause();
  }

  connectControls() {
    const { part, chart, kernel } = this;
    part("slider").oninput = () => {
      const run = this.chosen.run < 0 ? this.edits.run : this.chosen.run;
      this.userChooses({ run, point: part("slider").valueAsNumber - 1 });
    };
    part("colour").onchange = () => this.drawPlan();
    part("tall").onchange = () => {
      chart.tallRows = part("tall").checked;
      chart.resize();
    };
    for (const button of this.root.querySelectorAll("[data-zoom]")) {
      button.onclick = () => chart.zoomBy(Number(button.dataset.zoom));
    }
    part("before").onclick = () => this.choose(this.chosen, true);
    part("after").onclick = () => this.choose(this.chosen);
    part("download").onclick = () => {
      const name = this.plan.successor ? "old plan" : "plan";
      if (kernel) kernel.download(name, part("format").value, this.chosen, !!this.plan.successor);
      else saveFile(`${name}.csv`, planCsv(this.plan));
    };
    if (kernel) part("stop").onclick = () => kernel.cancel();
  }

  /** Show what data.py has made. `edits` holds the user's own plan, if there is one. */
  show(data, edits = null, chosen = data.chosen) {
    if (data !== this.data) this.startOn(data);
    Object.assign(this, { data, edits, isStale: false });
    this.root.classList.remove("plan-stale", "plan-empty", "plan-searching");
    this.root.classList.toggle("plan-single", Boolean(data.isSingle));
    this.setInert(false);
    this.front.show(data.runs, data.shop.unit, edits);
    this.choose(chosen);
    if (edits) this.editor?.answered(edits.answers);
  }

  startOn({ shop, opensTable }) {
    if (opensTable) this.part("table").open = true;
    const hasSameJobs = JSON.stringify(shop.jobs) === JSON.stringify(this.data?.shop.jobs);
    if (shop.situation) {
      this.player.time = shop.situation.now;
    } else if (!hasSameJobs) {
      this.chart.zoom = 1;
      Object.assign(this.player, { time: 0, wasMoved: false });
    }
    this.part("words").style.minHeight = "";
    this.part("switch").hidden = !shop.situation;
    this.key.startOn(shop);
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
    if (this.isChosen(chosen) && !this.plan.successor) return;
    this.choose(chosen);
    this.kernel?.choose(chosen);
  }

  /** With `isBefore`, the plan that the chosen one replaces is shown. */
  choose(chosen, isBefore = false) {
    const { data, edits, part } = this;
    const isOwn = chosen.run < 0;
    const run = data.runs[isOwn ? edits.run : chosen.run];
    this.chosen = chosen;
    const plan = new Plan(data.shop, run, isOwn ? edits.plan : run.plans[chosen.point]);
    this.plan = isBefore ? new OldPlan(data.before, plan) : plan;
    if (this.plan.shop !== this.chart.plan?.shop) {
      Object.assign(this.chart, { lit: null, picked: null, drop: null }); // jobs have other numbers
      this.finder.search(this.plan.shop);
    }
    part("before").setAttribute("aria-pressed", isBefore);
    part("after").setAttribute("aria-pressed", !isBefore);
    this.front.mark(chosen);
    const slider = part("slider");
    Object.assign(slider, { max: run.plans.length, disabled: run.plans.length < 2 && !isOwn });
    if (!isOwn) slider.value = chosen.point + 1;
    if (isBefore) writeCaption(part("caption"), this.plan, "The old plan", "");
    else if (isOwn) writeCaption(part("caption"), this.plan, "Your plan", edits.note);
    else writeCaption(part("caption"), this.plan, pointName(data, run, chosen.point), run.note);
    // The words may grow but not shrink, or the switch below them would jump from the pointer.
    if (data.before) part("words").style.minHeight = `${part("words").offsetHeight}px`;
    this.drawPlan();
    this.table.show(this.plan);
  }

  redraw() {
    this.part("words").style.minHeight = "";
    this.front.draw();
    if (!this.plan) return;
    this.floor.layOut();
    this.drawPlan();
  }

  drawPlan() {
    const { plan, part } = this;
    const colours = jobColours(plan, part("colour").value);
    this.key.show(plan);
    this.chart.show(plan, colours);
    this.floor.show(plan, colours);
    this.player.show(plan);
  }
}
