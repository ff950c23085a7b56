/** Shows an answer under its form. Without this the browser would open it as a page. */
export const SCRIPT = `
const SHOWN_CHARACTERS = 200000;

document.addEventListener("submit", async (event) => {
  event.preventDefault();
  const form = event.target;
  const [status, output] = form.parentElement.querySelectorAll("p, pre");
  const query = new URLSearchParams([...new FormData(form)].filter(([, value]) => value !== ""));
  const path = form.getAttribute("action") + (query.size > 0 ? "?" + query : "");
  status.textContent = "Waiting for GET /" + path;
  output.hidden = true;
  try {
    const response = await fetch(path);
    const text = JSON.stringify(await response.json(), null, 2);
    status.textContent = "GET /" + path + " gave HTTP " + response.status;
    output.textContent = text.length > SHOWN_CHARACTERS ? text.slice(0, SHOWN_CHARACTERS) + "…" : text;
    output.hidden = false;
  } catch (error) {
    status.textContent = "GET /" + path + " failed: " + error.message;
  }
});
`;

export const STYLES = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
main { max-width: 56rem; margin: 0 auto; padding: 0 0.5rem 2rem; overflow-wrap: anywhere; }
details { border-top: 1px solid #8885; }
summary { padding: 0.5rem 0; cursor: pointer; }
summary code { display: inline-block; min-width: 13rem; font-weight: bold; }
summary span { display: inline-block; }
label { display: grid; grid-template-columns: 8rem minmax(0, 1fr); margin-bottom: 0.5rem; }
label code { align-self: center; }
small { grid-column: 2; opacity: 0.75; }
code, input, pre { font: 0.9rem/1.5 ui-monospace, monospace; }
input { padding: 0.3rem; }
button { padding: 0.3rem 1.5rem; font: inherit; }
pre { max-height: 28rem; overflow: auto; padding: 0.75rem; background: #8882; }
`;
