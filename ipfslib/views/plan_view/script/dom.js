// Names only ever enter the page through `add` or textContent, so they stay text.

/** Append an element: an SVG one within SVG, and an HTML one elsewhere. */
export function add(parent, tag, attributes = {}, text = null) {
  const node = document.createElementNS(parent.namespaceURI, tag);
  setAttributes(node, attributes);
  if (text !== null) node.textContent = text;
  return parent.appendChild(node);
}

export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
}

export function place(node, { x, y, width, height }) {
  node.style.transform = `translate(${x}px, ${y}px)`;
  node.style.width = `${width}px`;
  node.style.height = `${height}px`;
}

/** Where a pointer is, from the top left corner of an element. */
export function pointerIn(node, event) {
  const box = node.getBoundingClientRect();
  return { x: event.clientX - box.left, y: event.clientY - box.top };
}

export function saveFile(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const FONT = "system-ui, sans-serif";
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `11px ${FONT}`;

/** The width in pixels of text that is 11 pixels high. */
export const textWidth = (text) => ruler.measureText(text).width;

export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
export const largest = (values) => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const smallest = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
