// What every page does: it shows that long work is under way, and sends files as soon as they are chosen.

const busy = document.getElementById("busy");
let clock;

function showBusy() {
  const began = Date.now();
  clearInterval(clock);
  clock = setInterval(() => {
    const seconds = Math.floor((Date.now() - began) / 1000);
    busy.hidden = false;
    busy.querySelector("span").textContent = seconds ? `${seconds} s` : "";
  }, 300);
}

addEventListener("pageshow", () => {
  clearInterval(clock);
  clock = undefined;
  busy.hidden = true;
});

addEventListener("click", (event) => {
  const opensAnotherTab = event.ctrlKey || event.metaKey || event.shiftKey;
  if (event.target.closest("a[data-busy]") && !event.defaultPrevented && !opensAnotherTab) showBusy();
});

// A double click must not put two records into the chain.
const DOUBLE_CLICK_MS = 1500;
let lastSent = 0;
addEventListener("submit", (event) => {
  if (Date.now() - lastSent < DOUBLE_CLICK_MS) return event.preventDefault();
  lastSent = Date.now();
  if (event.target.matches("[data-busy]")) showBusy();
});

addEventListener("change", ({ target }) => {
  if (target.dataset.most && [...target.files].reduce((sum, file) => sum + file.size, 0) > 0.99 * target.dataset.most) {
    document.getElementById(`fault-${target.name}`).textContent = target.dataset.tooLarge;
    target.value = "";
  } else if (target.matches("[data-send]")) {
    target.form.requestSubmit();
  }
});

// An entry that was just added is where the typing goes on; else the first field at fault is.
const added = location.hash && document.getElementById(location.hash.slice(1))?.querySelector("fieldset:last-of-type .field > :is(input, select)");
(added || document.querySelector("[aria-invalid=true]"))?.focus();
