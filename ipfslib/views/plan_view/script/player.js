// The clock that the shop floor and the chart's cursor follow.

import { clamp, largest } from "./dom.js";
import { duration, moment } from "./words.js";

export class Player {
  /** `onTime` is told the time, and whether the user is watching it move. */
  constructor(part, onTime) {
    Object.assign(this, { onTime, time: 0, frame: null, wasMoved: false });
    Object.assign(this, { button: part("play"), slider: part("time") });
    Object.assign(this, { speed: part("speed"), clock: part("clock") });
    const { button, slider } = this;
    button.onclick = () => (this.frame === null ? this.play() : this.pause());
    slider.oninput = () => this.goTo(this.start + this.length * (slider.value / slider.max));
  }

  show(plan) {
    this.shop = plan.shop;
    this.start = plan.axisStart();
    // The stated makespan may be rounded, and the last job must be seen to end.
    this.end = largest(plan.shop.jobs.map((_, job) => plan.completion(job)));
    this.length = this.end - this.start;
    const steps = largest(plan.sequences.map((jobs) => jobs.length)) + plan.shop.machines.length;
    this.seconds = clamp(1.2 * steps, 8, 120); // for the whole plan
    this.goTo(this.time, false);
  }

  goTo(time, isMoving = true) {
    const { shop, slider } = this;
    this.time = clamp(time, this.start, this.end);
    this.wasMoved ||= isMoving;
    slider.value = this.length ? (slider.max * (this.time - this.start)) / this.length : 0;
    const digits = clamp(2 - Math.floor(Math.log10(this.length || 1)), 0, 12);
    const isOver = this.time === this.end;
    const rounded = isOver ? this.end : Number(this.time.toFixed(digits));
    const text = shop.origin === null ? duration(shop, rounded) : moment(shop, rounded, isOver);
    [this.clock.textContent, this.timeOnClock] = [text, rounded];
    slider.setAttribute("aria-valuetext", text);
    this.onTime(this.time, isMoving);
  }

  play() {
    if (this.time >= this.end) this.goTo(this.start);
    this.button.textContent = "Pause";
    let before = null;
    const advance = (now) => {
      const seconds = Math.min((now - (before ?? now)) / 1000, 0.5); // a hidden tab gets no frames
      before = now;
      this.goTo(this.time + (this.length * seconds * Number(this.speed.value)) / this.seconds);
      if (this.time < this.end) this.frame = requestAnimationFrame(advance);
      else this.pause();
    };
    this.frame = requestAnimationFrame(advance);
  }

  pause() {
    cancelAnimationFrame(this.frame);
    this.frame = null;
    this.button.textContent = "Play";
  }
}
