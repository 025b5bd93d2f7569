// Announces the chosen file, and sends each chunk that button.py asks for.

function render({ model, el }) {
  // Without the attribute, JupyterLab takes the keys for its own shortcuts.
  el.innerHTML = `<div class="ipfs-upload mathjax_ignore">
    <button type="button" data-lm-suppress-shortcuts>Upload orders</button>
    <input type="file" hidden>
    <progress aria-label="Progress of the upload" hidden></progress>
    <span aria-live="polite"></span>
  </div>`;
  const [button, input, progress, label] = el.firstChild.children;
  let current = null; // the file that is on its way, and the name of its transfer

  button.onclick = () => input.click();

  input.onchange = () => {
    const file = input.files[0];
    if (!file) return;
    input.value = ""; // or else choosing the same file again would be no change
    const transfer = Math.random().toString(36).slice(2);
    const mostBytes = model.get("most_bytes");
    const fits = file.size <= mostBytes;
    current = fits ? { file, transfer } : null;
    label.textContent = fits ? file.name : `Over ${mostBytes / 1e6} MB: ${file.name}`;
    label.title = label.textContent;
    progress.removeAttribute("value"); // no share is known while the kernel is busy
    progress.hidden = !fits;
    model.send({ kind: "chosen", transfer, name: file.name, size: file.size });
  };

  async function answer({ transfer, start, end, ended }) {
    if (transfer !== current?.transfer) return;
    if (ended) {
      current = null;
      progress.hidden = true;
      return;
    }
    progress.value = start / current.file.size;
    try {
      const chunk = await current.file.slice(start, end).arrayBuffer();
      model.send({ kind: "chunk", transfer }, undefined, [chunk]);
    } catch {
      model.send({ kind: "failed", transfer });
    }
  }

  model.on("msg:custom", answer);
  return () => {
    model.off("msg:custom", answer);
    if (current) model.send({ kind: "failed", transfer: current.transfer });
  };
}

export default { render };
