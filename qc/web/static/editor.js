// The part editor: limits, drawing and faults follow each change.

import { ask, follow } from "./server.js";

const form = document.getElementById("editor");

follow(form, () => ask(form.dataset.preview, new FormData(form)), (answer) => {
  document.getElementById("preview").innerHTML = answer.html ?? ""; // the server has escaped it
  const faults = answer.faults ?? { "": answer.error };
  for (const place of form.querySelectorAll("[data-fault]")) {
    const fault = faults[place.dataset.fault] ?? "";
    place.textContent = fault;
    document.getElementById(place.dataset.fault)?.setAttribute("aria-invalid", Boolean(fault));
    if (fault) place.closest("details")?.setAttribute("open", "");
  }
});
