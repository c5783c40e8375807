/** The digits of a number without its point, its exponent, or zeros at either end. */
const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

/** Reads numbers that a person types, as one locale writes them. It guesses nothing. */
export class NumberReader {
  /** The locale's own digits, such as the Arabic ones, from zero. */
  private readonly digits: string[];
  private readonly decimal: string;
  private readonly group: string;
  private readonly exponent: string;
  private readonly grammar: RegExp;

  constructor(locale: string) {
    const write = (value: number, options?: Intl.NumberFormatOptions): Intl.NumberFormatPart[] =>
      new Intl.NumberFormat(locale, options).formatToParts(value);
    const sample = [...write(123_456_789.5), ...write(1e9, { notation: "scientific" })];
    const first = (type: string): string => sample.find((piece) => piece.type === type)?.value ?? "";
    this.digits = Array.from({ length: 10 }, (_, digit) => write(digit)[0].value);
    this.decimal = first("decimal");
    this.group = first("group");
    this.exponent = first("exponentSeparator");
    // India groups by twos before the last three digits. Threes are understood everywhere.
    const indian = [...first("integer")].length === 2 ? String.raw`|[1-9]\d?(?:_\d\d)+_\d{3}` : "";
    const grouped = String.raw`(?:[1-9]\d{0,2}(?:_\d{3})+${indian})(?:\.\d*)?`;
    const plain = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
    this.grammar = new RegExp(`^[+-]?(?:${grouped}|${plain})$`);
  }

  /** NaN unless the text is one number, with its marks where the locale puts them, that a double holds in full. */
  read(typed: string): number {
    // Not NFKC, which would make 102 of 10².
    const narrow = typed.replace(/[！-～]/g, (wide) => wide.normalize("NFKC"));
    const bare = narrow
      .replace(/\p{Cf}/gu, "")
      .trim()
      .replace(this.exponent, "e");
    const marked = Array.from(bare, (character) => this.meaningOf(character)).join("");
    if (!this.grammar.test(marked)) return NaN;
    const text = marked.replaceAll("_", "");
    const value = Number(text);
    const isHeld = Number.isFinite(value) && significantDigits(String(value)) === significantDigits(text);
    return isHeld ? value + 0 : NaN;
  }

  /** As JavaScript writes it, with `_` for a grouping mark and `?` for what has no place in a number. */
  private meaningOf(character: string): string {
    // Japanese input methods give 。 and ー for the point and minus keys, and Arabic keyboards have no ٫.
    if (character === this.decimal || (character === "。" && this.decimal === ".")) return ".";
    if (character === "." && this.decimal === "٫") return ".";
    if (character === this.group || /[\p{Zs}'’]/u.test(character)) return "_";
    if (/[-−–\u2010\u2011ー]/.test(character)) return "-";
    if (this.digits.includes(character)) return String(this.digits.indexOf(character));
    return /[\d+e]/i.test(character) ? character.toLowerCase() : "?";
  }
}
