/**
 * Runs one write at a time. What is added while one runs goes into the next, so that many callers
 * share an fsync. After a failure nothing more is written, as it would leave a gap. Callers bound
 * the queue by waiting for their writes.
 */
export class WriteQueue<Item> {
  readonly #write: (items: Item[]) => Promise<void>;
  #waiting: Item[] | undefined;
  #last: Promise<void> = Promise.resolve();

  constructor(write: (items: Item[]) => Promise<void>) {
    this.#write = write;
  }

  add(item: Item): Promise<void> {
    if (this.#waiting !== undefined) {
      this.#waiting.push(item);
      return this.#last;
    }
    const group = [item];
    this.#waiting = group;
    this.#last = this.#last
      .finally(() => {
        if (this.#waiting === group) this.#waiting = undefined;
      })
      .then(() => this.#write(group));
    return this.#last;
  }

  /** Runs `step` after everything added so far, and before anything added later. */
  between(step: () => Promise<void>): Promise<void> {
    this.#waiting = undefined;
    this.#last = this.#last.then(step);
    return this.#last;
  }

  /** Resolves once everything added so far is written. */
  drained(): Promise<void> {
    return this.#last;
  }
}
