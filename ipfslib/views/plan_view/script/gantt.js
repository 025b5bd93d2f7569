// The Gantt chart: where everything is, and which part of it is in sight.
// The browser scrolls an empty box as large as the whole chart. Only what is in sight is drawn.

import { clamp, largest, textWidth } from "./dom.js";
import { drawBars, drawFrame, drawMarks } from "./gantt_drawing.js";
import { shortened } from "./words.js";

const HEADING = 15; // pixels above each line, for its name
const RIGHT_MARGIN = 8;
const SCROLL_BAR = 12;
const THINNEST_ROW = 2.5;
const TALL_ROW = 15;
const THICKEST_ROW = 26;
const DEEPEST_ZOOM = 4096; // browsers cannot scroll a box that is much wider
const PAGE_HEIGHT = 800;

export class Gantt {
  constructor(part, onRedraw) {
    for (const name of ["scroller", "whole", "stage", "frame", "bars", "marks", "cursor"]) {
      this[name] = part(name);
    }
    Object.assign(this, { onRedraw, zoom: 1, time: 0, tallRows: false });
    this.lit = null; // the bar that is pointed at, as { job, machine }
    this.picked = null; // the bar that was clicked, or reached by keyboard
    this.found = null; // the jobs that match a search
    this.drop = null; // where a dragged job would go, as { job, line, position }
    this.scroller.onscroll = () => {
      const { scrollLeft, scrollTop } = this.scroller;
      if (scrollLeft !== this.scrolled.x || scrollTop !== this.scrolled.y) this.draw();
    };
  }

  /** A chart that is zoomed in stays where it is. */
  show(plan, colours) {
    const sight = this.plan && this.zoom > 1 && this.inSight();
    if (plan.shop !== this.plan?.shop) this.nameWidths = plan.shop.jobs.map(textWidth);
    Object.assign(this, { plan, colours, lines: plan.shownLines() });
    [this.axisStart, this.axisLength] = [plan.axisStart(), plan.axisLength()];
    if (sight) this.zoom = clamp(this.axisLength / (sight.to - sight.from), 1, DEEPEST_ZOOM);
    this.layOut();
    if (sight) this.scroller.scrollLeft = this.pixelsTo(sight.from);
    this.draw();
  }

  layOut() {
    this.layOutRows();
    this.layOutTime();
  }

  layOutRows() {
    const { shop } = this.plan;
    const machines = shop.machines.length;
    const hasDues = shop.due.some((due) => due !== null);
    this.axisHeight = shop.origin === null ? 20 : 31;
    let room = parseFloat(getComputedStyle(this.scroller).maxHeight) || 0;
    if (this.scroller.closest(".plan-on-paper")) room = PAGE_HEIGHT;
    const perLine = (room - this.axisHeight - SCROLL_BAR) / this.lines.length - HEADING;
    this.dueHeight = hasDues ? clamp(perLine / (machines + 1), 11, THICKEST_ROW) : 0;
    let fitting = Math.min((perLine - this.dueHeight) / machines, THICKEST_ROW);
    // A chart that has to scroll anyway may as well give each line some height.
    if (fitting < THINNEST_ROW) fitting = clamp(48 / machines, THINNEST_ROW, TALL_ROW);
    this.hasThinRows = fitting < 11;
    this.rowHeight = this.tallRows && this.hasThinRows ? TALL_ROW : fitting;
    this.bandHeight = HEADING + machines * this.rowHeight + this.dueHeight;
    const height = Math.floor(this.lines.length * this.bandHeight + this.axisHeight);
    this.whole.style.height = `${height}px`;
  }

  layOutTime() {
    const { whole, scroller } = this;
    const { shop } = this.plan;
    whole.style.width = this.zoom > 1 ? "101%" : "100%"; // scroll bars come first: they take room
    [this.width, this.height] = [scroller.clientWidth, scroller.clientHeight];
    this.bottom = this.height - this.axisHeight;
    const letters = this.width < 500 ? 10 : 18;
    this.machineNames = shop.machines.map((name) => shortened(name, letters));
    this.unitName = shortened(shop.unit ?? "time", letters);
    this.left = 10 + largest([...this.machineNames, this.unitName, "time"].map(textWidth));
    const margins = this.left + RIGHT_MARGIN;
    const length = Math.max(1, this.width - margins) * this.zoom;
    this.pixelsPerTime = length / this.axisLength;
    if (this.zoom > 1) whole.style.width = `${margins + length}px`;
    Object.assign(this.stage.style, { width: `${this.width}px`, height: `${this.height}px` });
  }

  resize() {
    if (this.plan) this.show(this.plan, this.colours);
  }

  draw() {
    this.scrolled = { x: this.scroller.scrollLeft, y: this.scroller.scrollTop };
    if (!this.width) return; // hidden
    drawFrame(this);
    drawBars(this);
    drawMarks(this);
    this.showTime(this.time);
    this.onRedraw();
  }

  pixelsTo(time) {
    return (time - this.axisStart) * this.pixelsPerTime;
  }

  x(time) {
    return this.left + this.pixelsTo(time) - this.scrolled.x;
  }

  timeAt(x) {
    return this.axisStart + (x - this.left + this.scrolled.x) / this.pixelsPerTime;
  }

  inSight() {
    return { from: this.timeAt(this.left), to: this.timeAt(this.width - RIGHT_MARGIN) };
  }

  /** The top of a machine's row. The row of due dates follows the last machine's. */
  y(line, machine) {
    const band = this.lines.indexOf(line) * this.bandHeight;
    return band + HEADING + machine * this.rowHeight - this.scrolled.y;
  }

  linesInSight() {
    const first = Math.floor(this.scrolled.y / this.bandHeight);
    return this.lines.slice(first, first + Math.ceil(this.bottom / this.bandHeight) + 1);
  }

  boxOf({ job, machine }) {
    const { plan } = this;
    const x = this.x(plan.start(job, machine));
    const width = this.x(plan.end(job, machine)) - x;
    return { x, y: this.y(plan.line[job], machine), width, height: this.rowHeight };
  }

  /** Where a job's due date is marked. What is overdue is marked at the start of the axis. */
  dueX(job) {
    const due = this.plan.shop.due[job];
    return due === null ? Infinity : this.x(Math.max(due, this.axisStart));
  }

  /** The line and the row at some height. The row of the line's name is below zero. */
  rowAt(y) {
    const band = Math.floor((y + this.scrolled.y) / this.bandHeight);
    const line = this.lines[clamp(band, 0, this.lines.length - 1)];
    return { line, machine: Math.floor((y - this.y(line, 0)) / this.rowHeight) };
  }

  /** The bar at a point, or within a few pixels of it. A due date stands for the job's last bar. */
  barAt({ x, y }) {
    const { plan } = this;
    const { line, machine } = this.rowAt(y);
    const last = plan.shop.machines.length - 1;
    if (machine < 0 || x < this.left || y > this.bottom) return null;
    const distanceTo = (job) => {
      if (machine > last) return Math.abs(x - this.dueX(job));
      if (!plan.shop.times[job][machine]) return Infinity;
      return Math.max(this.x(plan.start(job, machine)) - x, x - this.x(plan.end(job, machine)));
    };
    let nearest = { job: null, distance: 4 };
    for (const job of plan.jobsOn(line)) {
      const distance = distanceTo(job);
      if (distance < nearest.distance) nearest = { job, distance };
    }
    return nearest.job === null ? null : { job: nearest.job, machine: Math.min(machine, last) };
  }

  /** The place in a line's order that a job would take, were it let go at a point. */
  dropAt(job, { x, y }) {
    const { plan } = this;
    if (x < 0 || x > this.width || y < 0 || y > this.height) return null;
    const row = this.rowAt(y);
    const machine = clamp(row.machine, 0, plan.shop.machines.length - 1);
    const middle = (other) => (plan.start(other, machine) + plan.end(other, machine)) / 2;
    const others = plan.jobsOn(row.line).filter((other) => other !== job);
    const passed = others.filter((other) => middle(other) < this.timeAt(x)).length;
    const position = Math.max(passed, plan.firstFreePlace(row.line));
    return { job, line: row.line, position, after: others[position - 1], before: others[position] };
  }

  /** Zoom by a factor. The time at `x` stays where it is. */
  zoomBy(factor, x = (this.left + this.width) / 2) {
    const time = this.timeAt(x);
    this.zoom = clamp(this.zoom * factor, 1, DEEPEST_ZOOM);
    this.layOut();
    this.scroller.scrollLeft = this.left + this.pixelsTo(time) - x;
    this.draw();
  }

  scrollBy(right, down) {
    this.scroller.scrollBy(right, down);
    this.draw();
  }

  bringIntoSight(bar) {
    const { x, y, width, height } = this.boxOf(bar);
    const right = x < this.left || x + width > this.width ? x - this.width / 3 : 0;
    const down = y < 0 || y + height > this.bottom ? y - this.bottom / 3 : 0;
    this.scrollBy(right, down);
  }

  /** Light up one job's bars, without drawing the others again. */
  highlight(changes) {
    Object.assign(this, changes);
    drawMarks(this);
    this.onRedraw();
  }

  /** Move the cursor. With `follow`, the chart turns the page when the cursor leaves it. */
  showTime(time, follow = false) {
    this.time = time;
    const x = this.x(time);
    const isInSight = x >= this.left - 1 && x <= this.width;
    this.cursor.hidden = time <= this.axisStart || !isInSight;
    this.cursor.style.transform = `translateX(${x}px)`;
    this.cursor.style.height = `${this.bottom}px`;
    if (follow && !isInSight) this.scrollBy(x - this.left - 20, 0);
  }
}
