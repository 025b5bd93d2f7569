// The sentences that say which plan is shown, and how good it is.

import { add } from "./dom.js";
import { duration, moment, named, number, stretch } from "./words.js";

export function pointName(data, run, point) {
  if (data.isSingle) return "Plan";
  const place = `${point + 1} of ${run.plans.length}`;
  const name = data.runs.length > 1 ? `${run.label}, point ${place}` : `Point ${place}`;
  return point === run.recommended ? `${name} (recommended)` : name;
}

export function writeCaption(caption, plan, name, note) {
  const { shop } = plan;
  const end = shop.origin === null ? "" : ` All done at ${moment(shop, plan.makespan, true)}.`;
  const lost = plan.previous && ` Changeovers: ${duration(shop, plan.changeoverTime())} in all.`;
  const makespan = `makespan ${duration(shop, plan.makespan)}`;
  caption.replaceChildren();
  add(caption, "strong", {}, `${name}: ${makespan}, earliness-tardiness ${number(plan.cost)}.`);
  add(caption, "span", {}, `${end}${lost ?? ""} `);
  if (plan.breach) add(caption, "span", { class: "plan-alert" }, `${plan.breach}. `);
  add(caption, "span", {}, note);
  const replanned = plan.successor ?? plan;
  if (replanned.changes) add(caption, "div", { class: "plan-changes" }, whatChanged(replanned));
}

function whatChanged({ shop, changes }) {
  const { now, freeze } = shop.situation;
  const frozen = freeze ? `, frozen for ${duration(shop, freeze)}` : "";
  const down = shop.outages
    .filter(({ end }) => end > now)
    .map(({ line, machine, start, end }) => {
      return `${named(shop.machines[machine])} on line ${line + 1}, ${stretch(shop, start, end)}`;
    });
  const outages = down.length ? `Down: ${down.join("; ")}. ` : "";
  return `Replanned at ${moment(shop, now)}${frozen}. ${outages}${changes.words}`;
}
