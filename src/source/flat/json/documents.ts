import { parseExactJson } from "../../exact-json.js";
import { badData, checkLimit } from "../limits.js";

/** What Python writes for a missing number, and what people add when they edit JSON. */
function repair(text: string): string {
  const extras = /("[^"\\]*(?:\\.[^"\\]*)*"?)|(NaN|-?Infinity)|\/\/.*|,(?=\s*[\]}])/g;
  return text.replace(extras, (_, string, word) => string ?? (word ? `"${word}"` : ""));
}

/** JSON Lines whose first line is what was left of a record when a log was rotated. */
const AFTER_FRAGMENT = /^.*\}[ \t]*[\r\n]+\{".*\}[ \t]*[\r\n]+\{"/;

export function looksLikeJson(text: string): boolean {
  return (
    AFTER_FRAGMENT.test(text) ||
    /^\s*(\/\/.*[\r\n]\s*)*(\{\s*["}]|\[\s*([[\]{"]|null|-?\d[\d.]*\s*,|$))/.test(text)
  );
}

function parse(json: string, where: string): unknown {
  try {
    return parseExactJson(json);
  } catch {
    // The fault may be one that leaves no doubt of what was meant.
  }
  try {
    return parseExactJson(repair(json));
  } catch (error) {
    throw badData(
      `${where} is not valid JSON, or is cut off: ${(error as Error).message.replace(/\s+/g, " ")}`,
    );
  }
}

/** Only in JSON Lines does one value end and the next begin with no comma between. */
const isJsonLines = (text: string): boolean =>
  /[\]}][ \t]*[\r\n]\s*[[{]/.test(text) ||
  /^\s*\{.*\}[ \t]*[\r\n]+\S[^]*[\r\n]\{.*\}\s*$/.test(text.slice(0, 20_000));

/** More broken lines than this, if they are also the most, and the file is not JSON Lines at all. */
const FEW_BROKEN_LINES = 20;

/** Gives each document of a text that comes in chunks: one for JSON, and one a line for JSON Lines. */
export class DocumentReader {
  private rest = "";
  private hasLines: boolean | undefined;
  private line = 0;
  private wholeLines = 0;
  private readonly broken = { count: 0, line: 0, error: undefined as unknown };
  /** The number of the latest line, if that stops short of its closing bracket. */
  private cutOff: number | undefined;

  constructor(
    private readonly onDocument: (document: unknown, line?: number) => void,
    private readonly notify: (message: string) => void,
  ) {}

  /** Whether the text has to be held whole. */
  get isOneDocument(): boolean {
    return this.hasLines === false;
  }

  write(chunk: string, isLast: boolean): void {
    const text = this.rest + chunk;
    checkLimit("bytes", text.length);
    this.hasLines ??= isJsonLines(text);
    if (isLast) this.hasLines ||= isJsonLines(text);
    if (!this.hasLines) {
      this.rest = text;
      if (isLast) this.onDocument(parse(text, "The file"));
      return;
    }
    const end = isLast ? text.length : text.lastIndexOf("\n") + 1;
    this.rest = text.slice(end);
    const lines = text.slice(0, end).split(/\r{0,2}\n|\r/);
    if (!isLast) lines.pop();
    for (const line of lines) this.readLine(line.trim());
    if (isLast) this.finishLines();
  }

  private readLine(text: string): void {
    const { broken } = this;
    this.line++;
    if (!text) return;
    let document: unknown;
    try {
      document = parse(text, `Line ${this.line}`);
    } catch (error) {
      if (broken.count++ === 0) Object.assign(broken, { line: this.line, error });
      if (broken.count > Math.max(FEW_BROKEN_LINES, this.wholeLines)) throw broken.error;
      this.cutOff = /^[[{]/.test(text) && !/[\]}]$/.test(text) ? this.line : undefined;
      return;
    }
    this.cutOff = undefined;
    this.wholeLines++;
    this.onDocument(document, this.line);
  }

  /** One broken line is one odd record. A last line that stops short may be the first of any number that are lost. */
  private finishLines(): void {
    const { line, error } = this.broken;
    const count = this.broken.count - (this.cutOff ? 1 : 0);
    if (count >= this.wholeLines && error) throw error;
    if (this.cutOff)
      this.notify(
        `The file is cut off in line ${this.cutOff}, which was left out. Later records may be missing: check that the export finished.`,
      );
    if (count === 1) this.notify(`Line ${line} is not valid JSON, and was left out.`);
    else if (count)
      this.notify(`${count} lines are not valid JSON, and were left out. The first is line ${line}.`);
  }
}
