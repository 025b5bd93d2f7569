// Moving jobs by hand. Only the orders change here: Python times and checks the new plan.

import { withMove } from "./plan.js";

export class Editor {
  constructor(part, view, kernel) {
    Object.assign(this, { view, kernel, awaited: null });
    [this.label, this.undo] = [part("moved"), part("undo")];
    this.buttons = [...part("moves").querySelectorAll("[data-step]")].map((button) => {
      const step = button.dataset.step.split(",").map(Number);
      button.onclick = () => view.chart.picked && this.step(view.chart.picked.job, ...step);
      return { button, step };
    });
    this.undo.onclick = () => kernel.undo();
    view.root.addEventListener("keydown", (event) => {
      const isUndo = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
      if (!isUndo || event.shiftKey || event.target.type === "search") return;
      event.preventDefault(); // or the browser would also undo what was last typed on the page
      kernel.undo();
    });
  }

  /** A move that is made before Python has answered the last one builds on it. */
  get sequences() {
    return this.awaited?.sequences ?? this.view.plan.sequences;
  }

  /** Where one step down or to the right takes a job, or null if there is no such place. */
  target(job, down, right) {
    const { lines, plan } = this.view.chart;
    if (plan.isKept(job)) return null;
    const from = this.sequences.findIndex((jobs) => jobs.includes(job));
    const line = lines[lines.indexOf(from) + down];
    const position = this.sequences[from].indexOf(job) + right;
    if (line === undefined || position >= this.sequences[from].length) return null;
    const first = plan.firstFreePlace(line);
    return right && position < first ? null : { line, position: Math.max(position, first) };
  }

  step(job, down, right) {
    const target = this.target(job, down, right);
    if (target) this.move(job, target.line, target.position);
  }

  move(job, line, position) {
    if (this.sequences[line]?.[position] === job) return;
    const sequences = withMove(this.sequences, job, line, position);
    const from = this.awaited ? { run: -1, point: 0 } : this.view.chosen;
    this.awaited = { sequences, request: this.kernel.edit(sequences, from) };
    this.view.root.classList.add("plan-waiting");
    this.showControls();
  }

  answered(request) {
    if (request !== this.awaited?.request) return;
    this.awaited = null;
    const { root, chart } = this.view;
    root.classList.remove("plan-waiting");
    if (chart.picked) chart.bringIntoSight(chart.picked);
  }

  showControls() {
    const { chart, edits } = this.view;
    const job = chart.picked?.job;
    this.label.textContent = this.advice(chart.plan, job);
    // A button that is really disabled would drop the keyboard's focus.
    for (const { button, step } of this.buttons) {
      button.setAttribute("aria-disabled", !chart.picked || !this.target(job, ...step));
    }
    this.undo.setAttribute("aria-disabled", !edits?.canUndo);
  }

  advice(plan, job) {
    if (plan.successor) return "It cannot be edited";
    if (job === undefined) return "Drag or click a job";
    return plan.isKept(job) ? `${plan.shop.jobs[job]} must stay` : `Move ${plan.shop.jobs[job]}`;
  }
}
