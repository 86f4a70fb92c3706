// Buttons, dropped files, and the keys that hold on every page.

import { chosenFiles, open, runNow, take } from "./dialog.js";
import "./fields.js";
import { show } from "./page.js";
import "./picker.js";
import { $, $$, state } from "./server.js";
import { selection } from "./tree.js";
import { commands, undo, watch } from "./work.js";

const baseOf = (element) => element.closest("[data-base]")?.dataset.base;

// A key must not press a button that is about to be replaced: it was meant for the next one.
const outdated = new Set();
const outdate = () => $$("button[data-key]").forEach((button) => outdated.add(button));
addEventListener("leaving", outdate);
addEventListener("filled", () => outdated.forEach((button) => button.isConnected || outdated.delete(button)));

async function runAtOnce(wanted) {
  outdate();
  await runNow({ ...wanted, answered: (reply) => reply.ok || outdated.clear() });
}

addEventListener("open", (event) => open(event.detail));
addEventListener("run", (event) => runNow(event.detail));

addEventListener("click", (event) => {
  for (const menu of $$("details.menu[open]")) {
    if (event.target !== menu.firstElementChild) menu.open = false;
  }
  const button = event.target.closest("button");
  if (!button) return;
  commands[button.dataset.do]?.(button);
  const job = button.dataset.job ?? button.dataset.dialog;
  if (!job) return;
  const wanted = { job, values: JSON.parse(button.dataset.values), base: baseOf(button), files: chosenFiles() };
  if (button.closest("#several")) {
    const { concept } = selection();
    wanted.values = job.startsWith("collections") ? { members: concept } : selection();
    wanted.base = $("#tree").dataset.base;
  }
  // What is restored or undone from the history is put on top of today's version.
  if (state().page === "history") delete wanted.base;
  button.dataset.job ? runAtOnce(wanted) : open(wanted);
});

addEventListener("keydown", (event) => {
  const { target, key } = event;
  const command = event.ctrlKey || event.metaKey;
  const isTyping = target.matches("textarea, input:not([type=range], [type=checkbox]), select");
  if (event.defaultPrevented || event.isComposing || $("dialog").open) return;
  if (command && key === "z" && !(isTyping && target.value !== target.defaultValue)) {
    event.preventDefault();
    undo();
  } else if (!isTyping && !command && !event.altKey) {
    const current = $("[data-list] [aria-current]")?.parentElement;
    const next = { j: current?.nextElementSibling, k: current?.previousElementSibling }[key];
    const control = key === "/" ? $("#search, [type=search]") : $$("[data-key]").find((x) => x.dataset.key === key);
    if (next) $("a", next).click();
    if (!control || outdated.has(control)) return;
    event.preventDefault();
    control.matches("button") ? control.click() : control.focus();
  }
});

addEventListener("dragover", (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  const files = [...event.dataTransfer.files];
  if (!files.length) return;
  event.preventDefault();
  if ($("dialog[open] [type=file]")) take(files);
  else open({ job: $("[data-drop]")?.dataset.drop ?? "import", values: { scheme: state().scheme }, files });
});

await Promise.all([watch(), show()]);
