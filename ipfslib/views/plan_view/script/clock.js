// Between working time and the shop's clock. Dates are seconds, as shop_data.py sends them.

/** The last of the shop's pauses that passes a test, which all earlier ones pass too. */
function lastPause({ pauses }, test) {
  let [low, high] = [0, pauses.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(pauses[middle])) low = middle + 1;
    else high = middle;
  }
  return pauses[low - 1];
}

/** What ends at a closing shows that closing. What starts there shows the next opening. */
export function dateAt(shop, time, isEnd = false) {
  const slack = (isEnd && time > 0 ? -1e-6 : 1e-6) / shop.seconds;
  const pause = lastPause(shop, (each) => each.time <= time + slack);
  if (!pause) return shop.origin + time * shop.seconds;
  return pause.opens + (time - pause.time) * shop.seconds;
}

/** When an operation starts and ends. A job passes a machine as its last work ends, if any. */
export function datesOf(plan, job, machine) {
  const { shop } = plan;
  const takesTime = shop.times[job][machine] > 0;
  const hasBegun = shop.times[job].slice(0, machine).some(Boolean);
  return {
    start: dateAt(shop, plan.start(job, machine), hasBegun && !takesTime),
    end: dateAt(shop, plan.end(job, machine), hasBegun || takesTime),
  };
}

/** The working time at a date. It stands still while the shop is closed. */
export function timeOfDate(shop, date) {
  const pause = lastPause(shop, (each) => each.closes <= date);
  if (!pause) return (date - shop.origin) / shop.seconds;
  return pause.time + Math.max(0, date - pause.opens) / shop.seconds;
}

/** Such as "2027-03-15 08:00", with seconds only if there are any. */
export function dateInWords(date) {
  const text = new Date(1000 * Math.round(date)).toISOString();
  return text.slice(0, 19).replace("T", " ").replace(/:00$/, "");
}
