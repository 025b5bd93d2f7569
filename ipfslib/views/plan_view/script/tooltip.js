// The note beside the bar that is pointed at.

import { add, clamp } from "./dom.js";
import { operationFacts } from "./words.js";

function dropInWords({ jobs }, { job, line, after, before }) {
  let where = "";
  if (after !== undefined) where = `, after ${jobs[after]}`;
  else if (before !== undefined) where = `, before ${jobs[before]}`;
  return `Move ${jobs[job]} to line ${line + 1}${where}`;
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

  // Above the job's line, where it hides none of the job's other bars.
  const line = drop?.line ?? plan.line[lit.job];
  const x = clamp(chart.boxOf(lit).x, 0, chart.width - tooltip.offsetWidth);
  const y = Math.max(chart.y(line, 0), 0) - tooltip.offsetHeight - 3;
  tooltip.style.transform = `translate(${x}px, ${y}px)`;
}
