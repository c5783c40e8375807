/** Measures texts on a canvas, which needs no layout. */
export class TextRuler {
  private canvas: CanvasRenderingContext2D | undefined;
  private font: string | undefined;

  /** `styled` gives the element whose font the texts are in. */
  constructor(private readonly styled: () => Element) {}

  /** Makes the next measurement read the font again. */
  forgetFont(): void {
    this.font = undefined;
  }

  measure(text: string, bold: boolean): number {
    this.canvas ??= document.createElement("canvas").getContext("2d")!;
    if (!this.font) {
      const { fontSize, fontFamily } = getComputedStyle(this.styled());
      this.font = `${fontSize} ${fontFamily}`;
    }
    this.canvas.font = `${bold ? 600 : 400} ${this.font}`;
    // The table's digits all have one width, which a canvas cannot do. That width is a zero's, or a little more.
    return Math.ceil(this.canvas.measureText(text.replace(/\d/g, "0")).width * 1.03);
  }
}
