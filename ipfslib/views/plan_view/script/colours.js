// The colour of each job. Dark text can be read on all of them.

import { largest } from "./dom.js";

// Blue and orange, which colour-blind readers can tell apart. Deeper is further from due.
export const EARLY = ["#c6e2f5", "#92c5ea", "#5fa3dc"];
export const LATE = ["#fdd7b0", "#f9ae75", "#ee7f4c"];
export const ON_TIME = "#dddddd";

export function jobColours(plan, colourBy) {
  const { shop } = plan;
  if (colourBy === "family" && shop.families) {
    return shop.family.map((family) => shop.familyColours[family]);
  }
  if (colourBy !== "lateness") return shop.colourNumbers.map((at) => shop.palette[at]);
  const latenesses = shop.jobs.map((_, job) => plan.lateness(job) ?? 0);
  const furthest = largest(latenesses.map(Math.abs));
  return latenesses.map((lateness) => {
    if (!lateness) return ON_TIME;
    const shades = lateness > 0 ? LATE : EARLY;
    return shades[Math.ceil(shades.length * Math.sqrt(Math.abs(lateness) / furthest)) - 1];
  });
}
