// A plan as a CSV file, for pages that have no Python behind them.

import { breachOf } from "./words.js";

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function textCell(text) {
  const safe = /^\s*'*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function timeCell(shop, time) {
  if (time === null) return "";
  if (shop.origin === null) {
    const text = String(time);
    return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text; // 1.125 may be read as 1125
  }
  const microseconds = Math.round(1e6 * ((shop.origin % 1) + time * shop.seconds));
  const seconds = Math.floor(microseconds / 1e6);
  const date = new Date(1000 * (Math.trunc(shop.origin) + seconds));
  const fraction = (microseconds / 1e6 - seconds).toFixed(6).slice(1).replace(/\.?0*$/, "");
  return date.toISOString().slice(0, 19).replace("T", " ") + fraction;
}

/** The layout of files/export/to_csv.py, so that `check` can read it. */
export function planCsv(plan) {
  const { shop } = plan;
  const rows = ["job,line,machine,start,end,due,note"];
  for (const job of plan.sequences.flat()) {
    shop.machines.forEach((name, machine) => {
      const times = [plan.start(job, machine), plan.end(job, machine), shop.due[job]];
      const cells = [textCell(shop.jobs[job]), plan.line[job] + 1, textCell(name)];
      cells.push(...times.map((time) => timeCell(shop, time)));
      cells.push(textCell(machine ? "" : breachOf(plan, job)));
      rows.push(cells.join(","));
    });
  }
  return `\ufeff${rows.join("\r\n")}\r\n`; // Excel takes a file for UTF-8 only with that mark
}
