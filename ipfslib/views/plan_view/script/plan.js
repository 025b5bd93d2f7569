// One schedule, unpacked from what data.py sends.

import { largest, smallest } from "./dom.js";

/** As NumPy rounds: a half goes to the even neighbour. */
function rounded(value) {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

const NONE = -1;

/** The shop has one time for any change of family, a table [from][to], or one for each machine. */
function changeoverOf({ changeover, family }, before, job, machine) {
  if (changeover === null || before === NONE) return 0;
  if (!Array.isArray(changeover)) return family[before] === family[job] ? 0 : changeover;
  const table = Array.isArray(changeover[0][0]) ? changeover[machine] : changeover;
  return table[family[before]][family[job]];
}

export class Plan {
  constructor(shop, run, packed) {
    Object.assign(this, { shop, run }, packed);
    shop.outages ??= []; // a report may hold lessons that an earlier version ran
    this.line = new Int32Array(shop.jobs.length);
    this.starts = new Float64Array(shop.jobs.length * shop.machines.length);
    this.ends = new Float64Array(this.starts.length);
    this.unpack();
    this.previous = shop.changeover === null ? null : this.previousJobs();
    this.noteChanges(packed.changes?.jobs ?? {});
  }

  /** `names` holds the jobs that are "new", "cancelled", "moved" or "became_late". */
  noteChanges(names) {
    this.changed = new Map(Object.entries(names).map(([kind, jobs]) => [kind, new Set(jobs)]));
  }

  is(kind, job) {
    return this.changed.get(kind)?.has(this.shop.jobs[job]) ?? false;
  }

  /** Whether a job must keep its line and its place, since it has begun or is frozen. */
  isKept(job) {
    return Boolean(this.shop.situation?.kept[job]);
  }

  /** The first place on a line that another job can take. */
  firstFreePlace(line) {
    return this.jobsOn(line).filter((job) => this.isKept(job)).length;
  }

  outagesAt(job, machine) {
    return this.shop.outages.filter((at) => at.line === this.line[job] && at.machine === machine);
  }

  /** The outages that interrupt an operation. */
  stopsOf(job, machine) {
    const [from, to] = [this.start(job, machine), this.end(job, machine)];
    return this.outagesAt(job, machine).filter(({ start, end }) => from < start && end < to);
  }

  /** An operation's start and end; or if an outage cuts it in two, those of its longer piece. */
  longerPiece(job, machine) {
    let [from, to] = [this.start(job, machine), this.end(job, machine)];
    for (const { start, end } of this.stopsOf(job, machine)) {
      if (start - from > to - end) to = Math.min(to, start);
      else from = end;
    }
    return [from, to];
  }

  /** A time plus one of the shop's. Like the library it counts ticks, so 0.1 + 0.2 is 0.3. */
  sum(time, shopTime) {
    const [numerator, denominator] = this.run.tick;
    const ticks = (time * denominator) / numerator;
    const isWhole = Math.abs(ticks - rounded(ticks)) <= 1e-13 * Math.abs(ticks);
    const more = rounded((shopTime * denominator) / numerator);
    return (((isWhole ? rounded(ticks) : ticks) + more) * numerator) / denominator;
  }

  /** An operation starts as soon as its job and its machine are free, unless it is listed. */
  unpack() {
    const { times, release, machines } = this.shop;
    const listed = new Map(this.listed.map((operation, at) => [operation, this.listedStarts[at]]));
    const freeAt = new Float64Array(machines.length);
    const lastJob = new Int32Array(machines.length);
    this.sequences.forEach((jobs, line) => {
      freeAt.fill(0);
      lastJob.fill(NONE);
      for (const job of jobs) {
        this.line[job] = line;
        let ready = this.sum(0, release[job]);
        for (let machine = 0; machine < machines.length; machine++) {
          const operation = job * machines.length + machine;
          const time = times[job][machine];
          const changeover = changeoverOf(this.shop, lastJob[machine], job, machine);
          const setUpAt = changeover ? this.sum(freeAt[machine], changeover) : freeAt[machine];
          const earliest = time ? Math.max(ready, setUpAt) : ready;
          this.starts[operation] = listed.get(operation) ?? earliest;
          ready = this.sum(this.starts[operation], time);
          this.ends[operation] = ready;
          if (time) [freeAt[machine], lastJob[machine]] = [ready, job];
        }
      }
    });
  }

  /** For each operation, the job before it on its machine, which may have an order of its own. */
  previousJobs() {
    const { times, machines } = this.shop;
    const previous = new Int32Array(this.starts.length).fill(NONE);
    for (const jobs of this.sequences) {
      machines.forEach((_, machine) => {
        const inTurn = jobs.filter((job) => times[job][machine]);
        inTurn.sort((a, b) => this.start(a, machine) - this.start(b, machine));
        inTurn.forEach((job, turn) => {
          previous[job * machines.length + machine] = inTurn[turn - 1] ?? NONE;
        });
      });
    }
    return previous;
  }

  jobBefore(job, machine) {
    return this.previous ? this.previous[job * this.shop.machines.length + machine] : NONE;
  }

  changeoverBefore(job, machine) {
    return changeoverOf(this.shop, this.jobBefore(job, machine), job, machine);
  }

  /** A changeover leads up to its operation. */
  changeoverStart(job, machine) {
    return this.start(job, machine) - this.changeoverBefore(job, machine);
  }

  changeoverTime() {
    const { jobs, machines } = this.shop;
    let total = 0;
    for (let job = 0; job < jobs.length; job++) {
      for (let at = 0; at < machines.length; at++) total += this.changeoverBefore(job, at);
    }
    return total;
  }

  jobsOn(line) {
    return this.sequences[line] ?? [];
  }

  start(job, machine) {
    return this.starts[job * this.shop.machines.length + machine];
  }

  end(job, machine) {
    return this.ends[job * this.shop.machines.length + machine];
  }

  completion(job) {
    return this.end(job, this.shop.machines.length - 1);
  }

  wait(job) {
    return this.sum(this.start(job, 0), -this.shop.release[job]);
  }

  waitExcess(job) {
    if (this.run.maxWait === null) return 0;
    return Math.max(0, this.sum(this.wait(job), -this.run.maxWait));
  }

  /** Below zero if the job is early, and null if it has no due date. */
  lateness(job) {
    const due = this.shop.due[job];
    return due === null ? null : this.sum(this.completion(job), -due);
  }

  load(line) {
    let work = 0;
    for (const job of this.jobsOn(line)) for (const time of this.shop.times[job]) work += time;
    return work;
  }

  /** Where the time axis begins: at zero, unless most of it would then be empty. */
  axisStart() {
    const first = smallest(this.shop.release);
    return first > 0.75 * this.run.plans[0].makespan ? first : 0;
  }

  /** One axis for a whole front, so that plans can be compared, unless it would crush this one. */
  axisLength() {
    const start = this.axisStart();
    const { now = 0, oldMakespan = 0 } = this.shop.situation ?? {};
    const end = Math.max(this.makespan, now, oldMakespan);
    const latest = largest([end, this.run.plans.at(-1).makespan, ...this.shop.due]);
    return 1.01 * Math.min(latest - start, 1.6 * (end - start)) || 1;
  }

  /** Every line; but of many empty ones only the first, so that a job can be moved there. */
  shownLines() {
    const all = [...Array(this.run.lines).keys()];
    const empty = all.filter((line) => !this.jobsOn(line).length);
    if (empty.length <= 12) return all;
    return all.filter((line) => this.jobsOn(line).length || line === empty[0]);
  }
}

/** The plan that `successor` replaces, on the same axis. It cannot be edited. */
export class OldPlan extends Plan {
  constructor({ shop, run }, successor) {
    super(shop, run, run.plans[0]);
    this.successor = successor;
    const { cancelled, moved } = successor.changes.jobs;
    this.noteChanges({ cancelled, moved });
  }

  isKept() {
    return true;
  }

  axisStart() {
    return this.successor.axisStart();
  }

  axisLength() {
    return this.successor.axisLength();
  }
}

/** A copy of some sequences, with one job in another place. */
export function withMove(sequences, job, line, position) {
  const moved = sequences.map((jobs) => jobs.filter((other) => other !== job));
  while (moved.length <= line) moved.push([]);
  moved[line].splice(position, 0, job);
  return moved;
}
