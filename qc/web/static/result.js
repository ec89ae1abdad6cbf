// No report is issued while this browser holds a reading of the lot that is not stored.

import { keptOf } from "./server.js";

const warning = document.getElementById("unsaved");

function look() {
  warning.hidden = !Object.keys(localStorage).some((key) => key.startsWith(keptOf(warning.dataset.draft)));
  document.getElementById("outcome").hidden = !warning.hidden;
}

addEventListener("storage", look);
addEventListener("pageshow", look);
look();
