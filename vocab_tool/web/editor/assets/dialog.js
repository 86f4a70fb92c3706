// A job's form: its dry run while it is filled in, its refusal, and the remedies.

import { $, $$, ask, fragment, send, turn, word } from "./server.js";
import { run, say } from "./work.js";

const dialog = $("dialog");
const reply = () => $(".reply", dialog);
// The job at hand: its name, the values that have no input, and the version that it is made on.
let task, timer;

export async function open(wanted, refusal) {
  const answer = await ask("dialog", wanted.job, { values: wanted.values });
  if (!answer.ok) return say(answer.html);
  task = { ...wanted, values: { ...wanted.values } };
  dialog.replaceChildren(fragment(answer.html));
  for (const input of $$("[name]", dialog)) delete task.values[input.name];
  if (!dialog.open) dialog.showModal();
  const inputs = $$("input:not([type=hidden]), textarea, select", dialog);
  const empty = inputs.find((input) => !input.value && !input.closest("details"));
  (empty ?? $("button.first", dialog)).focus();
  if (refusal) reply().replaceChildren(fragment(refusal));
  else if (wanted.files?.length && $("[type=file]", dialog)) await take(wanted.files);
  else await preview();
}

// At once, and in a dialog only if it is refused.
export async function runNow(wanted) {
  const answer = await run(wanted);
  if (!answer.ok) await open(wanted, answer.html);
}

function values() {
  const found = {};
  const add = (name, value) => (found[name] ??= []).push(value);
  for (const input of $$("[name]:not([data-clash])", dialog)) {
    if (input.type === "checkbox") found[input.name] = input.checked;
    else add(input.name, input.dataset.chosen ?? input.value);
  }
  const sides = $$("[data-clash]:checked", dialog).map((choice) => {
    const concept = choice.name.slice("clash:".length);
    return concept ? `${choice.value}=${concept}` : choice.value;
  });
  task.values.prefer = [...new Set([...(task.values.prefer ?? []), ...sides])];
  return { ...task.values, ...found };
}

async function preview() {
  clearTimeout(timer);
  const form = $("form", dialog);
  const isLatest = turn(dialog);
  if (!dialog.open || !("preview" in form.dataset)) return;
  if (!form.checkValidity() || $("[name=file]", form)?.value === "") return reply().replaceChildren();
  reply().ariaBusy = "true";
  const answer = await ask("job", task.job, { values: values(), base: task.base, dry_run: true });
  if (!isLatest()) return;
  const focused = reply().contains(document.activeElement) && document.activeElement.name;
  reply().ariaBusy = null;
  reply().replaceChildren(fragment(answer.html));
  if (focused) form.elements[focused]?.focus?.();
  else if (!document.activeElement.matches("textarea")) reply().scrollIntoView({ block: "nearest" });
}

async function submit() {
  const [button, mine] = [$("button.first", dialog), task];
  if (button.disabled) return;
  clearTimeout(timer);
  turn(dialog);
  button.disabled = true;
  const saved = (answer) => {
    dialog.close();
    mine.saved?.(answer);
  };
  const answer = await run({ job: mine.job, values: values(), base: mine.base, scheme: mine.scheme, saved });
  button.disabled = false;
  if (answer.ok) return;
  if (mine !== task || !dialog.open) return say(answer.html);
  reply().ariaBusy = null;
  reply().replaceChildren(fragment(answer.html));
  ($("button, input", reply()) ?? button).focus();
}

// Those of the open dialog. A remedy that leads to another kind of import takes them along.
export const chosenFiles = () => [...((dialog.open && $("[type=file]", dialog)?.files) || [])];

export async function take(files) {
  const [field, isLatest] = [$("[name=file]", dialog), turn($("[type=file]", dialog))];
  turn(dialog);
  field.value = "";
  delete task.values.column;
  forgetSides();
  if (files.reduce((sum, file) => sum + file.size, 0) > Number(document.documentElement.dataset.limit)) {
    return reply().replaceChildren(fragment(word("too-large")));
  }
  const chosen = new DataTransfer();
  for (const file of files) chosen.items.add(file);
  $("[type=file]", dialog).files = chosen.files;
  reply().replaceChildren();
  const keys = [];
  for (const file of files) {
    const query = new URLSearchParams({ name: file.name, ...(keys.length && { more: true }) });
    const answer = await send(`upload?${query}`, { method: "PUT", body: file });
    if (!isLatest() || !field.isConnected) return;
    if (!answer.file) return reply().replaceChildren(fragment(answer.html));
    keys.push(answer.file);
  }
  field.value = keys.join(" ");
  await preview();
}

// With another file, or another way to import it, "ours" may be the other side.
function forgetSides() {
  delete task.values.prefer;
  for (const choice of $$("[data-clash]", dialog)) choice.checked = false;
}

function reveal(input) {
  input.closest("details")?.setAttribute("open", "");
  return input;
}

function remedy(button) {
  const form = $("form", dialog);
  const named = (name) => $$("[name]", form).find((input) => input.name === name);
  if (button.dataset.shows) return reveal(named(button.dataset.shows)).focus();
  for (const [name, given] of Object.entries(JSON.parse(button.dataset.sets))) {
    const input = named(name);
    if (name === "way") forgetSides();
    if (!input) task.values[name] = given[0] === "true" ? true : given;
    else if (input.type === "checkbox") reveal(input).checked = true;
    else reveal(input).value = given[0];
    if (input) delete input.dataset.chosen;
  }
  $("button.first", form).focus();
  "preview" in form.dataset ? preview() : submit();
}

// A name that was meant takes the place of the one that the message quotes.
function correct(button) {
  const text = $(".message", dialog).textContent;
  const inputs = $$("input[type=text]", dialog).filter((each) => each.value && !each.dataset.chosen);
  const input = inputs.find((each) => text.includes(`"${each.value.trim()}"`)) ?? inputs[0];
  if (!input) return;
  input.value = button.dataset.candidate;
  reply().replaceChildren();
  $("button.first", dialog).focus();
  preview();
}

function another(button) {
  const last = button.previousElementSibling;
  const copy = last.cloneNode(true);
  const input = copy.matches("input") ? copy : $("input", copy);
  $("ul", copy)?.remove();
  delete input.dataset.chosen;
  Object.assign(input, { id: `${input.id}+`, value: "", required: false });
  last.after(copy);
  input.focus();
}

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  submit();
});
dialog.addEventListener("input", (event) => {
  // A concept is previewed when it has been chosen, and not at each letter of its name.
  if (event.target.matches("[role=combobox]")) return reply().replaceChildren();
  if (event.target.matches("[type=file], [data-clash], [data-lazy], [name=message]")) return;
  clearTimeout(timer);
  timer = setTimeout(preview, 400);
});
dialog.addEventListener("change", (event) => {
  if (event.target.name === "way") forgetSides();
  if (event.target.files) take([...event.target.files]);
  else if (event.target.matches("[data-lazy], [role=combobox]")) timer = setTimeout(preview, 200);
});
dialog.addEventListener("chosen", preview);
dialog.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("[data-lazy]")) return;
  event.preventDefault();
  preview();
});
dialog.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (button?.matches("[data-sets]")) remedy(button);
  else if (button?.matches("[data-candidate]")) correct(button);
  else if (button?.matches("[data-another]")) another(button);
  else if (button?.matches("[data-do=close]")) dialog.close();
});
