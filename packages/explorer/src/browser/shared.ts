import { useEffect, useState } from "preact/hooks";

/** A value that lives outside the page's components, and redraws those that use it. */
export class Shared<Value> {
  #value: Value;
  readonly #observers = new Set<(value: Value) => void>();

  constructor(value: Value) {
    this.#value = value;
  }

  get value(): Value {
    return this.#value;
  }

  set(value: Value): void {
    this.#value = value;
    for (const observer of this.#observers) observer(value);
  }

  /** Tells the value at once too, since it may have changed after the observer last read it. */
  observe(observer: (value: Value) => void): () => void {
    this.#observers.add(observer);
    observer(this.#value);
    return () => void this.#observers.delete(observer);
  }
}

export function useShared<Value>(shared: Shared<Value>): Value {
  const [, show] = useState(shared.value);
  useEffect(() => shared.observe(show), [shared]);
  return shared.value;
}
