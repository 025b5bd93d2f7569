// The shop floor at one moment: the jobs on the machines, and those that queue before them.

import { add, clamp, largest, place, textWidth } from "./dom.js";
import { counted } from "./words.js";

const NAMES = 15; // pixels above the lines, for the machines' names

/** Where a job is: at a machine, either on it or in its queue. Past the last one, it is done. */
function stationOf(plan, job, time) {
  const { machines, times } = plan.shop;
  for (let machine = 0; machine < machines.length; machine++) {
    const passes = !times[job][machine] && machine < machines.length - 1;
    if (passes || time >= plan.end(job, machine)) continue;
    return { machine, isOnIt: time >= plan.start(job, machine) };
  }
  return { machine: machines.length, isOnIt: false };
}

export class Floor {
  constructor(box, tally) {
    Object.assign(this, { box, tally, tokens: new Map() });
    box.onscroll = () => this.showTime(this.time);
  }

  show(plan, colours) {
    const lines = plan.shownLines();
    const isSameFloor = plan.shop === this.plan?.shop && String(lines) === String(this.lines);
    Object.assign(this, { plan, colours, lines });
    this.moveTokens(new Map()); // in another plan, the jobs do not slide to their places
    if (!isSameFloor) this.layOut();
  }

  /** Each machine has a queue to its left. The first queue, and the finished jobs, get more. */
  layOut() {
    const { box, lines } = this;
    const { machines } = this.plan.shop;
    this.moveTokens(new Map());
    box.replaceChildren();
    this.height = box.clientHeight;
    this.rowHeight = clamp((this.height - NAMES - 1) / lines.length, 13, 46);
    const addBox = (className, where, text = null) => {
      place(add(box, "div", { class: className }, text), where);
    };
    // This brings out the scroll bar, if there is to be one, before the width is measured.
    addBox("", { x: 0, y: NAMES, width: 1, height: lines.length * this.rowHeight });
    this.margin = 12 + textWidth(`Line ${lines.at(-1) + 1}`);
    const length = box.clientWidth - this.margin;
    this.spare = Math.max(length / (machines.length + 1) / 2, 30);
    this.stageWidth = Math.max(6, (length - 2 * this.spare - 2) / machines.length);

    const nameWidth = Math.min(largest(machines.map(textWidth)) + 4, 36);
    const everyOther = Math.ceil(nameWidth / this.stageWidth);
    for (let machine = 0; machine < machines.length; machine += everyOther) {
      const { x, width } = this.machineBox(0, machine);
      const room = this.stageWidth * everyOther;
      const where = { x: x + (width - room) / 2, y: 0, width: room, height: NAMES };
      addBox("plan-label", where, machines[machine]);
    }
    const belt = machines.length * this.stageWidth + 2 * this.spare;
    lines.forEach((line, row) => {
      const { y, height } = this.machineBox(row, 0);
      addBox("plan-belt", { x: this.margin, y: y + height, width: belt, height: 1 });
      addBox("plan-label", { x: 0, y, width: this.margin, height }, `Line ${line + 1}`);
      machines.forEach((_, machine) => addBox("plan-machine", this.machineBox(row, machine)));
    });
    this.counts = add(box, "div");
  }

  machineBox(row, machine) {
    const width = 0.62 * this.stageWidth;
    const x = this.margin + this.spare + (machine + 1) * this.stageWidth - width;
    const gap = this.rowHeight / 6;
    return { x, y: NAMES + row * this.rowHeight + gap, width, height: this.rowHeight - gap - 1 };
  }

  queueBox(row, machine) {
    const { x, y, width, height } = this.machineBox(row, machine);
    const room = this.stageWidth - width;
    const isPastTheLast = machine === this.plan.shop.machines.length;
    if (isPastTheLast) return { x: x - room, y, width: this.spare, height };
    const length = machine ? room : room + this.spare;
    return { x: x - length, y, width: length, height };
  }

  showTime(time) {
    this.time = time;
    const { plan, rowHeight } = this;
    const { machines, release } = plan.shop;
    const totals = { "not released": 0, queuing: 0, "on machines": 0, done: 0 };
    const boxes = new Map(); // of the jobs that can be seen
    const scrolled = this.box.scrollTop;
    this.counts.replaceChildren();
    this.lines.forEach((line, row) => {
      const top = NAMES + row * rowHeight - scrolled;
      const isInSight = top > -rowHeight && top < this.height;
      const queues = Array.from({ length: machines.length + 1 }, () => []);
      for (const job of plan.jobsOn(line)) {
        const { machine, isOnIt } = stationOf(plan, job, time);
        if (time < release[job]) {
          totals["not released"]++;
        } else if (isOnIt) {
          totals["on machines"]++;
          if (isInSight) boxes.set(job, { ...this.machineBox(row, machine), isOnIt });
        } else {
          totals[machine < machines.length ? "queuing" : "done"]++;
          queues[machine].push(job);
        }
      }
      queues.at(-1).reverse(); // the job that has just ended is the one to be seen
      if (!isInSight) return;
      queues.forEach((queue, at) => this.lineUp(queue, this.queueBox(row, at), boxes));
    });
    this.moveTokens(boxes);
    const parts = Object.entries(totals).map(([state, count]) => `${count} ${state}`);
    const down = plan.shop.outages.filter(({ start, end }) => start <= time && time < end);
    down.forEach((outage) => this.markDown(outage));
    if (down.length) parts.push(`${counted(down.length, "machine")} down`);
    this.tally.textContent = parts.join(", ");
  }

  markDown({ line, machine }) {
    const row = this.lines.indexOf(line);
    if (row < 0) return;
    place(add(this.counts, "div", { class: "plan-down" }), this.machineBox(row, machine));
  }

  /** Small squares, from the machine backwards. If they do not all fit, their number is given. */
  lineUp(queue, room, boxes) {
    const size = Math.min(13, room.width - 1, room.height);
    const high = Math.floor(room.height / size);
    const fitting = high * Math.floor((room.width - 1) / size);
    queue.slice(0, fitting).forEach((job, turn) => {
      const x = room.x + room.width - size * (1 + Math.floor(turn / high));
      const y = room.y + room.height - size * (1 + (turn % high));
      boxes.set(job, { x, y, width: size - 1, height: size - 1, isOnIt: false });
    });
    if (queue.length > fitting) {
      const count = add(this.counts, "div", { class: "plan-count" }, queue.length);
      count.style.transform = `translate(${room.x}px, ${room.y}px)`;
    }
  }

  /** A job keeps its element, so that the style sheet can slide it from place to place. */
  moveTokens(boxes) {
    const { jobs } = this.plan.shop;
    for (const [job, token] of this.tokens) {
      if (boxes.has(job)) continue;
      token.remove();
      this.tokens.delete(job);
    }
    for (const [job, box] of boxes) {
      if (!this.tokens.has(job)) {
        this.tokens.set(job, add(this.box, "div", { class: "plan-token", title: jobs[job] }));
        this.tokens.get(job).style.background = this.colours[job];
      }
      const token = this.tokens.get(job);
      const rowsOfText = box.width > 24 ? Math.floor(box.height / 14) || 1 : 1;
      const name = box.isOnIt && textWidth(jobs[job]) < rowsOfText * box.width ? jobs[job] : "";
      if (token.textContent !== name) token.textContent = name;
      place(token, box);
    }
  }
}
