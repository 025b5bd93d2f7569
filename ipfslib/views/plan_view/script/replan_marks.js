// What the Gantt chart adds for a plan that was made anew: now, downtime, and what has changed.

import { add, clamp } from "./dom.js";
import { ALERT, barInSight } from "./gantt_drawing.js";

/** A veil over the past, a tint over the frozen stretch, and a line between them. */
export function drawNow(layer, chart) {
  const { now, freeze } = chart.plan.shop.situation;
  const [x, thaw] = [now, now + freeze].map((time) => clamp(chart.x(time), 0, chart.width + 2));
  add(layer, "rect", { width: x, height: chart.bottom, class: "plan-past" });
  add(layer, "rect", { x, width: thaw - x, height: chart.bottom, class: "plan-frozen" });
  add(layer, "line", { x1: x, x2: x, y2: chart.bottom, class: "plan-present" });
  add(layer, "text", { x: x + 4, y: 11, class: "plan-tag" }, "now");
}

/** The blocks are opaque: they cut in two the bar of a job that was interrupted. */
export function drawOutages(layer, chart) {
  for (const { line, machine, start, end } of chart.plan.shop.outages) {
    const [x, right] = [start, end].map((time) => clamp(chart.x(time), 0, chart.width + 2));
    if (x === right || !chart.lines.includes(line)) continue;
    const [width, height] = [right - x, chart.rowHeight];
    const block = add(layer, "svg", { x, y: chart.y(line, machine), width, height });
    add(block, "rect", { width, height, class: "plan-outage" });
    const stripes = { d: `M0 ${height / 2}h${width + height}`, "stroke-width": height };
    add(block, "path", { ...stripes, transform: "skewX(-45)", class: "plan-stripes" });
    if (width < 40 || height < 11) continue;
    add(block, "text", { x: width / 2 - 15, y: height / 2 + 4, class: "plan-tag" }, "down");
  }
}

/** A solid outline if the job is new, a dashed one if it moved, and a cross if it was cancelled. */
export function markChanges(pen, chart, job, top) {
  const { plan } = chart;
  const [isNew, isCancelled] = [plan.is("new", job), plan.is("cancelled", job)];
  if (!isNew && !isCancelled && !plan.is("moved", job)) return;
  pen.strokeStyle = getComputedStyle(chart.bars).color; // light on a dark page
  pen.setLineDash(isNew || isCancelled ? [] : [4, 2]);
  plan.shop.machines.forEach((_, machine) => {
    const { x, y, width, height } = barInSight(chart, job, machine, top);
    if (width <= 0) return;
    const edge = clamp(Math.min(width, height) / 6, 0.5, isNew ? 2.5 : 1.5);
    pen.lineWidth = edge;
    if (!isCancelled) pen.strokeRect(x + edge / 2, y + edge / 2, width - 1 - edge, height - edge);
    else pen.stroke(new Path2D(`M${x} ${y}l${width} ${height}m0 ${-height}L${x} ${y + height}`));
  });
  pen.setLineDash([]);
}

/** A red triangle where a job that became late ends. */
export function flagLateJob(pen, chart, job, top) {
  const { plan, rowHeight } = chart;
  const size = clamp(rowHeight / 2, 3, 6);
  const y = top + (plan.shop.machines.length - 1) * rowHeight - size / 2;
  const x = chart.x(plan.completion(job));
  const flag = new Path2D(`M${x - size} ${y}h${2 * size}l${-size} ${1.7 * size}Z`);
  Object.assign(pen, { fillStyle: ALERT, strokeStyle: "white", lineWidth: size / 6 });
  pen.fill(flag);
  pen.stroke(flag);
}
