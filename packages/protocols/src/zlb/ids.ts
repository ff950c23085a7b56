import { hashOf } from "../kit/index.ts";

const ids = new WeakMap<object, string>();

/** Remembered, since a bundle holds whole branches. */
export function idOf(content: object): string {
  const id = ids.get(content) ?? hashOf(JSON.stringify(content));
  ids.set(content, id);
  return id;
}
