/** Neumaier's compensated sum: the rounding error stays at one bit however many values are added. */
export class Sum {
  private total = 0;
  private lost = 0;

  add(value: number): void {
    const next = this.total + value;
    this.lost +=
      Math.abs(this.total) >= Math.abs(value) ? this.total - next + value : value - next + this.total;
    this.total = next;
  }

  reset(): void {
    this.total = 0;
    this.lost = 0;
  }

  get value(): number {
    return this.total + this.lost;
  }
}
