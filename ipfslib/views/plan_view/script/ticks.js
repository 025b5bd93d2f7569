// Where an axis gets its numbers.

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

/** Round times of day if the shop has a calendar, or else round numbers. */
export function timeTicks(shop, low, high, count) {
  if (shop.origin === null) return roundTicks(low, high, count);
  const [from, to] = [low, high].map((time) => shop.origin + time * shop.seconds);
  const rough = (to - from) / count;
  const step = CLOCK_STEPS.find((size) => size >= rough) ?? DAY * Math.ceil(rough / DAY);
  return multiples(step, from, to).map((seconds) => (seconds - shop.origin) / shop.seconds);
}
