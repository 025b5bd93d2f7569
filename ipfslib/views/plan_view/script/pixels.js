// Rectangles written straight into pixels. Without a graphics card, a canvas's own fillRect takes
// several times as long, which for ten thousand bars is a noticeable wait.

import { clamp } from "./dom.js";

export class Pixels {
  /** Nothing is drawn to the left of `margin`. `sharpness` is the screen's pixels per unit. */
  constructor(canvas, margin, sharpness) {
    this.image = new ImageData(Math.max(canvas.width, 1), Math.max(canvas.height, 1));
    this.values = new Uint32Array(this.image.data.buffer);
    Object.assign(this, { margin: Math.round(margin * sharpness), sharpness });
  }

  /** `colour` is written as "#rrggbb". */
  setColour(colour, opacity) {
    const parts = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    [this.value] = new Uint32Array(Uint8Array.of(...parts, 255 * opacity).buffer);
  }

  /** However small it is, it gets a pixel. */
  fill(x, y, width, height) {
    const { values, value, sharpness } = this;
    const { width: rowLength, height: rows } = this.image;
    const left = Math.round(x * sharpness);
    const top = Math.round(y * sharpness);
    const right = Math.max(Math.round((x + width) * sharpness), left + 1);
    const bottom = Math.max(Math.round((y + height) * sharpness), top + 1);
    const from = clamp(left, this.margin, rowLength);
    const to = clamp(right, this.margin, rowLength);
    for (let row = Math.max(top, 0); row < Math.min(bottom, rows); row++) {
      const start = row * rowLength;
      for (let at = start + from; at < start + to; at++) values[at] = value;
    }
  }
}
