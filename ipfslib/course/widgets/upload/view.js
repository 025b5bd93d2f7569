// Shows what view.py describes, and reports each change of a menu. All text is set as text.

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function roleMenu(column, shown) {
  const options = (roles) => roles.map((role) => new Option(shown.labels[role], role));
  const menu = make(
    "select",
    { name: `column-${column.index}`, ariaLabel: `Role of ${column.name}` },
    ...(column.role ? [] : [new Option("not decided", "")]),
    ...options([...shown.roles, ...column.own_roles]),
    make("optgroup", { label: "With a row per operation" }, ...options(shown.operation_roles)),
  );
  menu.value = column.role;
  return menu;
}

function columnCard(column, shown, report) {
  const menu = roleMenu(column, shown);
  menu.onchange = () => report({ column: column.index, role: menu.value });
  const header = column.header || column.name;
  const card = make("div", {}, make("b", { title: header }, header), menu);
  card.append(...column.samples.map((sample) => make("span", { title: sample }, sample)));
  card.dataset.role = column.role;
  return card;
}

function optionControl({ name, label, value, blank, choices }, report) {
  const options = [["", blank], ...(choices ?? [])].map(([key, text]) => new Option(text, key));
  const control = choices ? make("select", {}, ...options) : make("input", { placeholder: blank });
  Object.assign(control, { name, value, ariaLabel: label });
  control.onchange = () => report({ option: name, value: control.value });
  return make("label", {}, label, control);
}

function render({ model, el }) {
  el.innerHTML = `<details class="ipfs-reading mathjax_ignore">
    <summary>How the file was read</summary>
    <div class="ipfs-reading-body">
      <div class="ipfs-reading-messages" aria-live="polite"></div>
      <div class="ipfs-reading-columns" role="group" aria-label="Columns"></div>
      <div class="ipfs-reading-options"></div>
      <div class="ipfs-reading-facts"></div>
    </div>
  </details>`;
  const fold = el.firstChild;
  const body = fold.lastElementChild;
  const [messages, columns, options, facts] = body.children;
  const paragraph = (kind, text) => make("p", { className: `ipfs-reading-${kind}` }, text);
  let file = null;

  function report(change) {
    body.ariaBusy = "true";
    model.send({ file, ...change });
  }

  function draw() {
    const shown = model.get("shown");
    if (!shown.file) return;
    const focused = body.contains(document.activeElement) && document.activeElement.name;
    const { scrollLeft } = columns;
    messages.replaceChildren(
      ...(shown.doing ? [paragraph("doing", shown.doing)] : []),
      ...(shown.error ? [paragraph("error", shown.error)] : []),
      ...shown.notes.map((note) => paragraph("note", note)),
    );
    columns.replaceChildren(...shown.columns.map((column) => columnCard(column, shown, report)));
    options.replaceChildren(...shown.options.map((option) => optionControl(option, report)));
    facts.replaceChildren(...shown.facts.map((fact) => paragraph("fact", fact)));
    for (const control of fold.querySelectorAll("summary, select, input")) {
      control.dataset.lmSuppressShortcuts = ""; // or else JupyterLab takes its keys
    }
    body.ariaBusy = "false";
    if (shown.file === file) {
      columns.scrollLeft = scrollLeft;
      if (focused) body.querySelector(`[name="${focused}"]`)?.focus({ preventScroll: true });
    } else {
      file = shown.file;
      fold.open = true;
      body.scrollTop = columns.scrollLeft = 0;
    }
  }

  draw();
  model.on("change:shown", draw);
  return () => model.off("change:shown", draw);
}

export default { render };
