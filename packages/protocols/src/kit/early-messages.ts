/** Messages of heights that a node has not reached. Nothing is sent twice, so none is dropped. */
export class EarlyMessages<Message> {
  size = 0;
  readonly #byHeight = new Map<number, Message[]>();

  add(height: number, message: Message): void {
    const held = this.#byHeight.get(height) ?? [];
    held.push(message);
    this.#byHeight.set(height, held);
    this.size++;
  }

  /** In the order in which they came. */
  take(height: number): Message[] {
    const held = this.#byHeight.get(height) ?? [];
    this.#byHeight.delete(height);
    this.size -= held.length;
    return held;
  }
}
