// Where an axis gets its numbers.

import { dateAt, timeOfDate } from "./clock.js";
import { largest, textWidth } from "./dom.js";
import { number } from "./words.js";

const DAY = 86400;
const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200]; // seconds

function multiples(step, low, high) {
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, index) => (first + index) * step);
}

/** At most about `count` round numbers from `low` to `high`. */
export function roundTicks(low, high, count) {
  const rough = (high - low) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((each) => each * power >= rough) ?? 10;
  return multiples(factor * power, low, high);
}

/** Round numbers whose labels fit side by side into `width` pixels, at least `gap` apart. */
export function fittingTicks(low, high, width, gap) {
  for (let count = width / (gap + 20); ; count /= 1.5) {
    const ticks = roundTicks(low, high, Math.max(count, 1));
    if (ticks.length < 2 || count < 1) return ticks;
    const room = (width * (ticks[1] - ticks[0])) / (high - low);
    if (gap + largest(ticks.map((tick) => textWidth(number(tick)))) <= room) return ticks;
  }
}

/** Round times, leaving out those in long pauses, of which a fine step would have millions. */
function timesOfDay(shop, step, from, to) {
  const dates = [];
  for (const { closes, opens } of shop.pauses) {
    if (opens < from || closes > to) continue;
    dates.push(...multiples(step, from, closes));
    from = opens;
  }
  return [...dates, ...multiples(step, from, to)];
}

/** Round times of day if the shop has a calendar, or else round numbers. */
export function timeTicks(shop, low, high, width) {
  if (shop.origin === null) return fittingTicks(low, high, width, 45);
  const gap = (high - low) / Math.max(2, width / 75);
  const [from, to] = [dateAt(shop, low, true), dateAt(shop, high)];
  const rough = gap * shop.seconds;
  const step = CLOCK_STEPS.find((size) => size >= rough) ?? DAY * Math.ceil(rough / DAY);
  // A round time at which the shop is closed falls on its next opening. New days come first.
  const ticks = [];
  const days = multiples(Math.max(step, DAY), from - DAY, to);
  for (const date of [...days, ...timesOfDay(shop, step, from, to)]) {
    const time = timeOfDate(shop, date);
    const hasRoom = ticks.every((other) => Math.abs(other - time) > 0.95 * gap);
    if (hasRoom && time >= low && time <= high) ticks.push(time);
  }
  return ticks.sort((a, b) => a - b);
}
