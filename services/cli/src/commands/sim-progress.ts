const BAR_CELLS = 24;
const CLEAR_TO_END = "\u001b[K";

/** One line that is redrawn in place. It writes nothing unless standard error is a terminal. */
export class ProgressBar {
  readonly #startedAtMs = performance.now();

  constructor(private readonly total: number) {}

  show(done: number, failures: number): void {
    const filled = Math.floor((BAR_CELLS * done) / this.total);
    const parts = [`[${"#".repeat(filled).padEnd(BAR_CELLS, ".")}] ${done}/${this.total} runs`];
    if (failures > 0) parts.push(`${failures} failed`);
    if (done > 0) parts.push(`about ${this.#timeLeft(done)} left`);
    this.#draw(parts.join(", "));
  }

  clear(): void {
    this.#draw("");
  }

  #timeLeft(done: number): string {
    const seconds = (((performance.now() - this.#startedAtMs) / done) * (this.total - done)) / 1000;
    return seconds < 120 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
  }

  #draw(line: string): void {
    const { stderr } = process;
    // A line that wraps could not be redrawn.
    if (stderr.isTTY) stderr.write(`\r${line.slice(0, (stderr.columns || 80) - 1)}${CLEAR_TO_END}`);
  }
}
