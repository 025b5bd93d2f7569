// When the view must be drawn again: it has a new size, or goes to or from the printer.

/** Returns the function that ends the watch. */
export function watchSize(root, redraw) {
  let before = "";
  const redrawIfResized = () => {
    const size = `${root.clientWidth} ${window.innerHeight} ${window.devicePixelRatio}`;
    if (size === before || !root.clientWidth) return;
    before = size;
    redraw();
  };
  const setOnPaper = (isOnPaper) => {
    root.classList.toggle("plan-on-paper", isOnPaper);
    before = "";
    redrawIfResized();
  };
  // A frame later, since redrawing changes the height, which the observer would report again.
  const observer = new ResizeObserver(() => requestAnimationFrame(redrawIfResized));
  observer.observe(root);
  const listening = new AbortController();
  const { signal } = listening;
  window.addEventListener("resize", redrawIfResized, { signal });
  window.addEventListener("beforeprint", () => setOnPaper(true), { signal });
  window.addEventListener("afterprint", () => setOnPaper(false), { signal });
  return () => {
    observer.disconnect();
    listening.abort();
  };
}
