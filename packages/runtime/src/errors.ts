/** An error whose message is meant for the operator, and is printed without a stack. */
export class UserError extends Error {
  override readonly name: string = "UserError";
}

export function messageOf(error: unknown): string {
  // Node reports a failure to reach any of a name's addresses with an empty message.
  if (error instanceof AggregateError && error.message === "") {
    return error.errors.map(messageOf).join("; ");
  }
  return error instanceof Error ? error.message : String(error);
}

/** Keeps a stranger's text from steering the terminal. JSON text keeps its meaning. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (mark) => {
    const digits = mark.charCodeAt(0).toString(16).padStart(2, "0");
    // JSON has escaped those below the space already, but leaves DEL and the C1 controls raw.
    return mark < " " ? `\\x${digits}` : `\\u00${digits}`;
  });
}
