// A new lot: how many parts to measure follows its part, supplier and size.

import { ask, follow } from "./server.js";

const form = document.getElementById("lot-form");
const sample = document.getElementById("sample");

function question() {
  const query = new URLSearchParams(["spec", "size", "supplier"].map((name) => [name, form.elements[name].value]));
  return ask(`${form.dataset.sample}?${query}`);
}

const refresh = follow(form, question, (answer) => {
  const lines = answer.lines?.length ? answer.lines : [answer.error ?? sample.dataset.empty];
  sample.replaceChildren(...lines.map((line) => Object.assign(document.createElement("p"), { textContent: line })));
});
refresh();
