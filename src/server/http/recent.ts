/** Keeps the results last used, up to a total weight and for a limited time. */
export class Recent<Value> {
  private readonly kept = new Map<string, { value: Value; weight: number; expires: number }>();

  constructor(
    private readonly capacity: number,
    private readonly lifeMs: number,
  ) {}

  get(key: string): Value | undefined {
    const entry = this.kept.get(key);
    this.kept.delete(key);
    if (!entry || entry.expires < Date.now()) return undefined;
    this.kept.set(key, entry);
    return entry.value;
  }

  /** The newest stays, however heavy. */
  set(key: string, value: Value, weight: number): void {
    this.kept.delete(key);
    this.kept.set(key, { value, weight, expires: Date.now() + this.lifeMs });
    let total = [...this.kept.values()].reduce((sum, entry) => sum + entry.weight, 0);
    for (const [oldest, entry] of this.kept) {
      if (oldest === key || (total <= this.capacity && entry.expires >= Date.now())) break;
      total -= entry.weight;
      this.kept.delete(oldest);
    }
  }
}
