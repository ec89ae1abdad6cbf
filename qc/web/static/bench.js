// The bench by keyboard: moving, answering, pasting, and what stands beside the grid.

import { bench, cellOf, cells, enter, send, unsaved, words } from "./cells.js";
import { ask } from "./server.js";

const byId = (id) => document.getElementById(id);
const grid = byId("grid"), direction = byId("direction"), everyRow = byId("every-row");

const TIME_TO_READ_MS = 600; // an Enter that comes sooner cannot be an answer to a question
const QUESTIONS = ["questioned", "overtaken"];
const parts = [...grid.querySelectorAll("thead [data-part]")].map((own) => Number(own.dataset.part));
const sketches = new Map();
let current;

// Moving

const shownRows = () => [...grid.tBodies[0].rows].filter((row) => row.offsetParent);
const cellAt = (row, part) => row && cells.get(`${part} ${row.dataset.name}`);

/** In the order in which Enter goes through them. It passes the notes by. */
function route() {
  const rows = shownRows().filter((row) => row.dataset.kind !== "note" || row === current?.row);
  if (direction.value === "part") return parts.flatMap((part) => rows.map((row) => cellAt(row, part)));
  return rows.flatMap((row) => parts.map((part) => cellAt(row, part)));
}

function moveOn(cell, step = 1) {
  const all = route();
  const next = all[all.indexOf(cell) + step];
  if (next) next.input.focus();
  else if (step > 0) byId("to-result").focus();
}

function byArrow(cell, key) {
  const rows = shownRows(), { selectionStart: start, selectionEnd: end, value } = cell.input;
  const isWhole = end - start === value.length;
  if (key === "ArrowUp" || key === "ArrowDown") return cellAt(rows[rows.indexOf(cell.row) + (key === "ArrowUp" ? -1 : 1)], cell.part);
  if (key === "ArrowLeft" && (isWhole || end === 0)) return cellAt(cell.row, cell.part - 1);
  if (key === "ArrowRight" && (isWhole || start === value.length)) return cellAt(cell.row, cell.part + 1);
}

// Typing

function onEnter(cell, step) {
  if (cell.isBeingTyped) {
    enter([cell]);
  } else if (QUESTIONS.includes(cell.entry?.state)) {
    if (Date.now() - cell.entry.askedAt < TIME_TO_READ_MS) return;
    enter([cell], cell.entry.state === "questioned" || cell.entry.isConfirmed);
  }
  moveOn(cell, step);
}

function answer(cell, word) {
  cell.input.value = word;
  enter([cell]);
  moveOn(cell);
}

/** Tells whether it typed one. Under Windows' Vietnamese layout the top row gives letters and accents. */
function typeDigit(cell, event) {
  const digit = /^Digit(\d)$/.exec(event.code)?.[1];
  if (!digit || cell.row.dataset.kind !== "number" || event.shiftKey || event.key === digit) return false;
  cell.input.setRangeText(digit, cell.input.selectionStart, cell.input.selectionEnd, "end");
  return true;
}

grid.addEventListener("keydown", (event) => {
  const cell = cellOf(event.target);
  if (!cell || event.isComposing || event.ctrlKey || event.altKey || event.metaKey) return;
  const neighbour = event.shiftKey ? undefined : byArrow(cell, event.key);
  if (event.key === "Enter") {
    onEnter(cell, event.shiftKey ? -1 : 1);
  } else if (event.key === "Escape") {
    cell.input.value = cell.settled;
    if (cell.entry && cell.entry.state !== "pending") cell.change({ entry: null });
    send();
    showBeside();
  } else if (neighbour) {
    neighbour.input.focus();
  } else if (!typeDigit(cell, event)) {
    return;
  }
  event.preventDefault();
});

grid.addEventListener("focusin", ({ target }) => {
  current = cellOf(target) ?? current;
  target.select?.();
  showBeside();
});

// A reading is replaced whole. Typed after the old one, 20,01 would make 20,0120.
grid.addEventListener("mousedown", (event) => {
  if (cellOf(event.target)?.isBeingTyped !== false) return;
  event.preventDefault();
  event.target.focus();
  event.target.select();
});

// Leaving the window is no reason to store half a number.
grid.addEventListener("focusout", ({ target }) => {
  const cell = cellOf(target);
  if (cell?.isBeingTyped && document.activeElement !== target) enter([cell]);
});

/** A block is laid over the rows that are shown. One that does not fit is refused whole. */
grid.addEventListener("paste", (event) => {
  const cell = cellOf(event.target);
  const block = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "").split(/\r?\n/).map((line) => line.split("\t"));
  if (!cell || block.flat().length < 2) return;
  event.preventDefault();
  const rows = shownRows(), top = rows.indexOf(cell.row);
  const pasted = block.flatMap((line, down) => line.map((text, across) => [cellAt(rows[top + down], cell.part + across), text]));
  if (pasted.some(([own]) => !own)) return alarm(words.paste_too_large);
  const filled = pasted.filter(([, text]) => text.trim());
  for (const [own, text] of filled) own.input.value = text;
  enter(filled.map(([own]) => own));
});

// What the server said

let sound;
function alarm(message) {
  if (message) byId("message").textContent = message;
  sound ??= new AudioContext();
  const tone = new OscillatorNode(sound, { frequency: 660 });
  tone.connect(new GainNode(sound, { gain: 0.25 })).connect(sound.destination);
  tone.start();
  tone.stop(sound.currentTime + 0.25);
}

bench.addEventListener("answered", ({ detail }) => {
  const open = detail.cells.find((cell) => cell.entry && cell.entry.state !== "pending");
  const hasGoneOn = current?.isBeingTyped || unsaved().some((cell) => cell.entry.state === "pending");
  if (open && !hasGoneOn) open.input.focus();
  showBeside();
  if (open || detail.failsAPart || detail.cells.some((cell) => ["fail", "undecided", "refused"].includes(cell.mark))) alarm();
});

async function showBeside() {
  const cell = current;
  if (!cell) return;
  const { heading, limits, answers } = cell.row.dataset;
  byId("now-part").textContent = cell.part;
  byId("now-heading").textContent = heading;
  byId("now-limits").textContent = limits;
  byId("message").textContent = QUESTIONS.includes(cell.mark) ? `${cell.message}\n${words.confirm}` : cell.message;
  byId("answers").replaceChildren(...Object.entries(JSON.parse(answers)).map(([letter, word]) => {
    const button = Object.assign(document.createElement("button"), { textContent: `${word} (${letter})` });
    button.addEventListener("click", () => answer(cell, word));
    return button;
  }));
  const address = `${bench.dataset.sketch}?${new URLSearchParams({ row: cell.name })}`;
  if (!sketches.has(address)) sketches.set(address, ask(address).catch(() => sketches.delete(address)));
  const { svg } = await sketches.get(address);
  if (current === cell) byId("sketch").innerHTML = svg ?? ""; // the server has escaped it
}

// No result is shown, and so none issued, while a reading on this page is not stored.
for (const link of document.querySelectorAll(`a[href="${byId("to-result").getAttribute("href")}"]`)) {
  link.addEventListener("click", async (event) => {
    if (!unsaved().length) return;
    event.preventDefault();
    await send();
    if (unsaved().length) unsaved()[0].input.focus();
    else link.click();
  });
}

addEventListener("pagehide", () => {
  if (current?.isBeingTyped) current.change({ entry: { typed: current.input.value, seen: current.stored, state: "questioned", message: words.left_half_typed, askedAt: 0 } });
});

direction.value = localStorage.getItem("lotqc direction") ?? "part";
direction.addEventListener("change", () => localStorage.setItem("lotqc direction", direction.value));
everyRow?.addEventListener("change", () => grid.classList.toggle("every-row", everyRow.checked));
(unsaved()[0] ?? route().find((cell) => !cell.settled) ?? route()[0])?.input.focus();
