// Numbers, times and jobs in words.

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

/** A date and time such as "2027-03-15 08:00" if the shop has a calendar, or else a number. */
export function moment(shop, time) {
  if (shop.origin === null) return number(time);
  const date = new Date(1000 * Math.round(shop.origin + time * shop.seconds));
  return date.toISOString().slice(0, 19).replace("T", " ").replace(/:00$/, "");
}

function stretch(shop, start, end) {
  const [from, to] = [moment(shop, start), moment(shop, end)];
  const isSameDay = shop.origin !== null && from.slice(0, 10) === to.slice(0, 10);
  return `${from} to ${isSameDay ? to.slice(11) : to}`;
}

export function breachOf(plan, job) {
  const excess = plan.waitExcess(job);
  return excess ? `breaks the wait limit by ${duration(plan.shop, excess)}` : "";
}

/** What there is to know about one bar, as a few short lines. */
export function operationFacts(plan, job, machine) {
  const { shop } = plan;
  const breach = breachOf(plan, job);
  const when = stretch(shop, plan.start(job, machine), plan.end(job, machine));
  const facts = [
    `${named(shop.jobs[job])}, on line ${plan.line[job] + 1}`,
    `${named(shop.machines[machine])}: ${when}`,
    `Whole job: ${stretch(shop, plan.start(job, 0), plan.completion(job))}`,
    `Released ${moment(shop, shop.release[job])}, waits ${duration(shop, plan.wait(job))}` +
      (breach && `, which ${breach}`),
  ];
  const lateness = plan.lateness(job);
  if (lateness !== null) {
    const amount = `${duration(shop, Math.abs(lateness))} ${lateness > 0 ? "late" : "early"}`;
    facts.push(`Due ${moment(shop, shop.due[job])}: ${lateness ? amount : "on time"}`);
  }
  return facts;
}
