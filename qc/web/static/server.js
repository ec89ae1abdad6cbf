// Asking the server. It answers in JSON, and words its own refusals.

const PATIENCE_MS = 15000;

/** How the keys begin under which this browser keeps a lot's entries until the server has stored them. */
export const keptOf = (draft) => `lotqc ${draft} `;

export class Refusal extends Error {}

/** With a body it is a POST. Any other error than a Refusal means that the server was not reached. */
export async function ask(address, body) {
  const headers = { "X-CSRFToken": document.querySelector("meta[name=csrf]").content, Accept: "application/json" };
  if (!(body instanceof FormData)) {
    headers["Content-Type"] = "application/json";
    body = body && JSON.stringify(body);
  }
  const method = body ? "POST" : "GET";
  const response = await fetch(address, { method, headers, body, signal: AbortSignal.timeout(PATIENCE_MS) });
  const answer = await response.json();
  if (!response.ok) throw new Refusal(answer.error);
  return answer;
}

/** Why there is no answer, in the page's language. */
function reasonOf(error) {
  return error instanceof Refusal ? error.message : document.querySelector("meta[name=offline]").content;
}

/**
 * Calls `show` with the answer to `question`, shortly after each change of a form. A late answer is dropped.
 * In place of an answer it may get `{ error }`.
 */
export function follow(form, question, show) {
  const PAUSE_MS = 250;
  let timer, latest = 0;
  async function refresh() {
    const own = ++latest;
    const answer = await question().catch((error) => ({ error: reasonOf(error) }));
    if (own === latest) show(answer);
  }
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE_MS);
  });
  return refresh;
}
