/** A set that forgets the keys that were used longest ago. */
export class RecentKeys {
  private readonly keys = new Set<string>();

  constructor(private readonly capacity: number) {}

  /** Finding a key counts as using it. */
  has(key: string): boolean {
    if (!this.keys.delete(key)) return false;
    this.keys.add(key);
    return true;
  }

  /** Call `trim` after a batch of these. */
  add(key: string): void {
    const { size } = this.keys;
    // Nearly every key is new, and then one look-up is enough.
    if (this.capacity > 0 && this.keys.add(key).size === size) this.has(key);
  }

  /** Finding a Set's oldest key walks over its deleted ones, so this is done once per batch. */
  trim(keepAtLeast: number): void {
    let excess = this.keys.size - Math.max(this.capacity, keepAtLeast);
    if (excess <= 0) return;
    for (const key of this.keys) {
      this.keys.delete(key);
      if (--excess === 0) return;
    }
  }
}
