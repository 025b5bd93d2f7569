// A plan as a table, with a row per job.

import { add } from "./dom.js";
import { breachOf, changesOf, dueInWords, duration, moment } from "./words.js";

const FIRST_ROWS = 1000; // a browser needs seconds to lay out many more

export class JobTable {
  constructor(part) {
    Object.assign(this, { fold: part("table"), body: part("rows"), more: part("more") });
    this.fold.ontoggle = () => this.fill();
    this.more.onclick = () => this.fill(Infinity);
  }

  /** A long table would hold up the chart, so it waits until the user has settled on a plan. */
  show(plan) {
    this.plan = plan;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.fill(), 150);
  }

  fill(most = FIRST_ROWS) {
    clearTimeout(this.timer);
    this.body.replaceChildren();
    if (!this.fold.open) return;
    const jobs = this.plan.sequences.flat();
    for (const job of jobs.slice(0, most)) this.addRow(job);
    this.more.hidden = jobs.length <= most;
    this.more.textContent = `Show all ${jobs.length} jobs`;
  }

  addRow(job) {
    const { plan } = this;
    const { shop } = plan;
    const row = add(this.body, "tr");
    add(row, "th", { scope: "row" }, shop.jobs[job]);
    if (shop.families) add(row, "td", {}, shop.families[shop.family[job]]);
    add(row, "td", {}, plan.line[job] + 1);
    add(row, "td", {}, moment(shop, shop.release[job]));
    add(row, "td", {}, moment(shop, plan.start(job, 0)));
    add(row, "td", {}, moment(shop, plan.completion(job), true));
    add(row, "td", {}, dueInWords(shop, job));
    for (const time of [plan.wait(job), -plan.lateness(job), plan.lateness(job)]) {
      add(row, "td", {}, time > 0 ? duration(shop, time) : "");
    }
    const notes = [changesOf(plan, job), breachOf(plan, job)].filter(Boolean);
    add(row, "td", { class: plan.waitExcess(job) ? "plan-alert" : "" }, notes.join(", "));
  }
}
