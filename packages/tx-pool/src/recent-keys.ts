/** A map that forgets the keys that were used longest ago. */
export class RecentKeys<Value> {
  private readonly values = new Map<string, Value>();

  constructor(private readonly capacity: number) {}

  /** Finding a key counts as using it. */
  has(key: string): boolean {
    const value = this.values.get(key);
    if (value === undefined) return false;
    this.values.delete(key);
    this.values.set(key, value);
    return true;
  }

  peek(key: string): Value | undefined {
    return this.values.get(key);
  }

  /** Call `trim` after a batch of these. */
  set(key: string, value: Value): void {
    const { size } = this.values;
    // Nearly every key is new, and then one look-up is enough.
    if (this.capacity > 0 && this.values.set(key, value).size === size) this.has(key);
  }

  delete(key: string): void {
    if (this.values.size > 0) this.values.delete(key);
  }

  clear(): void {
    this.values.clear();
  }

  /** Finding a Map's oldest key walks over its deleted ones, so this is done once per batch. */
  trim(keepAtLeast = 0): void {
    let excess = this.values.size - Math.max(this.capacity, keepAtLeast);
    if (excess <= 0) return;
    for (const key of this.values.keys()) {
      this.values.delete(key);
      if (--excess === 0) return;
    }
  }
}
