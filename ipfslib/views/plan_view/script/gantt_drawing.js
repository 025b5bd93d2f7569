// The three layers of the Gantt chart. There may be tens of thousands of bars, so those are on a
// canvas. The frame below them and the marks above them are SVG, which follows the page's theme.

import { FONT, add, clamp, textWidth } from "./dom.js";
import { Pixels } from "./pixels.js";
import { drawNow, drawOutages, flagLateJob, markChanges } from "./replan_marks.js";
import { timeTicks } from "./ticks.js";
import { duration, moment, number } from "./words.js";

const DARK = "#222222";
export const ALERT = "#e5303c";
const CHANGEOVER = "#808080"; // seen on a light page and on a dark one
const SMALLEST_TEXT = 8;
const LONG_PAUSE = 4; // hours

export function drawFrame(chart) {
  const { frame, plan, width, bottom } = chart;
  frame.replaceChildren();
  drawTimeAxis(chart);
  const rows = add(frame, "svg", { width, height: bottom }); // which cuts off what scrolls away
  const everyOther = Math.ceil(10 / chart.rowHeight);
  const machines = chart.machineNames.length;
  for (const line of chart.linesInSight()) {
    const top = chart.y(line, 0);
    const addName = (y, name) =>
      add(rows, "text", { x: chart.left - 5, y: y + 4, "text-anchor": "end" }, name);
    add(rows, "rect", { y: top - 14, width, height: 13, class: "plan-band" });
    const heading = add(rows, "text", { x: 3, y: top - 4 });
    add(heading, "tspan", { "font-weight": 700 }, `Line ${line + 1}`);
    add(heading, "tspan", { dx: 10 }, `load ${duration(plan.shop, plan.load(line))}`);
    for (let machine = 0; machine + everyOther <= machines; machine += everyOther) {
      addName(top + (machine + 0.5) * chart.rowHeight, chart.machineNames[machine]);
    }
    if (chart.dueHeight) addName(chart.y(line, machines) + chart.dueHeight / 2, "due");
  }
}

function drawTimeAxis(chart) {
  const { frame, width, bottom } = chart;
  const { shop } = chart.plan;
  const { from, to } = chart.inSight();
  const axis = add(frame, "g", { class: "plan-axis", "text-anchor": "middle" });
  const hasCalendar = shop.origin !== null;
  if (!hasCalendar) {
    const corner = { x: chart.left - 8, y: bottom + 14, "text-anchor": "end", class: "plan-unit" };
    add(frame, "text", corner, chart.unitName);
  }
  let dayBefore = null;
  for (const time of timeTicks(shop, from, to, width - chart.left)) {
    const x = chart.x(time);
    add(axis, "line", { x1: x, x2: x, y2: bottom + 3, class: "plan-grid" });
    const [day, clock] = hasCalendar ? moment(shop, time).split(" ") : [null, number(time)];
    const half = textWidth(clock) / 2;
    const fits = x + half < width && (hasCalendar || x - half > chart.left - 6);
    if (fits) add(axis, "text", { x, y: bottom + 14 }, clock);
    if (day !== dayBefore && x < width - 34) {
      add(axis, "text", { x: Math.max(x, 34), y: bottom + 27 }, day);
    }
    dayBefore = day;
  }
}

export function drawBars(chart) {
  const { bars, plan, width, bottom } = chart;
  const sharpness = window.devicePixelRatio;
  [bars.width, bars.height] = [width * sharpness, bottom * sharpness];
  Object.assign(bars.style, { width: `${width}px`, height: `${bottom}px` });
  const opacityOf = (job) => (chart.found && !chart.found.has(job) ? 0.15 : 1);
  const pixels = new Pixels(bars, chart.left - 1, sharpness);
  for (const line of chart.linesInSight()) {
    const top = chart.y(line, 0);
    for (const job of plan.jobsOn(line)) {
      if (plan.previous) fillChangeovers(pixels, chart, job, top, opacityOf(job));
      fillBars(pixels, chart, job, top, opacityOf(job));
    }
  }

  const pen = bars.getContext("2d");
  pen.putImageData(pixels.image, 0, 0);
  pen.scale(sharpness, sharpness);
  pen.rect(chart.left - 1, 0, width, bottom); // keep off the names at the left
  pen.clip();
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  for (const line of chart.linesInSight()) {
    const [jobs, top] = [plan.jobsOn(line), chart.y(line, 0)];
    jobs.forEach((job, position) => {
      pen.globalAlpha = opacityOf(job);
      if (chart.rowHeight >= SMALLEST_TEXT) writeNames(pen, chart, job, top);
      if (plan.waitExcess(job)) outlineLateStart(pen, chart, job, top);
      markChanges(pen, chart, job, top);
      drawDueDate(pen, chart, job, top, (position + 1) / (jobs.length + 1));
    });
    for (const job of jobs.filter((each) => plan.is("became_late", each))) {
      pen.globalAlpha = opacityOf(job);
      flagLateJob(pen, chart, job, top);
    }
  }
}

/** The part of a bar that is in sight. Its width is not above zero if there is none. */
export function barInSight(chart, job, machine, top) {
  const { plan } = chart;
  return boxInSight(chart, plan.start(job, machine), plan.end(job, machine), machine, top);
}

function boxInSight(chart, from, to, machine, top) {
  const { rowHeight } = chart;
  const x = Math.max(chart.x(from), chart.left - 3);
  const width = Math.min(chart.x(to), chart.width + 3) - x;
  const height = rowHeight > 5 ? rowHeight - 1.5 : rowHeight - 0.5;
  return { x, y: top + machine * rowHeight, width, height };
}

function fillBars(pixels, chart, job, top, opacity) {
  pixels.setColour(chart.colours[job], opacity);
  for (let machine = 0; machine < chart.plan.shop.machines.length; machine++) {
    const { x, y, width, height } = barInSight(chart, job, machine, top);
    if (width > 0) pixels.fill(x, y, width > 4 ? width - 1 : width, height);
  }
}

/** A thin grey bar that leads up to each operation. */
function fillChangeovers(pixels, chart, job, top, opacity) {
  const { plan, rowHeight } = chart;
  pixels.setColour(CHANGEOVER, opacity);
  for (let machine = 0; machine < plan.shop.machines.length; machine++) {
    const x = chart.x(plan.changeoverStart(job, machine));
    const width = chart.x(plan.start(job, machine)) - x;
    if (width >= 0.5) pixels.fill(x, top + (machine + 0.28) * rowHeight, width, 0.36 * rowHeight);
  }
}

function writeNames(pen, chart, job, top) {
  const { shop } = chart.plan;
  pen.fillStyle = DARK;
  for (let machine = 0; machine < shop.machines.length; machine++) {
    const piece = chart.plan.longerPiece(job, machine);
    const { x, y, width, height } = boxInSight(chart, ...piece, machine, top);
    const size = labelSize(chart, job, width);
    if (!size) continue;
    pen.font = `${size}px ${FONT}`;
    pen.fillText(shop.jobs[job], x + width / 2, y + height / 2 + 0.5);
  }
}

function outlineLateStart(pen, chart, job, top) {
  const { x, y, width, height } = barInSight(chart, job, 0, top);
  pen.strokeStyle = ALERT;
  pen.lineWidth = clamp(width / 4, 0.5, 2);
  if (width > 0) pen.strokeRect(x, y, width, height);
}

/** The size of the text that fits a job's name into a bar, or 0 if it would be too small. */
function labelSize(chart, job, length) {
  const filling = (11 * (length - 3)) / chart.nameWidths[job];
  const size = Math.floor(Math.min(11, chart.rowHeight, filling));
  return size >= SMALLEST_TEXT ? size : 0;
}

/** A diamond, joined to the job's completion. Each job has a lane, so that links do not merge. */
function drawDueDate(pen, chart, job, top, lane) {
  const { plan } = chart;
  if (plan.shop.due[job] === null) return;
  const [end, x] = [chart.x(plan.completion(job)), chart.dueX(job)];
  if (Math.max(x, end) < chart.left || Math.min(x, end) > chart.width) return;
  const y = top + plan.shop.machines.length * chart.rowHeight + lane * (chart.dueHeight - 2);
  const areFew = plan.shop.jobs.length <= 60 * chart.zoom;
  const [thickness, size] = areFew ? [2, 3.5] : [0.5, 2];
  pen.fillStyle = chart.colours[job];
  pen.fillRect(Math.min(x, end), y - thickness / 2, Math.abs(x - end), thickness);
  pen.beginPath();
  pen.moveTo(x - size, y);
  pen.lineTo(x, y - size);
  pen.lineTo(x + size, y);
  pen.lineTo(x, y + size);
  pen.closePath();
  pen.fill();
  if (!areFew) return;
  pen.strokeStyle = DARK;
  pen.lineWidth = 0.6;
  pen.stroke();
}

export function drawMarks(chart) {
  const { marks, plan, lit, picked, drop, left, width, bottom } = chart;
  marks.replaceChildren();
  chart.bars.classList.toggle("plan-dimmed", Boolean(lit));
  if (width <= left) return;
  const plot = { x: left - 2, width: width - left + 2, height: bottom };
  const layer = add(marks, "svg", { ...plot, viewBox: `${plot.x} 0 ${plot.width} ${bottom}` });
  if (plan.shop.situation) drawNow(layer, chart);
  drawPauses(layer, chart);
  const x = chart.x(plan.makespan);
  add(layer, "line", { x1: x, x2: x, y2: bottom, class: "plan-makespan" });
  if (picked && picked.job !== lit?.job) outlineJob(layer, chart, picked.job, "plan-picked");
  if (lit) outlineJob(layer, chart, lit.job, "plan-lit");
  drawOutages(layer, chart);
  if (lit) add(layer, "rect", { ...chart.boxOf(lit), class: "plan-focus" });
  if (drop) drawDrop(layer, chart, drop);
}

/** Closed time is folded to a line: a dotted one for a break, and a solid one for longer. */
function drawPauses(layer, chart) {
  const { from, to } = chart.inSight();
  const inSight = (chart.plan.shop.pauses ?? []).filter(({ time }) => time > from && time < to);
  const most = chart.width / 24;
  // Where there are too many to tell apart, only the nights are shown, or only the weekends.
  const lasting = (hours) => inSight.filter(({ closes, opens }) => opens - closes >= 3600 * hours);
  const shown = [0, LONG_PAUSE, 24].map(lasting).find((pauses) => pauses.length <= most);
  for (const { time, closes, opens } of shown ?? []) {
    const kind = opens - closes < 3600 * LONG_PAUSE ? "plan-pause plan-break" : "plan-pause";
    add(layer, "line", { x1: chart.x(time), x2: chart.x(time), y2: chart.bottom, class: kind });
  }
}

function outlineJob(layer, chart, job, className) {
  const { plan } = chart;
  const { shop } = plan;
  const group = add(layer, "g", { class: className });
  shop.machines.forEach((_, machine) => {
    if (!shop.times[job][machine]) return;
    const box = chart.boxOf({ job, machine });
    const bar = add(group, "rect", { ...box, height: box.height - 1, fill: chart.colours[job] });
    if (machine === 0 && plan.waitExcess(job)) bar.style.stroke = ALERT;
    const [from, to] = plan.longerPiece(job, machine).map((time) => chart.x(time));
    const size = labelSize(chart, job, to - from);
    const middle = { x: (from + to) / 2, y: box.y + box.height / 2 + size / 3 };
    if (size) add(group, "text", { ...middle, "font-size": size }, shop.jobs[job]);
  });
  if (shop.due[job] === null || className !== "plan-lit") return;
  const y = chart.y(plan.line[job], shop.machines.length) + chart.dueHeight / 2;
  const [end, due] = [chart.x(plan.completion(job)), chart.dueX(job)];
  const d = `M${end} ${y}H${due}m-5 0l5-5l5 5l-5 5Z`;
  add(group, "path", { d, fill: chart.colours[job] });
}

/** A staircase down the machines, between the two jobs that would be its neighbours. */
function drawDrop(layer, chart, { line, after, before }) {
  const { plan } = chart;
  const corners = plan.shop.machines.flatMap((_, machine) => {
    let time = chart.inSight().from;
    if (after !== undefined) time = plan.end(after, machine);
    else if (before !== undefined) time = plan.start(before, machine);
    time = Math.max(time, plan.shop.situation?.now ?? time);
    return [chart.x(time), chart.y(line, machine), chart.x(time), chart.y(line, machine + 1)];
  });
  add(layer, "polyline", { points: corners.join(" "), class: "plan-drop" });
}
