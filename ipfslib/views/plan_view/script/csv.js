// A plan as a CSV file, for pages that have no Python behind them.

import { datesOf } from "./clock.js";
import { breachOf } from "./words.js";

/** An apostrophe keeps a spreadsheet from running text as a formula. */
function textCell(text) {
  const safe = /^\s*'*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function numberCell(time) {
  const text = String(time ?? "");
  return /^-?[1-9]\d{0,2}\.\d{3}$/.test(text) ? `${text}0` : text; // 1.125 may be read as 1125
}

function dateCell(date) {
  if (date === null) return "";
  const microseconds = Math.round(1e6 * date);
  const seconds = Math.floor(microseconds / 1e6);
  const fraction = ((microseconds - 1e6 * seconds) / 1e6).toFixed(6).slice(1).replace(/\.?0*$/, "");
  return new Date(1000 * seconds).toISOString().slice(0, 19).replace("T", " ") + fraction;
}

/** The start and the end of an operation, and its job's due date. */
function timeCells(plan, job, machine) {
  const { shop } = plan;
  if (shop.origin === null) {
    return [plan.start(job, machine), plan.end(job, machine), shop.due[job]].map(numberCell);
  }
  const { start, end } = datesOf(plan, job, machine);
  return [start, end, shop.dueDates[job]].map(dateCell);
}

/** The layout of files/export/to_csv.py, so that `check` can read it. */
export function planCsv(plan) {
  const { shop } = plan;
  const rows = ["job,line,machine,start,end,due,note"];
  for (const job of plan.sequences.flat()) {
    shop.machines.forEach((name, machine) => {
      const cells = [textCell(shop.jobs[job]), plan.line[job] + 1, textCell(name)];
      cells.push(...timeCells(plan, job, machine));
      cells.push(textCell(machine ? "" : breachOf(plan, job)));
      rows.push(cells.join(","));
    });
  }
  return `\ufeff${rows.join("\r\n")}\r\n`; // Excel takes a file for UTF-8 only with that mark
}
