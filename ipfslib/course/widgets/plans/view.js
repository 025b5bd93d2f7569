// The plan view as an anywidget. view.py puts the view's own script, and MARKUP, before this.

function kernelOf(model, view) {
  const downloads = new Map(); // the name of the file that each request is for
  const send = (kind, details = {}) => {
    const request = Math.random().toString(36).slice(2);
    model.send({ kind, request, stamp: view().data?.stamp, ...details });
    return request;
  };
  // Every open copy of the widget hears the answer. Only the one that asked saves the file.
  model.on("msg:custom", ({ request }, [content] = []) => {
    if (downloads.has(request) && content) saveFile(downloads.get(request), content);
    downloads.delete(request);
    view().root.classList.toggle("plan-saving", downloads.size > 0);
    view().editor.answered(request);
  });
  return {
    greet: () => send("greet"),
    edit: (sequences, from) => send("edit", { sequences, from }),
    undo: () => send("undo"),
    cancel: () => send("cancel"),
    tellTime: (time) => send("time", { time }),
    download(name, suffix, chosen, isBefore) {
      downloads.set(send("download", { suffix, chosen, isBefore }), `${name}${suffix}`);
      view().root.classList.add("plan-saving");
    },
    choose(chosen) {
      model.set("chosen", { stamp: view().data.stamp, ...chosen });
      model.save_changes();
    },
  };
}

function render({ model, el }) {
  el.innerHTML = MARKUP;
  // JupyterLab keeps the arrow keys for itself, unless the very element in focus says otherwise.
  el.addEventListener("focusin", ({ target }) => (target.dataset.lmSuppressShortcuts = "true"));
  const kernel = kernelOf(model, () => view);
  const view = new PlanView(el.firstElementChild, kernel);
  view.part("format").value = model.get("suffix");

  function follow() {
    const [data, edits, stale] = ["data", "edits", "stale"].map((name) => model.get(name));
    if (stale || !data) return view.showStale(stale?.search);
    const { stamp, ...wanted } = model.get("chosen");
    const exists = stamp === data.stamp && (wanted.run >= 0 || edits);
    const chosen = exists ? wanted : data.chosen;
    const isShown = !view.isStale && data === view.data && edits === view.edits;
    if (!isShown) view.show(data, edits, chosen);
    else if (!view.isChosen(chosen)) view.choose(chosen);
  }

  for (const name of ["data", "edits", "stale", "chosen"]) model.on(`change:${name}`, follow);
  follow();
  kernel.greet();

  // A button outside the view may need the time of the playback. This is heard before that button.
  function tellTime({ target }) {
    if (view.player.wasMoved && target.closest?.(".ipfs-needs-time")) {
      kernel.tellTime(view.player.timeOnClock);
    }
  }

  document.addEventListener("click", tellTime, true);
  return () => {
    document.removeEventListener("click", tellTime, true);
    view.close();
  };
}

export default { render };
