// Number formats such as `[<0][red]-#,##0.00;#,##0.00`, as GoodData writes them. GoodData's own open formatter
// compiles a format with eval, which a strict content policy forbids and which would run a user's text as code.

export interface Separators {
  thousand: string;
  decimal: string;
}

export interface FormattedNumber {
  label: string;
  color?: string;
  backgroundColor?: string;
}

type Writer = (size: number, sign: string, separators: Separators) => string;

interface Section extends Omit<FormattedNumber, "label"> {
  condition?: { operator: string; operand: number | null };
  write: Writer;
}

const COLORS = new Map(
  Object.entries({
    black: "000000",
    white: "FFFFFF",
    red: "FF0000",
    green: "00AA00",
    blue: "0000FF",
    yellow: "FFF10D",
    cyan: "0092D2",
    magenta: "CB006B",
    none: "",
  }),
);

const TESTS: Record<string, (value: number, operand: number) => boolean> = {
  "=": (value, operand) => value === operand,
  "<": (value, operand) => value < operand,
  "<=": (value, operand) => value <= operand,
  ">": (value, operand) => value > operand,
  ">=": (value, operand) => value >= operand,
};

/** An escaped character, a duration token, an exponent, or any one character. */
const TOKEN = /\\.|\{\{\{[\d.]*\|\d*\.?\|.*?\}\}\}|(?<=\..*[0#])e[+-]?0+|./gis;
const DURATION_TOKEN = /^\{\{\{([\d.]*)\|(\d*)(\.?)\|(.*)\}\}\}$/s;
const MAX_FORMAT_LENGTH = 1000;
const KEPT_FORMATS = 200;

const isDigit = (token: string | undefined): boolean => token === "0" || token === "#" || token === "?";
const literal = (token: string): string => (token.length === 2 && token[0] === "\\" ? token[1] : token);

/** `size` times ten to the `power`, rounded half up. It works on decimal digits, so that 1.005 is a half. */
function scaledDigits(size: number, power: number): string {
  const [mantissa, exponent] = size.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const length = Number(exponent) + power + 1;
  if (length < 0) return "0";
  return String(BigInt(digits.slice(0, length).padEnd(length, "0")) + (digits[length] >= "5" ? 1n : 0n));
}

/** Digits fill the places from the right. Those left over, and the sign, go in the first. */
function fillWhole(tokens: string[], digits: string, sign: string, thousand: string): string {
  const first = tokens.findIndex(isDigit);
  if (first < 0) return tokens.map(literal).join("") + sign + digits;
  const grouped = [...digits].map((digit, index) =>
    index && (digits.length - index) % 3 === 0 ? thousand + digit : digit,
  );
  return tokens.reduceRight((text, token, index) => {
    if (!isDigit(token)) return literal(token) + text;
    const filled = grouped.splice(index === first ? 0 : -1).join("") || (token === "?" ? " " : "");
    return (index === first ? sign : "") + filled + text;
  }, "");
}

function digitWriter(all: string[]): Writer {
  const point = all.findIndex((token, at) => token === "." && (isDigit(all[at - 1]) || isDigit(all[at + 1])));
  const exponent = all.find((token) => /^e[+-]?0+$/i.test(token));
  let power = all.includes("%") ? 2 : 0;
  let isGrouped = false;
  // A comma between digits groups them, and each one after the digits divides by a thousand.
  const withoutCommas = (tokens: string[]): string[] =>
    tokens.filter((token, at) => {
      if (
        token !== "," ||
        !isDigit(
          tokens
            .slice(0, at)
            .reverse()
            .find((other) => other !== ","),
        )
      )
        return true;
      if (isDigit(tokens[at + 1])) isGrouped = true;
      else power -= 3;
      return false;
    });
  const whole = withoutCommas(point < 0 ? all : all.slice(0, point));
  const fraction = withoutCommas(point < 0 ? [] : all.slice(point + 1));
  const places = fraction.filter(isDigit).join("");
  const leastWhole = whole
    .filter(isDigit)
    .join("")
    .replace(/^[#?]+/, "").length;
  const leastPlaces = places.lastIndexOf("0") + 1;

  return (size, sign, { thousand, decimal }) => {
    const width = leastWhole || 1;
    let shift = exponent && size ? Number(size.toExponential().split("e")[1]) + power - width + 1 : 0;
    if (exponent && scaledDigits(size, power - shift + places.length).length > width + places.length) shift++;
    const digits = scaledDigits(size, power - shift + places.length).padStart(places.length, "0");
    const split = digits.length - places.length;
    const decimals = [...digits.slice(split).replace(/0+$/, "").padEnd(leastPlaces, "0")];
    const mark = decimals.length ? decimal : "";
    const after = fraction.map((token) => {
      if (isDigit(token)) return decimals.shift() ?? (token === "?" ? " " : "");
      if (token !== exponent) return literal(token);
      const zeros = token.length - token.indexOf("0");
      return (
        token[0] +
        (shift < 0 ? "-" : token[1] === "+" ? "+" : "") +
        String(Math.abs(shift)).padStart(zeros, "0")
      );
    });
    const integer = digits.slice(0, split).replace(/^0+/, "").padStart(leastWhole, "0");
    return fillWhole(whole, integer, sign, isGrouped ? thousand : "") + mark + after.join("");
  };
}

/** `{{{divisor|modulus|format}}}` is one figure of a duration, such as its hours. A point after the modulus keeps its fraction. */
function durationWriter(tokens: string[]): Writer {
  const writers = tokens.map((token): Writer => {
    const [, divisor, modulus, keepsFraction, format] = DURATION_TOKEN.exec(token) ?? [];
    if (format === undefined) return () => literal(token);
    const write = writerOf(format);
    return (size, _, separators) => {
      const amount = (size / (Number(divisor) || 1)) % (Number(modulus) || Infinity);
      return write(keepsFraction ? amount : Math.trunc(amount), "", separators);
    };
  });
  return (size, sign, separators) => sign + writers.map((write) => write(size, "", separators)).join("");
}

function writerOf(text: string): Writer {
  const tokens = text.match(TOKEN) ?? ["0"];
  if (tokens.some((token) => DURATION_TOKEN.test(token))) return durationWriter(tokens);
  return tokens.some(isDigit) ? digitWriter(tokens) : () => tokens.map(literal).join("");
}

function readSection(text: string): Section {
  const section: Partial<Section> = {};
  const body = text.replace(/\[([^[\]]*)\]/g, (bracketed, content: string) => {
    const [, operator, operand] = /^([<>]=?|=)(-?[\d.]+|null)$/i.exec(content) ?? [];
    const [, background, hex = COLORS.get(content.toLowerCase())] =
      /^(background)?color=([\da-f]+)$/i.exec(content) ?? [];
    if (operator) section.condition = { operator, operand: /null/i.test(operand) ? null : Number(operand) };
    else if (hex) section[background ? "backgroundColor" : "color"] = `#${hex}`;
    return operator || hex !== undefined ? "" : bracketed;
  });
  return { ...section, write: body ? writerOf(body) : () => "" };
}

const DEFAULT_SECTION = readSection("#,##0.00");
const parsed = new Map<string, Section[]>();

function sectionsOf(format: string): Section[] {
  if (parsed.size > KEPT_FORMATS) parsed.clear();
  if (!parsed.has(format)) {
    const isUsable = format.trim() && format.length <= MAX_FORMAT_LENGTH;
    parsed.set(format, isUsable ? format.split(/(?<!\\);/).map(readSection) : []);
  }
  return parsed.get(format)!;
}

/** Sections with no condition are for positive, negative and zero. An equality is tried first, then each in order. */
function sectionFor(value: number, sections: Section[]): Section | undefined {
  const [positive, negative, zero] = sections.filter(({ condition }) => !condition);
  const holds = (section: Section): boolean => {
    if (section.condition) return TESTS[section.condition.operator](value, section.condition.operand!);
    return section === zero ? value === 0 : section === (value < 0 ? negative : positive);
  };
  const equalities = sections.filter((section) => section === zero || section.condition?.operator === "=");
  return equalities.find(holds) ?? sections.find(holds) ?? positive;
}

/** Where a format has several sections for numbers, a section must spell the minus sign itself. */
export function formatNumber(value: number | null, format: string, separators: Separators): FormattedNumber {
  if (value !== null && !Number.isFinite(value)) return { label: String(value) };
  const all = sectionsOf(format);
  const sections = all.filter(({ condition }) => (condition?.operand === null) === (value === null));
  const section = value === null ? sections[0] : sectionFor(value, sections);
  if (value === null && !section) return { label: "" };
  const { write, condition, ...colors } = section ?? DEFAULT_SECTION;
  const isSigned = !section || (sections.length === 1 && !condition);
  return { label: write(Math.abs(value ?? 0), isSigned && value! < 0 ? "-" : "", separators), ...colors };
}
