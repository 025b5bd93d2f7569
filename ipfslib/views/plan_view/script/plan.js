// One schedule, unpacked from what data.py sends.

/** `a - b`, or 0 if they differ by no more than rounding. */
function difference(a, b) {
  return Math.abs(a - b) > 1e-12 * Math.max(Math.abs(a), Math.abs(b)) ? a - b : 0;
}

export class Plan {
  constructor(shop, run, packed) {
    Object.assign(this, { shop, run }, packed);
    this.line = new Int32Array(shop.jobs.length);
    this.starts = new Float64Array(shop.jobs.length * shop.machines.length);
    this.unpack();
  }

  /** An operation starts as soon as its job and its machine are free, unless it is listed. */
  unpack() {
    const { times, release, machines } = this.shop;
    const listed = new Map(this.listed.map((operation, at) => [operation, this.listedStarts[at]]));
    this.sequences.forEach((jobs, line) => {
      const freeAt = new Float64Array(machines.length);
      for (const job of jobs) {
        this.line[job] = line;
        let ready = release[job];
        for (let machine = 0; machine < machines.length; machine++) {
          const operation = job * machines.length + machine;
          const time = times[job][machine];
          const earliest = time ? Math.max(ready, freeAt[machine]) : ready;
          this.starts[operation] = listed.get(operation) ?? earliest;
          ready = this.starts[operation] + time;
          if (time) freeAt[machine] = ready;
        }
      }
    });
  }

  jobsOn(line) {
    return this.sequences[line] ?? [];
  }

  start(job, machine) {
    return this.starts[job * this.shop.machines.length + machine];
  }

  end(job, machine) {
    return this.start(job, machine) + this.shop.times[job][machine];
  }

  completion(job) {
    return this.end(job, this.shop.machines.length - 1);
  }

  wait(job) {
    return difference(this.start(job, 0), this.shop.release[job]);
  }

  waitExcess(job) {
    if (this.run.maxWait === null) return 0;
    return Math.max(0, difference(this.start(job, 0), this.shop.release[job] + this.run.maxWait));
  }

  /** Below zero if the job is early, and null if it has no due date. */
  lateness(job) {
    const due = this.shop.due[job];
    return due === null ? null : difference(this.completion(job), due);
  }

  load(line) {
    let work = 0;
    for (const job of this.jobsOn(line)) for (const time of this.shop.times[job]) work += time;
    return work;
  }

  /** Every line; but of many empty ones only the first, so that a job can be moved there. */
  shownLines() {
    const all = [...Array(this.run.lines).keys()];
    const empty = all.filter((line) => !this.jobsOn(line).length);
    if (empty.length <= 12) return all;
    return all.filter((line) => this.jobsOn(line).length || line === empty[0]);
  }
}

/** A copy of some sequences, with one job in another place. */
export function withMove(sequences, job, line, position) {
  const moved = sequences.map((jobs) => jobs.filter((other) => other !== job));
  while (moved.length <= line) moved.push([]);
  moved[line].splice(position, 0, job);
  return moved;
}
