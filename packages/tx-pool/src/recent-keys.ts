/** A map that forgets the keys that were set longest ago. */
export class RecentKeys<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly capacity: number) {}

  peek(key: string): Value | undefined {
    return this.values.get(key);
  }

  /** Call `trim` after a batch of these. */
  set(key: string, value: Value): void {
    this.values.delete(key);
    this.values.set(key, value);
  }

  delete(key: string): void {
    if (this.values.size > 0) this.values.delete(key);
  }

  /** Finding a Map's oldest key walks over its deleted ones, so this is done once per batch. */
  trim(): void {
    let excess = this.values.size - this.capacity;
    if (excess <= 0) return;
    for (const key of this.values.keys()) {
      this.values.delete(key);
      if (--excess === 0) return;
    }
  }
}
