import type { MeasuresError, Notice } from "../../model/errors.js";

export interface SkippedFile {
  name: string;
  message: string;
}

const MAX_NOTICES = 8;
/** Thousands of files may each have something of their own to say. */
const MAX_KEPT = 1000;
const NAMED_FILES = 5;

/** Gathers what a reading has to say. A message that many files share is given once, with the first of their names. */
export class Notices {
  readonly skipped: SkippedFile[] = [];
  firstFailure: MeasuresError | undefined;
  private readonly messages = new Map<string, { first?: string; files: number }>();
  private dropped = 0;

  add(message: string, file?: string): void {
    const known = this.messages.get(message);
    if (known) known.files++;
    else if (this.messages.size < MAX_KEPT || file === undefined)
      this.messages.set(message, { first: file, files: 1 });
    else this.dropped++;
  }

  skip(name: string, error: MeasuresError): void {
    this.firstFailure ??= error;
    this.skipped.push({ name, message: error.message });
  }

  /** `fileCount` includes the skipped files. */
  list(fileCount: number, most = MAX_NOTICES): Notice[] {
    const all = [...this.messages];
    // What is said of the whole table goes before what single files say, where not all can be shown.
    if (all.length > most + 1)
      all.sort(([, a], [, b]) => Number(a.first !== undefined) - Number(b.first !== undefined));
    const messages = all.map(([message, { first, files }]) => {
      if (first === undefined) return message;
      return files === 1
        ? `${first}: ${message}`
        : `${first} and ${(files - 1).toLocaleString("en-US")} more: ${message}`;
    });
    const rest = messages.length > most + 1 ? messages.splice(most).length + this.dropped : 0;
    if (rest) messages.push(`There are ${rest} more such messages about this table.`);
    const notices: Notice[] = messages.map((message, index) => ({ id: `flat:${index}`, message }));
    return this.skipped.length ? [this.skippedNotice(fileCount), ...notices] : notices;
  }

  private skippedNotice(fileCount: number): Notice {
    const { skipped } = this;
    const count = `${skipped.length.toLocaleString("en-US")} of ${fileCount.toLocaleString("en-US")} files`;
    const named = skipped.slice(0, NAMED_FILES).map(({ name, message }) => `${name}: ${message}`);
    if (skipped.length > NAMED_FILES) named.push(`There are ${skipped.length - NAMED_FILES} more.`);
    const message = `${count} ${skipped.length === 1 ? "was" : "were"} skipped. ${named.join(" ")}`;
    return { id: "flat:skipped", message, isPinned: true };
  }
}
