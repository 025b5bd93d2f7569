// The note beside the bar that is pointed at.

import { add, clamp } from "./dom.js";
import { named, operationFacts } from "./words.js";

const FIND_BOX = 180; // pixels above the chart that must stay clear, for the user to type in

function dropInWords({ jobs }, { job, line, after, before }) {
  let where = "";
  if (after !== undefined) where = `, after ${named(jobs[after])}`;
  else if (before !== undefined) where = `, before ${named(jobs[before])}`;
  return `Move ${named(jobs[job])} to line ${line + 1}${where}`;
}

/** `spoken` repeats it for a screen reader, while the chart has the keyboard's focus. */
export function showTooltip(tooltip, spoken, chart) {
  const { plan, lit, drop } = chart;
  tooltip.hidden = !lit;
  if (!lit) return;
  const facts = drop ? [dropInWords(plan.shop, drop)] : operationFacts(plan, lit.job, lit.machine);
  tooltip.replaceChildren();
  for (const fact of facts) add(tooltip, "div", {}, fact);
  const sentence = facts.join(". ");
  const hasFocus = chart.scroller.matches(":focus");
  if (hasFocus && spoken.textContent !== sentence) spoken.textContent = sentence;
  placeTooltip(tooltip, chart, drop?.line ?? plan.line[lit.job]);
}

/** Above or below the job's line, where it hides none of the job's other bars. */
function placeTooltip(tooltip, chart, line) {
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const above = Math.max(chart.y(line, 0), 0) - height - 3;
  const below = chart.y(line, chart.plan.shop.machines.length) + chart.dueHeight + 3;
  const y = above < 0 && below + height <= chart.height ? below : above;
  const x = clamp(Math.max(chart.boxOf(chart.lit).x, y < 0 ? FIND_BOX : 0), 0, chart.width - width);
  tooltip.style.transform = `translate(${x}px, ${y}px)`;
}
