import { on, once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";

/** The whole answer, with its HTTP status. */
export async function send(url, init = {}) {
  const response = await fetch(url, init);
  return { status: response.status, ...(await response.json()) };
}

export const post = (url, body) => send(url, { method: "POST", body: JSON.stringify(body) });

export async function openSocket(url) {
  const socket = new WebSocket(`${url}/websocket`);
  const messages = on(socket, "message", { close: ["close"] });
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  const next = async () => JSON.parse((await messages.next()).value[0]);
  function ask(request) {
    socket.send(JSON.stringify(request));
    return next();
  }
  return { ask, next, close: () => socket.close() };
}

/** Names, types and emptiness. A string of digits is a type of its own. */
export function shapeOf(value) {
  if (Array.isArray(value)) {
    const shapes = new Set(value.map((item) => JSON.stringify(shapeOf(item))));
    return [...shapes].sort().map((text) => JSON.parse(text));
  }
  if (value === null) return null;
  if (typeof value === "string") return /^-?\d{1,15}$/.test(value) ? "digits" : "string";
  if (typeof value !== "object") return typeof value;
  const entries = Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, field]) => [key, shapeOf(field)]));
}
