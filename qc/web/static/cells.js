// The bench's cells, and keeping them in step with the server. Every verdict comes from there.

import { ask, keptOf, Refusal } from "./server.js";

export const bench = document.getElementById("bench");
export const words = Object.fromEntries([...document.getElementById("words").options].map((own) => [own.value, own.text]));

const LOOK_AGAIN_MS = 3000;
const MOST_ENTRIES_AT_ONCE = 2000;
const KEPT = keptOf(bench.dataset.draft);

/** One reading of one part. What is typed is an entry until the server has stored it, and outlives its tab. */
class Cell {
  stored = ""; // as the server has it
  shown = ""; // the same, in the page's language
  verdict = "";
  refusal = "";
  entry = null; // { typed, seen, isConfirmed, state, message }

  constructor(input) {
    this.input = input;
    this.row = input.closest("tr");
    this.part = Number(input.dataset.part);
    this.name = this.row.dataset.name;
    this.key = `${this.part} ${this.name}`;
  }

  /** What it showed before anybody typed into it. */
  get settled() { return this.entry?.typed ?? this.shown; }
  get isBeingTyped() { return this.input.value !== this.settled; }
  get mark() { return this.entry?.state ?? this.verdict; }
  get message() { return this.entry?.message ?? this.refusal; }

  /** Makes a change, which leaves alone what is being typed. */
  change(values) {
    const wasBeingTyped = this.isBeingTyped;
    Object.assign(this, values);
    if (!wasBeingTyped && this.isBeingTyped) {
      this.input.value = this.settled;
      if (document.activeElement === this.input) this.input.select();
    }
    if (this.entry) localStorage.setItem(KEPT + this.key, JSON.stringify(this.entry));
    else if ("entry" in values) localStorage.removeItem(KEPT + this.key);
    if (this.settled) this.row.classList.remove("optional");
    if (this.mark) this.input.parentNode.dataset.mark = this.mark;
    else delete this.input.parentNode.dataset.mark;
    this.input.title = this.message || words[this.mark] || "";
  }
}

export const cells = new Map([...bench.querySelectorAll("td input")].map((input) => new Cell(input)).map((cell) => [cell.key, cell]));
export const cellOf = (input) => cells.get(`${input.dataset.part} ${input.closest("tr")?.dataset.name}`);
export const unsaved = () => [...cells.values()].filter((cell) => cell.entry);

let version = 0, sendings = 0, sending = null, trouble = "";

/** Takes what stands in some cells as their readings. */
export function enter(typed, isConfirmed = false) {
  for (const cell of typed) {
    const seen = cell.entry?.seen ?? cell.stored;
    cell.change({ entry: { typed: cell.input.value, seen, isConfirmed, state: "pending", message: "" } });
  }
  send();
}

/** Resolves once nothing is on its way. One request is under way at a time, so that entries keep their order. */
export function send() {
  sending ??= sendAll().finally(() => {
    sending = null;
    showConnection();
  });
  showConnection();
  return sending;
}

async function sendAll() {
  let waiting;
  await null; // entries of one keystroke go together
  while ((waiting = unsaved().filter((cell) => cell.entry.state === "pending").slice(0, MOST_ENTRIES_AT_ONCE)).length) {
    const sent = new Map(waiting.map((cell) => [cell, cell.entry]));
    sendings++;
    const entries = [...sent].map(([cell, own]) => [cell.part, cell.name, own.typed, own.seen, own.isConfirmed]);
    const answer = await asked(bench.dataset.save, entries);
    if (!answer) return;
    const failedBefore = new Set(bench.querySelectorAll("thead .fail"));
    for (const reply of answer.replies) takeReply(reply, sent);
    takeMarks(answer.marks);
    const failsAPart = [...bench.querySelectorAll("thead .fail")].some((own) => !failedBefore.has(own));
    bench.dispatchEvent(new CustomEvent("answered", { detail: { cells: waiting, failsAPart } }));
  }
}

async function asked(address, body) {
  try {
    const answer = await ask(address, body);
    trouble = "";
    return answer;
  } catch (error) {
    trouble = error instanceof Refusal ? `${words.unsaved} ${error.message}` : words.offline;
    return null;
  }
}

function takeReply({ part, name, state, stored, shown, message }, sent) {
  const cell = cells.get(`${part} ${name}`);
  const isLatest = cell.entry === sent.get(cell);
  if (state === "saved") {
    cell.change({ stored, shown, entry: isLatest ? null : cell.entry && { ...cell.entry, seen: stored } });
  } else if (isLatest) {
    cell.change({ entry: { ...cell.entry, state, message, seen: stored, askedAt: Date.now() } });
  }
}

function takeMarks(marks) {
  for (const cell of cells.values()) {
    if (!(cell.part in marks.cells)) continue;
    const refusal = marks.refusals.find(([part, name]) => part === cell.part && name === cell.name)?.[2] ?? "";
    cell.change({ verdict: marks.cells[cell.part][cell.name] ?? "", refusal });
  }
  for (const part in marks.cells) {
    const label = bench.querySelector(`thead [data-part="${part}"] small`);
    if (label) Object.assign(label, { className: marks.parts[part] ?? "", textContent: words[marks.parts[part]] ?? "" });
  }
  if (Object.keys(marks.cells).length) document.getElementById("bench-error").textContent = marks.error;
}

/** A cell that is being typed into keeps what it saw, so that the server will tell of the other's reading. */
function takeState(state, isFirst = false) {
  if (state.is_issued) return location.reload();
  version = state.version;
  for (const { part, name, text, shown } of state.cells) {
    const cell = cells.get(`${part} ${name}`);
    if (!cell || cell.isBeingTyped || cell.stored === text) continue;
    const isAboutToBeTyped = !isFirst && !cell.entry && document.activeElement === cell.input;
    cell.change(isAboutToBeTyped ? { shown } : { stored: text, shown });
  }
  takeMarks(state.marks);
}

async function lookForChanges() {
  await send();
  const before = sendings;
  const state = unsaved().some((cell) => cell.entry.state === "pending") ? null : await asked(`${bench.dataset.changes}?since=${version}`);
  if (state && before === sendings) takeState(state); // else it may be older than what was saved meanwhile
  showConnection();
  setTimeout(lookForChanges, LOOK_AGAIN_MS);
}

function showConnection() {
  const states = unsaved().map((cell) => cell.entry.state);
  const now = trouble ? "offline" : states.some((own) => own !== "pending") ? "unsaved" : states.length ? "saving" : "saved";
  const label = document.getElementById("connection"), text = trouble || words[now];
  if (label.textContent !== text) Object.assign(label, { className: now, textContent: text });
}

takeState(JSON.parse(bench.dataset.state), true);
for (const cell of cells.values()) {
  const kept = localStorage.getItem(KEPT + cell.key);
  if (kept) cell.change({ entry: JSON.parse(kept) });
}
for (const key of Object.keys(localStorage).filter((own) => own.startsWith(KEPT) && !cells.has(own.slice(KEPT.length)))) {
  const part = parseInt(key.slice(KEPT.length));
  const isOnAnotherPage = part <= bench.dataset.parts && !bench.querySelector(`thead [data-part="${part}"]`);
  if (isOnAnotherPage) bench.querySelector("#other-page").hidden = false;
  else localStorage.removeItem(key); // the lot no longer has its cell
}
send();
setTimeout(lookForChanges, LOOK_AGAIN_MS);
