// What the mouse, a finger and the keyboard do to the Gantt chart.

import { clamp, pointerIn } from "./dom.js";

const STEPS = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] };
const ZOOMS = { "+": 2, "=": 2, "-": 0.5, 0: 0 };
const SLIP = 4; // pixels that a click may move without becoming a drag

export class GanttInput {
  /** Without an `editor`, dragging a bar pans the chart, as dragging its background does. */
  constructor(chart, editor) {
    Object.assign(this, { chart, editor, press: null });
    const { scroller, stage } = chart;
    stage.onpointerdown = (event) => this.pointerDown(event);
    stage.onpointermove = (event) => this.pointerMove(event);
    stage.onpointerup = () => this.pointerUp();
    stage.onpointercancel = () => this.letGo();
    stage.onpointerleave = (event) => event.pointerType !== "touch" && this.letGo();
    stage.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    const keepPageStill = (event) => this.isOnMovableJob() && event.preventDefault();
    stage.addEventListener("touchmove", keepPageStill, { passive: false });
    scroller.onkeydown = (event) => this.key(event) && event.preventDefault();
    scroller.onfocus = () => !this.press && this.pick(chart.picked ?? this.firstBar());
    scroller.onblur = () => !this.press && this.letGo();
  }

  canMove(bar) {
    return Boolean(this.editor && bar && !this.chart.plan.isKept(bar.job));
  }

  isOnMovableJob() {
    return this.canMove(this.press?.bar);
  }

  pointerDown(event) {
    if (event.button !== 0) return;
    const at = pointerIn(this.chart.stage, event);
    this.press = { at, bar: this.chart.barAt(at), hasMoved: false };
    this.chart.stage.setPointerCapture(event.pointerId);
  }

  pointerMove(event) {
    const { chart, press } = this;
    const at = pointerIn(chart.stage, event);
    if (!press) {
      const bar = chart.barAt(at);
      chart.stage.style.cursor = this.canMove(bar) ? "move" : chart.zoom > 1 ? "grab" : "";
      const isAnother = bar?.job !== chart.lit?.job || bar?.machine !== chart.lit?.machine;
      if (isAnother) chart.highlight({ lit: bar });
      return;
    }
    press.hasMoved ||= Math.hypot(at.x - press.at.x, at.y - press.at.y) > SLIP;
    if (!press.hasMoved) return;
    if (this.isOnMovableJob()) {
      const beyond = (value, low, high) => value - clamp(value, low, high);
      const right = beyond(at.x, chart.left, chart.width - 20);
      const down = beyond(at.y, 10, chart.bottom);
      if (right || down) chart.scrollBy(right, down);
      chart.highlight({ lit: press.bar, drop: chart.dropAt(press.bar.job, at) });
    } else {
      chart.scrollBy(press.at.x - at.x, press.at.y - at.y);
      press.at = at;
    }
  }

  pointerUp() {
    const { chart, press } = this;
    const { drop } = chart;
    if (!press) return;
    this.letGo();
    if (drop) {
      chart.highlight({ picked: press.bar });
      this.editor.move(drop.job, drop.line, drop.position);
    } else if (!press.hasMoved) {
      chart.highlight({ picked: press.bar, lit: press.bar });
    }
  }

  letGo() {
    this.press = null;
    if (this.chart.plan) this.chart.highlight({ lit: null, drop: null });
  }

  /** The plain wheel is left to scroll the page. A pinch on a touch pad arrives with Ctrl. */
  wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const factor = 2 ** clamp(-event.deltaY / 100, -0.5, 0.5);
    this.chart.zoomBy(factor, pointerIn(this.chart.stage, event).x);
  }

  /** Returns whether the key meant something. */
  key(event) {
    const { chart, editor } = this;
    if (event.ctrlKey || event.metaKey || event.altKey) return false;
    if (event.key in ZOOMS) {
      const at = chart.lit ? clamp(chart.boxOf(chart.lit).x, chart.left, chart.width) : undefined;
      chart.zoomBy(ZOOMS[event.key], at);
    } else if (event.key === "Escape" && (this.press || chart.lit)) {
      this.letGo();
    } else if (!(event.key in STEPS)) {
      return false;
    } else if (!chart.picked) {
      this.pick(this.firstBar());
    } else if (event.shiftKey) {
      editor?.step(chart.picked.job, ...STEPS[event.key]);
    } else {
      this.pick(this.neighbour(chart.picked, ...STEPS[event.key]));
    }
    return true;
  }

  pick(bar) {
    this.chart.highlight({ picked: bar, lit: bar });
    this.chart.bringIntoSight(bar);
  }

  firstBar() {
    return { job: this.chart.plan.sequences.find((jobs) => jobs.length)[0], machine: 0 };
  }

  /** Sideways: the next job. Up and down: the job's next machine, and then the next line. */
  neighbour({ job, machine }, down, right) {
    const { plan } = this.chart;
    const last = plan.shop.machines.length - 1;
    const jobs = plan.jobsOn(plan.line[job]);
    if (right) return { job: jobs[jobs.indexOf(job) + right] ?? job, machine };
    if (machine + down >= 0 && machine + down <= last) return { job, machine: machine + down };
    const used = plan.sequences.filter((each) => each.length);
    const others = used[used.indexOf(jobs) + down];
    if (!others) return { job, machine };
    const position = Math.min(jobs.indexOf(job), others.length - 1);
    return { job: others[position], machine: down > 0 ? 0 : last };
  }
}
