/** A liar finds out what a packet is by trying: it sees no questions, and meets its own garbage. */
export function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
