// Numbers, times and jobs in words.

import { dateAt, dateInWords } from "./clock.js";

/** Whole numbers in full, and others to twelve digits, as the library writes them. */
export const number = (value) => String(value % 1 ? Number(value.toPrecision(12)) : value);
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
export const duration = (shop, value) => `${number(value)} ${shop.unit ?? ""}`.trim();

export function shortened(text, most) {
  const letters = [...text];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

/** A name for a sentence. Hebrew or Arabic is fenced in, or it would reorder the numbers nearby. */
export function named(text) {
  const name = shortened(text, 80);
  return /[\u0590-\u08ff]/.test(name) ? `\u2068${name}\u2069` : name;
}

/** A date and time if the shop has a calendar, or else a number. */
export function moment(shop, time, isEnd = false) {
  return shop.origin === null ? number(time) : dateInWords(dateAt(shop, time, isEnd));
}

export function dueInWords(shop, job) {
  if (shop.due[job] === null) return "";
  return shop.origin === null ? number(shop.due[job]) : dateInWords(shop.dueDates[job]);
}

/** Without families, each job is its own. */
const familyOf = (shop, job) => named((shop.families ?? shop.jobs)[shop.family[job]]);

export function stretch(shop, start, end) {
  const [from, to] = [moment(shop, start), moment(shop, end, end > start)];
  const isSameDay = shop.origin !== null && from.slice(0, 10) === to.slice(0, 10);
  return `${from} to ${isSameDay ? to.slice(11) : to}`;
}

export function breachOf(plan, job) {
  const excess = plan.waitExcess(job);
  return excess ? `breaks the wait limit by ${duration(plan.shop, excess)}` : "";
}

const CHANGES = {
  new: "new",
  cancelled: "cancelled",
  moved: "changed line",
  became_late: "became late",
};

export function changesOf(plan, job) {
  const kinds = Object.keys(CHANGES).filter((kind) => plan.is(kind, job));
  return kinds.map((kind) => CHANGES[kind]).join(", ");
}

/** What there is to know about one bar, as a few short lines. */
export function operationFacts(plan, job, machine) {
  const { shop } = plan;
  const breach = breachOf(plan, job);
  const when = stretch(shop, plan.start(job, machine), plan.end(job, machine));
  const family = shop.families ? ` (${familyOf(shop, job)})` : "";
  const facts = [
    `${named(shop.jobs[job])}${family}, on line ${plan.line[job] + 1}`,
    `${named(shop.machines[machine])}: ${when}`,
    `Whole job: ${stretch(shop, plan.start(job, 0), plan.completion(job))}`,
    `Released ${moment(shop, shop.release[job])}, waits ${duration(shop, plan.wait(job))}` +
      (breach && `, which ${breach}`),
  ];
  const changeover = plan.changeoverBefore(job, machine);
  if (changeover) {
    const from = familyOf(shop, plan.jobBefore(job, machine));
    facts.splice(2, 0, `After a changeover of ${duration(shop, changeover)} from ${from}`);
  }
  for (const { start, end } of plan.stopsOf(job, machine)) {
    facts.splice(2, 0, `Stopped by a breakdown: ${stretch(shop, start, end)}`);
  }
  if (changesOf(plan, job)) facts[0] += `: ${changesOf(plan, job)}`;
  const lateness = plan.lateness(job);
  if (lateness !== null) {
    const amount = `${duration(shop, Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}`;
    facts.push(`Due ${dueInWords(shop, job)}: ${lateness ? amount : "on time"}`);
  }
  return facts;
}
