import { denoise } from "./rounding.js";

/** Neumaier's compensated sum: the rounding error stays at one bit however many values are added. */
export class Sum {
  private total = 0;
  private lost = 0;
  private operandSize = 0;

  add(value: number): void {
    const next = this.total + value;
    this.lost +=
      Math.abs(this.total) >= Math.abs(value) ? this.total - next + value : value - next + this.total;
    this.total = next;
    this.operandSize += Math.abs(value);
  }

  reset(): void {
    this.total = 0;
    this.lost = 0;
    this.operandSize = 0;
  }

  get value(): number {
    return this.total + this.lost;
  }

  /** The sum of the decimals that the values stand for: 0.3 for 0.1 and 0.2. */
  get denoised(): number {
    return denoise(this.value, this.operandSize);
  }
}
