const MAX_KINDS = 10;
const MAX_CHARACTERS = 300;

/** Counts messages. Those that differ only in numbers and hashes count under the first of them. */
export class Reasons {
  private readonly kinds = new Map<string, { readonly text: string; count: number }>();
  private last = { text: "", kind: "" };

  add(message: string, count = 1): void {
    // Under overload thousands in a row are the same.
    if (message !== this.last.text) {
      const kind = message
        .slice(0, MAX_CHARACTERS)
        .replace(/\b[0-9A-F]{64}\b|(?<!code \d*)\d+/g, "N");
      this.last = { text: message, kind };
    }
    const hasRoom = this.kinds.has(this.last.kind) || this.kinds.size < MAX_KINDS;
    const kind = hasRoom ? this.last.kind : "other";
    const text = hasRoom ? message.slice(0, MAX_CHARACTERS) : "other";
    const entry = this.kinds.get(kind) ?? { text, count: 0 };
    entry.count += count;
    this.kinds.set(kind, entry);
  }

  counts(): Record<string, number> {
    return Object.fromEntries([...this.kinds.values()].map(({ text, count }) => [text, count]));
  }
}
